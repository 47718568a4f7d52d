package dev.pullwise.scenario.keys;

import dev.pullwise.scenario.yaml.Setting;

/** The {@code channel} section. */
public final class ChannelKeys {
  static final Section SECTION = new Section();

  public static final Key<Setting> LOSS =
      SECTION.forms(
          "channel.loss",
          "0.2",
          "A probability, a formula of the variables, `{good_to_bad: , bad_to_good: , when_good: 0,"
              + " when_bad: 1}` or `{replay: FILE}`",
          "good_to_bad bad_to_good when_good when_bad replay");
  public static final Key<Double> QUERY_LOSS =
      SECTION.key(
          "channel.query_loss",
          "0",
          "The probability of losing a message toward the sensor: a query, or under push an ack. A"
              + " lost query is paid for.",
          Setting::probability);
  public static final Key<Setting> DELAY =
      SECTION.forms(
          "channel.delay_slots",
          "0",
          "Or `{min: 0, max: 3}`, drawn uniformly. Only updates are delayed.",
          "min max");

  private ChannelKeys() {}
}
