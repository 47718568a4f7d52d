package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.FleetKeys;
import dev.pullwise.scenario.keys.Key;
import dev.pullwise.scenario.keys.Keys;
import dev.pullwise.scenario.keys.OwnKeys;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Supplier;

/**
 * The text behind a scenario or one of its sensors: it looks keys up, and knows where each was set.
 */
public final class Origin {

  private final String file;
  private final String sensor;
  private final Value root;
  private final Map<String, Object> values;
  private final List<Origin> sensors = new ArrayList<>();
  private final FilledScenario filled;
  private final Set<String> notes;

  Origin(String file, Value root) {
    this(file, "", root, new FilledScenario(), new LinkedHashSet<>());
  }

  private Origin(String file, String sensor, Value root, FilledScenario filled, Set<String> notes) {
    this.file = file;
    this.sensor = sensor;
    this.root = root;
    this.filled = filled;
    values = filled.nextSection();
    this.notes = notes;
  }

  /** What the user should know of how the scenario was read. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  /** The whole scenario, as it has been read. */
  public FilledScenario filled() {
    return filled;
  }

  public boolean isSet(String key) {
    return find(key).isPresent();
  }

  /** Whether the top level or any sensor sets a key. */
  public boolean isSetAnywhere(Key<?> key) {
    return find(key).isPresent()
        || listed().stream().anyMatch(entry -> find(entry.value(), key.name()).isPresent());
  }

  public Optional<Setting> find(Key<?> key) {
    return find(key.name());
  }

  /** Adds the file and line to what the model refused, and the sensor if this is one. */
  public InputException located(ModelException refusal) {
    return new InputException(
        find(refusal.key())
            .map(setting -> setting.value().place())
            .orElse(sensor.isEmpty() ? file : root.place()),
        (sensor.isEmpty() ? "" : "for the sensor " + Text.quote(sensor) + ", ")
            + Text.printable(String.valueOf(refusal.getMessage())));
  }

  /** Runs a step that the model may refuse. */
  public <T> T withLocation(Supplier<T> step) {
    try {
      return step.get();
    } catch (ModelException e) {
      throw located(e);
    }
  }

  /** A sensor's own keys, laid over the sections of the top level. */
  Origin sensor(Setting entry) {
    Value merged = entry.value();
    // These hold formulas that read a sensor's variables, so a refusal for the sensor must find
    // them.
    for (String section : List.of("budget", OwnKeys.MEASURES.name())) {
      Optional<Setting> shared = find(section);
      merged = shared.isPresent() ? Assignment.put(merged, section, shared.get().value()) : merged;
    }
    for (String section : Keys.INHERITED) {
      Optional<Setting> shared = find(section);
      merged = shared.isPresent() ? Assignment.put(merged, section, shared.get().value()) : merged;
      Optional<Setting> own = entry.child(section);
      merged = own.isPresent() ? Assignment.overlay(merged, section, own.get().value()) : merged;
    }
    String name =
        entry
            .child(FleetKeys.NAME.name())
            .map(Setting::text)
            .orElseThrow(
                () ->
                    new InputException(
                        entry.value().place(),
                        entry.key() + " has no name. Add one, as in name: boiler."));
    sensors.add(new Origin(file, name, merged, filled, notes));
    return sensors.get(sensors.size() - 1);
  }

  /** The user's setting, or else the default, as if typed. */
  Setting get(Key<?> key) {
    return get(key, key.fallback());
  }

  Setting get(Key<?> key, String fallback) {
    return find(key).orElseGet(() -> new Setting(key.name(), new Value.Scalar(file, fallback)));
  }

  <T> T read(Key<T> key) {
    return fill(key, key.parser().apply(get(key)));
  }

  <T> Optional<T> readIfSet(Key<T> key) {
    return find(key).map(setting -> read(key));
  }

  /** Checks and records the plain keys that are set, and that no reader has asked for. */
  void readTheRest() {
    for (Key<?> key : Keys.all()) {
      boolean own =
          (sensors.isEmpty() || !key.isInherited())
              && (sensor.isEmpty() || !key.name().startsWith("budget."));
      if (own && !values.containsKey(key.name())) {
        find(key)
            .map(key.parser())
            .filter(value -> !(value instanceof Setting))
            .ifPresent(value -> fill(key, value));
      }
    }
    sensors.forEach(Origin::readTheRest);
  }

  /** Records the value that a key ends up with. */
  <T> T fill(Key<?> key, T value) {
    values.put(key.name(), typed(value));
    return value;
  }

  /** The same for a name of the scenario's own, under its section. */
  void fillUnder(Key<?> section, String name, Object value) {
    values.put(section.name() + "." + name, value);
  }

  /** "the scenario", or the sensor by its name. */
  String subject() {
    return sensor.isEmpty() ? "the scenario" : "the sensor " + Text.quote(sensor);
  }

  private static Object typed(Object value) {
    if (value instanceof List<?> list && !list.isEmpty() && list.get(0) instanceof Enum) {
      return list.stream().map(Origin::typed).toList();
    }
    return value instanceof Enum<?> constant ? Text.word(constant) : value;
  }

  void note(String note) {
    notes.add(note);
  }

  /** The entries of {@code sensors}; empty without that key. */
  List<Setting> listed() {
    return find(FleetKeys.SENSORS)
        .map(list -> list.items("item", "[{name: boiler}]"))
        .orElse(List.of());
  }

  private Optional<Setting> find(String key) {
    return find(root, key);
  }

  private static Optional<Setting> find(Value under, String key) {
    Value value = under;
    for (String part : key.split("\\.", -1)) {
      value = value instanceof Value.Mapping mapping ? mapping.entries().get(part) : null;
    }
    return value == null ? Optional.empty() : Optional.of(new Setting(key, value));
  }
}
