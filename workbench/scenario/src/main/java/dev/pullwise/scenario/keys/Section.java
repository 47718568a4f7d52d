package dev.pullwise.scenario.keys;

import dev.pullwise.scenario.yaml.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** Declares keys, and keeps them in the manual's order. */
final class Section {
  private final List<Key<?>> declared = new ArrayList<>();

  Stream<Key<?>> keys() {
    return declared.stream();
  }

  <T> Key<T> key(
      String name, String fallback, String meaning, Function<Setting, T> parser, String... parts) {
    var key = new Key<>(name, fallback, meaning, parser, List.of(parts));
    declared.add(key);
    return key;
  }

  /** A key whose forms need more than one value. It is left for its section's reader to parse. */
  Key<Setting> forms(String name, String fallback, String meaning) {
    return key(name, fallback, meaning, setting -> setting);
  }

  /** With the keys that it may hold, parted by spaces. */
  Key<Setting> forms(String name, String fallback, String meaning, String parts) {
    return key(name, fallback, meaning, setting -> setting, parts.split(" ", -1));
  }
}
