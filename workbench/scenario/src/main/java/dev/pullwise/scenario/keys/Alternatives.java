package dev.pullwise.scenario.keys;

import java.util.List;
import java.util.Set;

/** Keys that say the same thing in other ways. An override of one takes the others out. */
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

  private Alternatives() {}

  static boolean are(String one, String other) {
    return !one.equals(other)
        && ALTERNATIVES.stream().anyMatch(keys -> keys.contains(one) && keys.contains(other));
  }
}
