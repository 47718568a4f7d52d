package dev.pullwise.scenario.keys;

import static java.util.stream.Collectors.toCollection;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.scenario.yaml.Yaml;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value for one key, from the command line. A key such as {@code sensors.boiler.weight} reaches a
 * sensor by its name.
 */
public final class Assignment {
  private static final String IN_SENSOR = FleetKeys.SENSORS.name() + ".";

  private final String key;
  private final Value value;

  /** Null for a key of the top level. */
  private final @Nullable String sensor;

  private final String ownKey;

  public Assignment(String key, Value value) {
    this.key = key;
    this.value = value;
    boolean ofSensor = key.startsWith(IN_SENSOR);
    // A sensor's name may hold dots, so it ends where a known key starts.
    int split =
        !ofSensor
            ? -1
            : IntStream.range(IN_SENSOR.length(), key.length())
                .filter(
                    at ->
                        key.charAt(at) == '.'
                            && KnownKeys.OF_SENSOR.contains(key.substring(at + 1)))
                .findFirst()
                .orElse(key.indexOf('.', IN_SENSOR.length()));
    if (ofSensor && split < 0) {
      throw new InputException(
          value.place(),
          Text.quote(key) + " needs a sensor and then a key of it, as in sensors.boiler.weight.");
    }
    sensor = ofSensor ? key.substring(IN_SENSOR.length(), split) : null;
    ownKey = key.substring(split + 1);
    KnownKeys known = ofSensor ? KnownKeys.OF_SENSOR : KnownKeys.OF_SCENARIO;
    known.check(ownKey, value.place());
    known.checkAll(ownKey, value);
  }

  /** Reads the {@code KEY=VALUE} of {@code --set}. */
  public static Assignment parse(String typed) {
    String[] parts = typed.split("=", 2);
    if (parts.length < 2) {
      throw new InputException(
          "--set", Text.quote(typed) + " has no value. Write KEY=VALUE, as in channel.loss=0.3.");
    }
    return new Assignment(parts[0].strip(), Yaml.parse(parts[1], line -> "--set"));
  }

  public String key() {
    return key;
  }

  /** The value as numbers, text, lists and maps. */
  public Object plain() {
    return value.plain();
  }

  public Value applyTo(Value root) {
    if (sensor == null) {
      return put(root, ownKey, value);
    }
    Setting list =
        new Setting("", root)
            .child(FleetKeys.SENSORS.name())
            .orElseThrow(
                () ->
                    new InputException(
                        value.place(),
                        key
                            + " names a sensor, but the scenario has no sensors. Write "
                            + ownKey
                            + " alone."));
    List<Setting> sensors = list.items("item", "[{name: boiler}]");
    List<String> names =
        sensors.stream()
            .map(entry -> entry.child(FleetKeys.NAME.name()).map(Setting::text).orElse(""))
            .toList();
    int index = names.indexOf(sensor);
    if (index < 0) {
      throw new InputException(
          value.place(),
          "no sensor is named "
              + Text.quote(sensor)
              + ". Did you mean "
              + Text.quote(Text.nearest(sensor, names))
              + "?");
    }
    List<Value> changed =
        sensors.stream().map(Setting::value).collect(toCollection(ArrayList::new));
    changed.set(index, put(changed.get(index), ownKey, value));
    return put(root, FleetKeys.SENSORS.name(), new Value.Sequence(list.value().place(), changed));
  }

  /** Replaces all that stood at a key, and any other way of saying the same. */
  public static Value put(Value root, String key, Value value) {
    return put(root, "", List.of(key.split("\\.", -1)), value);
  }

  private static Value put(Value node, String at, List<String> path, Value value) {
    if (path.isEmpty()) {
      return value;
    }
    String target = KnownKeys.child(at, path.get(0));
    Map<String, Value> entries =
        new LinkedHashMap<>(node instanceof Value.Mapping mapping ? mapping.entries() : Map.of());
    Alternatives.removeFrom(entries, target);
    Value inner = entries.getOrDefault(path.get(0), new Value.Scalar(value.place(), null));
    entries.put(path.get(0), put(inner, target, path.subList(1, path.size()), value));
    return new Value.Mapping(node instanceof Value.Mapping ? node.place() : value.place(), entries);
  }

  /** Lays a sensor's own section over the top level's, key by key. */
  public static Value overlay(Value root, String section, Value own) {
    Map<String, Value> entries =
        new LinkedHashMap<>(
            new Setting("", root).child(section).map(Setting::entries).orElse(Map.of()));
    Map<String, Value> owned = new Setting(section, own).entries();
    owned
        .keySet()
        .forEach(name -> Alternatives.removeFrom(entries, KnownKeys.child(section, name)));
    entries.putAll(owned);
    return put(root, section, new Value.Mapping(own.place(), entries));
  }
}
