package dev.pullwise.scenario.keys;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.scenario.yaml.Yaml;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/** Refuses keys that nobody declared, with the one that was likely meant. */
public final class KnownKeys {
  public static final KnownKeys OF_SCENARIO = new KnownKeys(Keys.ofScenario());
  static final KnownKeys OF_SENSOR = new KnownKeys(Keys.ofSensor());

  /** Keys whose insides their own reader checks. */
  private static final Set<String> OPAQUE =
      Set.of(
          "device.http",
          "device.headers",
          "device.body",
          "device.auth",
          "device.words",
          "mqtt.url",
          "mqtt.user",
          "mqtt.password",
          BudgetKeys.QUOTA.name(),
          OwnKeys.VARIABLES.name(),
          OwnKeys.MEASURES.name());

  private final Set<String> names = new LinkedHashSet<>();

  private KnownKeys(List<Key<?>> keys) {
    for (Key<?> key : keys) {
      names.add(key.name().split("\\.", -1)[0]);
      names.add(key.name());
      key.parts().forEach(part -> names.add(child(key.name(), /* name= */ part)));
    }
  }

  static String child(String parent, String name) {
    return parent.isEmpty() ? name : parent + "." + name;
  }

  boolean contains(String key) {
    return names.contains(key) || (OwnKeys.holds(key) && names.contains(key.split("\\.", -1)[0]));
  }

  void check(String key, String place) {
    if (!contains(key)) {
      String name = key.substring(key.lastIndexOf('.') + 1);
      // A key at the wrong indent is likelier than a misspelt one, and so is one without its unit.
      String nearest =
          names.stream()
              .filter(known -> ("." + known).endsWith("." + name))
              .findFirst()
              .or(() -> names.stream().filter(known -> known.startsWith(key + "_")).findFirst())
              .orElseGet(() -> Text.nearest(key, names));
      throw new InputException(
          place,
          "the key "
              + Text.quote(key)
              + " is unknown"
              + (equals(OF_SENSOR) ? " in a sensor" : "")
              + ". Did you mean "
              + nearest
              + "?");
    }
  }

  /** Refuses the first unknown key at or under {@code key}. */
  public void checkAll(String key, Value value) {
    if (key.equals(FleetKeys.SENSORS.name())) {
      new Setting(key, value)
          .items("item", "[{name: boiler}, {name: tank}]")
          .forEach(sensor -> OF_SENSOR.checkAll("", sensor.value()));
    } else if (value instanceof Value.Mapping mapping && !OPAQUE.contains(key)) {
      mapping
          .entries()
          .forEach(
              (name, inner) -> {
                if (name.contains(".") && names.contains(child(key, name))) {
                  throw new InputException(
                      inner.place(),
                      "the key "
                          + Text.quote(name)
                          + " has a dot, which only --set takes. In a file, indent each part under"
                          + " the one before.");
                }
                check(child(key, name), inner.place());
                checkAll(child(key, name), inner);
              });
    } else if (!key.contains(".") && !Yaml.isEmpty(value)) {
      names.stream()
          .filter(
              known ->
                  key.isEmpty() ? !Keys.INHERITED.contains(known) : known.startsWith(key + "."))
          .findFirst()
          .ifPresent(
              first -> {
                throw new Setting(
                        !key.isEmpty() ? key : equals(OF_SENSOR) ? "a sensor" : "the scenario",
                        value)
                    .error(
                        "it needs keys under it, each with a colon and a space, as in "
                            + first.substring(first.indexOf('.') + 1)
                            + ": ...");
              });
    }
  }
}
