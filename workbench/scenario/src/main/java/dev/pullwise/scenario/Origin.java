package dev.pullwise.scenario;

import static java.util.stream.Collectors.joining;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.ModelException;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.Key;
import dev.pullwise.scenario.keys.Keys;
import dev.pullwise.scenario.named.Attachment;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Supplier;
import java.util.stream.Stream;

/**
 * The text behind a scenario or one of its sensors: where each key was set, and every value with
 * the defaults filled in.
 */
public final class Origin {
  /** The name under which a scenario is stored. */
  public static final String FILE = "scenario.yaml";

  private final String file;
  private final String sensor;
  private final Value root;
  private final Map<String, Object> filled = new LinkedHashMap<>();
  private final List<Origin> sensors = new ArrayList<>();
  private final Map<Attachment, String> attachments;
  private final Set<String> notes;

  Origin(String file, Value root) {
    this(file, "", root, new LinkedHashMap<>(), new LinkedHashSet<>());
  }

  private Origin(
      String file,
      String sensor,
      Value root,
      Map<Attachment, String> attachments,
      Set<String> notes) {
    this.file = file;
    this.sensor = sensor;
    this.root = root;
    this.attachments = attachments;
    this.notes = notes;
  }

  /** What the user should know of how the scenario was read. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  public boolean isSet(String key) {
    return find(key).isPresent();
  }

  /** Whether the top level or any sensor sets a key. */
  public boolean isSetAnywhere(Key<?> key) {
    return find(key).isPresent()
        || listed().stream().anyMatch(entry -> find(entry, key.name()).isPresent());
  }

  public Optional<Setting> find(Key<?> key) {
    return find(key.name());
  }

  /** Adds the file and line to what the model refused, and the sensor if this is one. */
  public InputException blame(ModelException refusal) {
    return new InputException(
        find(refusal.key())
            .map(setting -> setting.value().place())
            .orElse(sensor.isEmpty() ? file : root.place()),
        (sensor.isEmpty() ? "" : "for the sensor " + Text.quote(sensor) + ", ")
            + Text.printable(String.valueOf(refusal.getMessage())));
  }

  /** Runs a step that the model may refuse. */
  public <T> T blaming(Supplier<T> step) {
    try {
      return step.get();
    } catch (ModelException e) {
      throw blame(e);
    }
  }

  /**
   * Equal for scenarios that give the same numbers, wherever their files lie. Stored sweeps hold a
   * digest of it, so a key that a scenario doesn't set must add nothing.
   */
  public String identity() {
    return filled.toString()
        + files().values().stream().map(Attachment::checksum).toList()
        + sensors.stream().map(each -> each.filled.toString()).collect(joining());
  }

  /**
   * Writes {@code scenario.yaml} and the files that it names, with comments above some keys. The
   * scenario comes last, and so vouches for the others.
   */
  public void writeTo(Path folder, Map<String, String> comments) {
    files()
        .forEach((name, attachment) -> WholeFile.write(folder.resolve(name), attachment.content()));
    WholeFile.write(
        folder.resolve(FILE),
        new ScenarioWriter(comments)
            .text(filled, sensors.stream().map(each -> each.filled).toList()));
  }

  /** The names of the files that {@link #writeTo} writes. */
  public List<String> fileNames() {
    return Stream.concat(Stream.of(FILE), attachments.values().stream()).toList();
  }

  /** A sensor's own keys, laid over the sections of the top level. */
  Origin sensor(Setting entry) {
    Value merged = entry.value();
    for (String section : Keys.INHERITED) {
      Optional<Setting> shared = find(section);
      merged = shared.isPresent() ? Assignment.put(merged, section, shared.get().value()) : merged;
      Optional<Setting> own = entry.child(section);
      merged = own.isPresent() ? Assignment.overlay(merged, section, own.get().value()) : merged;
    }
    String name =
        entry
            .child(Keys.NAME.name())
            .map(Setting::text)
            .orElseThrow(
                () ->
                    new InputException(
                        entry.value().place(),
                        entry.key() + " has no name. Add one, as in name: boiler."));
    sensors.add(new Origin(file, name, merged, attachments, notes));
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
      boolean own = sensors.isEmpty() || !key.isInherited();
      if (own && !filled.containsKey(key.name())) {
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
    filled.put(key.name(), value instanceof Enum<?> constant ? Text.word(constant) : value);
    return value;
  }

  /** Returns the name under which the file is stored. */
  String attach(String stem, Attachment attachment) {
    return attachments.computeIfAbsent(
        attachment,
        unused ->
            attachments.containsValue(stem + ".csv")
                ? stem + "-" + (attachments.size() + 1) + ".csv"
                : stem + ".csv");
  }

  void note(String note) {
    notes.add(note);
  }

  private Map<String, Attachment> files() {
    Map<String, Attachment> byName = new TreeMap<>();
    attachments.forEach((attachment, name) -> byName.put(name, attachment));
    return byName;
  }

  /** The entries of {@code sensors}; empty without that key. */
  List<Setting> listed() {
    return find(Keys.SENSORS).map(list -> list.items("item", "[{name: boiler}]")).orElse(List.of());
  }

  private Optional<Setting> find(String key) {
    return find(new Setting("", root), key);
  }

  private static Optional<Setting> find(Setting under, String key) {
    Optional<Setting> setting = Optional.of(under);
    for (String part : key.split("\\.", -1)) {
      setting = setting.flatMap(parent -> parent.child(part));
    }
    return setting;
  }
}
