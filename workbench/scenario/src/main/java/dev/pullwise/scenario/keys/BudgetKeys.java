package dev.pullwise.scenario.keys;

import dev.pullwise.model.Limits;
import dev.pullwise.scenario.yaml.Setting;

/** The {@code budget} section. */
public final class BudgetKeys {
  /** How a budget binds. */
  public enum Enforce {
    AVERAGE,
    HARD
  }

  static final Section SECTION = new Section();

  public static final Key<Double> QUERY_COST =
      SECTION.key(
          "budget.query_cost",
          "0.5",
          "Paid for each query, whether or not its update arrives. It may be a formula of the"
              + " variables.",
          Values::amount);
  public static final Key<Double> PER_SLOT =
      SECTION.key(
          "budget.per_slot",
          "0.4",
          "The mean cost allowed, for all sensors together",
          Values::amount);
  public static final Key<Enforce> ENFORCE =
      SECTION.key(
          "budget.enforce",
          "average",
          "Or [`hard`](model.md#pacing)",
          set -> set.choice(Enforce.class));
  public static final Key<Integer> WINDOW =
      SECTION.key(
          "budget.window",
          "",
          "Slots. The budget is hard in each window, and nothing carries over.",
          set -> set.count(1, Limits.SLOTS));
  public static final Key<Integer> CAP =
      SECTION.key(
          "budget.queries_per_slot",
          "",
          "A cap over all sensors",
          set -> set.count(1, Limits.LINKS));
  public static final Key<String> ONLY_IF =
      SECTION.key(
          "budget.only_if",
          "",
          "A formula of the variables. Where it is 0, no policy can pull.",
          set -> set.formula("battery >= 1"));

  public static final Key<Setting> QUOTA =
      SECTION.forms(
          "budget.quota",
          "",
          "For [`poll`](poll.md#quotas): a list of `{queries: , per: , resets: , reserve: ,"
              + " sensors: }`");

  private BudgetKeys() {}
}
