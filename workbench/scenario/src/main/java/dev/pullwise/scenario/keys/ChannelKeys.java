package dev.pullwise.scenario.keys;

import dev.pullwise.scenario.yaml.Setting;

/** The {@code channel} section. */
public final class ChannelKeys {
  static final Section SECTION = new Section();

  public static final Key<Setting> LOSS =
      SECTION.forms(
          "channel.loss",
          "0.2",
          "A probability, `{good_to_bad: , bad_to_good: , when_good: 0, when_bad: 1}` or `{replay:"
              + " FILE}`",
          "good_to_bad bad_to_good when_good when_bad replay");
  public static final Key<Setting> DELAY =
      SECTION.forms(
          "channel.delay_slots",
          "0",
          "Or `{min: 0, max: 3}`, drawn uniformly. Only updates are delayed.",
          "min max");

  private ChannelKeys() {}
}
