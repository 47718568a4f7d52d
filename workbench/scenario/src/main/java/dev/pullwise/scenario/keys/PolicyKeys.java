package dev.pullwise.scenario.keys;

import dev.pullwise.model.Limits;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.yaml.Setting;
import java.util.List;
import java.util.stream.Stream;

/** The {@code policy} section. */
public final class PolicyKeys {
  /** What a learner starts from. */
  public enum Start {
    SCENARIO,
    NONE
  }

  static final Section SECTION = new Section();

  public static final Key<PolicyKind> KIND =
      SECTION.key(
          "policy.kind",
          "effect-aware",
          "One of [the policies](model.md#policies)",
          set -> set.choice(PolicyKind.named()));
  public static final Key<Measure> MAXIMIZE =
      SECTION.key("policy.maximize", "goe", "Or `ngoe`", set -> set.choice(aims(1)));
  public static final Key<Measure> MINIMIZE =
      SECTION.key(
          "policy.minimize",
          "",
          "`error`, `wrong`, `aoii` or `alarm`, in place of `maximize`. It implies `truth`.",
          set -> set.choice(aims(-1)));
  public static final Key<Double> RATE =
      SECTION.key(
          "policy.rate",
          "",
          "For baselines: each sensor's query rate. Without it, what the budget buys.",
          Setting::probability);
  public static final Key<Double> PERIOD =
      SECTION.key("policy.period", "", "The same as a number of slots", set -> set.atLeast(1));
  public static final Key<List<Integer>> PULL_FROM_AGE =
      SECTION.key("policy.pull_from_age", "", "For `table`: an age for each level", Values::ages);
  public static final Key<Setting> FILE =
      SECTION.forms(
          "policy.file", "", "For `table`: a `.json` or `.csv` that `solve --export` wrote");
  public static final Key<Double> ETA =
      SECTION.key(
          "policy.eta",
          "0.5",
          "For `algorithm-1`: the weight of its final mix",
          Setting::probability);
  public static final Key<Double> DISCOUNT =
      SECTION.key("policy.discount", "0.95", "For `algorithm-1`", Values::discount);
  public static final Key<Start> PRIOR =
      SECTION.key(
          "policy.prior",
          "scenario",
          "For `adaptive` and the estimate: start from the scenario's source, or from `none`",
          set -> set.choice(Start.class));
  public static final Key<String> INDEX =
      SECTION.key(
          "policy.index",
          "",
          "For `index`: a formula of `age`, `value`, `weight`, `loss` and `wait`",
          set -> set.formula("weight * age^2"));
  public static final Key<Double> DELTA =
      SECTION.key(
          "policy.delta",
          "",
          "For `on-change`: a fixed step, in the sensor's units. Without it, the step moves to keep"
              + " the budget.",
          set -> set.atLeast(0));
  public static final Key<Integer> MIN_GAP =
      SECTION.key(
          "policy.min_gap",
          "",
          "For `on-change`: the fewest slots from one send to the next. Without it, one is chosen.",
          set -> set.count(1, Limits.SLOTS));
  public static final Key<Integer> MAX_GAP =
      SECTION.key(
          "policy.max_gap",
          "",
          "For `on-change`: the heartbeat, in slots. Without it, one is chosen, up to"
              + " `goe.max_age`.",
          set -> set.count(1, Limits.SLOTS));
  public static final Key<Boolean> ACKNOWLEDGED =
      SECTION.key(
          "policy.acknowledged",
          "true",
          "For `on-change`: whether the receiver answers each update that arrives",
          Setting::flag);

  private PolicyKeys() {}

  /** The measures that a policy can maximize, at 1, or minimize, at -1. */
  public static List<Measure> aims(int direction) {
    return Stream.of(Measure.values())
        .filter(measure -> measure.isAim() && measure.direction() == direction)
        .toList();
  }
}
