package dev.pullwise.scenario.keys;

import dev.pullwise.scenario.yaml.Value;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Keys under one parent that say the same thing in other ways. An override of one takes the others
 * out.
 */
final class Alternatives {
  private static final List<Set<String>> ALTERNATIVES =
      List.of(
          Set.of(SourceKeys.LEVELS.name(), SourceKeys.VALUES.name()),
          Set.of("source.transitions.sticky", "source.transitions.walk", "source.transitions.file"),
          Set.of("channel.loss.replay", "channel.loss.good_to_bad"),
          Set.of("channel.loss.replay", "channel.loss.bad_to_good"),
          Set.of("channel.loss.replay", "channel.loss.when_good"),
          Set.of("channel.loss.replay", "channel.loss.when_bad"),
          Set.of("truth.alarm.above", "truth.alarm.below"),
          Set.of("device.http", "device.modbus", "device.command"),
          Set.of(PolicyKeys.MAXIMIZE.name(), PolicyKeys.MINIMIZE.name()),
          Set.of(PolicyKeys.RATE.name(), PolicyKeys.PERIOD.name()),
          Set.of(PolicyKeys.PULL_FROM_AGE.name(), PolicyKeys.FILE.name()));

  private static final Map<String, Set<String>> OTHERS = new HashMap<>();

  static {
    for (Set<String> keys : ALTERNATIVES) {
      for (String key : keys) {
        Set<String> others = OTHERS.computeIfAbsent(key, unused -> new HashSet<>());
        others.addAll(keys);
        others.remove(key);
      }
    }
  }

  private Alternatives() {}

  static boolean are(String one, String other) {
    return to(one).contains(other);
  }

  /** Takes the keys that say what this one says out of its parent's entries. */
  static void removeFrom(Map<String, Value> entries, String key) {
    to(key).forEach(other -> entries.remove(other.substring(other.lastIndexOf('.') + 1)));
  }

  private static Set<String> to(String key) {
    return OTHERS.getOrDefault(key, Set.of());
  }
}
