package dev.pullwise.scenario.keys;

import dev.pullwise.model.Limits;
import dev.pullwise.scenario.yaml.Setting;
import java.util.List;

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
  public static final Key<Setting> MAXIMIZE =
      SECTION.forms("policy.maximize", "goe", "Or `ngoe`, or one of `measures`");

  public static final Key<Setting> MINIMIZE =
      SECTION.forms(
          "policy.minimize",
          "",
          "In place of `maximize`: `age` or one of `measures`; or `error`, `wrong`, `aoii`, `alarm`"
              + " or `estimate_error`, which imply `truth`");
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
          "For `index`: a formula of `age`, `value`, `weight`, `loss`, `wait` and the variables",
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
}
