package dev.pullwise.poll.setup;

import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.sensing.device.JsonPlace;
import dev.pullwise.sensing.device.JsonSearch;
import dev.pullwise.sensing.device.Pointers;
import dev.pullwise.sensing.device.ValueMapping;
import java.time.ZoneId;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;

/** Reads the keys that say where a reading stands in an answer, and what it means. */
final class ValueKeys {
  private ValueKeys() {}

  static Pointers pointers(List<SensorEntry> link) {
    return new Pointers(link.stream().map(ValueKeys::extractor).toList());
  }

  static ValueMapping mapping(Setting device) {
    Map<String, Double> words = new HashMap<>();
    device
        .child("words")
        .ifPresent(
            given -> {
              if (given.entries().isEmpty()) {
                throw given.error(
                    "it needs words and their numbers. Write some such as {heating: 1, idle: 0}.");
              }
              given
                  .entries()
                  .keySet()
                  .forEach(
                      word ->
                          words.put(
                              word.strip().toLowerCase(Locale.ROOT),
                              given.child(word, "").number()));
            });
    return new ValueMapping(
        device.child("scale", "1").number(),
        device.child("offset", "0").number(),
        device
            .child("missing")
            .map(
                list ->
                    list.items("item", "[-9999, unavailable]").stream().map(Setting::name).toList())
            .orElse(List.of()),
        words);
  }

  private static Pointers.Extractor extractor(SensorEntry entry) {
    Setting device = DeviceReader.deviceOf(entry);
    return new Pointers.Extractor(
        place(device, "pointer", "path").orElse(new JsonPlace.Pointer("")),
        mapping(device),
        place(device, "time_pointer", "time_path").orElse(null),
        DeviceReader.zoneOf(entry).orElseGet(ZoneId::systemDefault));
  }

  /** A key that is left empty takes back one that the sensor inherits. */
  private static Optional<JsonPlace> place(Setting device, String pointerKey, String pathKey) {
    Predicate<Setting> given =
        key -> !(key.value() instanceof Value.Scalar) || !key.text().isEmpty();
    Optional<Setting> pointer = device.child(pointerKey).filter(given);
    Optional<Setting> path = device.child(pathKey).filter(given);
    if (pointer.isPresent() && path.isPresent()) {
      throw path.get().error(pointerKey + " is given too. Keep one of them.");
    }
    return pointer.map(ValueKeys::pointer).or(() -> path.map(ValueKeys::path));
  }

  private static JsonPlace pointer(Setting pointer) {
    if (!pointer.text().matches("/.*")) {
      throw pointer.error(
          "a JSON Pointer starts with a slash. Write one such as /data/level"
              + (pointer.text().startsWith("$")
                  ? ", or put path in the key's name in place of pointer."
                  : "."));
    }
    return new JsonPlace.Pointer(pointer.exactText().stripLeading());
  }

  private static JsonPlace path(Setting path) {
    return JsonSearch.of(path.text())
        .orElseThrow(
            () ->
                path.error(
                    "it needs a JSONPath, with round brackets in any filter. Write one such as"
                        + " \"$.inverters[?(@.serial == 'A1')].watts\"."));
  }
}
