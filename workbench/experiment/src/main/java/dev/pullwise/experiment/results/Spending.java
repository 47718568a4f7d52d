package dev.pullwise.experiment.results;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.Budget;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.Scenario;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Real spending against the budget, in units of cost.
 *
 * @param queriesAllowed over all replications; NaN if queries are free, or differ in cost
 */
@JsonInclude(JsonInclude.Include.NON_NULL)
public record Spending(
    double allowed,
    double spent,
    @JsonProperty("most_spent_by_a_replication") double mostSpentByAReplication,
    double allowedPerReplication,
    double queriesAllowed,
    String enforce,
    Verdict verdict,
    @JsonProperty("most_queries_in_a_slot") @Nullable Integer mostQueriesInASlot,
    @Nullable Integer window) {
  /** How many half-widths of the 95% interval still pass for chance. */
  private static final double CHANCE = 1.5;

  /**
   * Fewer replications than this say so little of their spread that they excuse only a small
   * excess.
   */
  private static final int FEW_REPLICATIONS = 10;

  private static final double SMALL_EXCESS = 0.05;
  private static final double LARGE_EXCESS = 0.25;

  /** Whether the budget was kept, from the best verdict to the worst. */
  public enum Verdict {
    WITHIN_BUDGET("kept", "within budget"),
    SAMPLING_ERROR("over, within chance", "within sampling error of the budget"),
    START_UP(
        "kept in the long run",
        "over by the start of each run alone, and within budget in the long run"),
    UNCLEAR("over, unclear", "over budget, though so short a run cannot tell whether by chance"),
    OVERSPENT("overspent", "overspent, and not by sampling error");

    private final String brief;
    private final String phrase;

    Verdict(String brief, String phrase) {
      this.brief = brief;
      this.phrase = phrase;
    }

    public String brief() {
      return brief;
    }

    public String phrase() {
      return phrase;
    }

    @JsonValue
    public String word() {
      return Text.word(this);
    }
  }

  /**
   * For a baseline that was given the leader's rate: if it spent no more, it shares the leader's
   * excuse for an excess.
   */
  public Spending matchedTo(Spending leader) {
    boolean follows =
        verdict.compareTo(leader.verdict) > 0
            && (leader.verdict == Verdict.SAMPLING_ERROR || leader.verdict == Verdict.START_UP)
            && spent <= leader.spent * (1 + 1e-3);
    return new Spending(
        allowed,
        spent,
        mostSpentByAReplication,
        allowedPerReplication,
        queriesAllowed,
        enforce,
        follows ? leader.verdict : verdict,
        mostQueriesInASlot,
        window);
  }

  public static Spending of(MeasuredRun run) {
    Scenario scenario = run.plan().scenario();
    SpendingRules rules = scenario.budget();
    Budget budget = rules.budgetOf(0);
    int slots = run.outcome().slots();
    int replications = run.replications();
    BigDecimal allowed = budget.allowedOver((long) slots * replications);
    BigDecimal spent = run.costOf(0, replications);
    double[] costs =
        IntStream.range(0, replications)
            .mapToDouble(replication -> run.costOf(replication, replication + 1).doubleValue())
            .toArray();
    // A hard budget binds a whole window, so a run that was stopped within one may be ahead of it.
    long bound =
        rules.isHard()
            ? Math.min(
                scenario.slots(), ((slots - 1L) / rules.windowSlots() + 1) * rules.windowSlots())
            : slots;
    Tally tally = run.outcome().result().tally();
    return new Spending(
        allowed.doubleValue(),
        spent.doubleValue(),
        Arrays.stream(costs).max().orElse(0),
        budget.allowedOver(slots).doubleValue(),
        queriesAllowed(scenario, slots, replications),
        rules.isHard() ? "hard" : "average",
        spent.compareTo(budget.allowedOver(bound * replications)) <= 0
            ? Verdict.WITHIN_BUDGET
            : judge(run, costs, budget.allowedOver(slots).doubleValue()),
        scenario.isFleet() ? tally.mostInASlot : (int) Math.min(1, tally.queriesTotal()),
        scenario.hasWindows() ? rules.windowSlots() : null);
  }

  private static double queriesAllowed(Scenario scenario, int slots, int replications) {
    SpendingRules rules = scenario.budget();
    Budget budget = rules.budgetOf(0);
    if (!scenario.costsAreAlike() || (budget.queryCost() == 0 && !rules.isHard())) {
      return Double.NaN;
    }
    if (!rules.isHard()) {
      return budget
          .allowedOver((long) slots * replications)
          .divide(budget.costOf(1), MathContext.DECIMAL64)
          .doubleValue();
    }
    IntToDoubleFunction within =
        length ->
            Math.min(
                (double) length * scenario.roster().links(),
                budget.queryCost() == 0
                    ? Double.POSITIVE_INFINITY
                    : budget
                        .allowedOver(length)
                        .divideToIntegralValue(budget.costOf(1))
                        .doubleValue());
    int whole = slots / rules.windowSlots();
    int rest = slots % rules.windowSlots();
    // A run that was stopped within a window has its share of what that window allows.
    int last = Math.min(rules.windowSlots(), scenario.slots() - (slots - rest));
    return (whole * within.applyAsDouble(rules.windowSlots())
            + (rest == 0 ? 0 : within.applyAsDouble(last) * rest / last))
        * replications;
  }

  /** For a run that spent more than was allowed. */
  private static Verdict judge(MeasuredRun run, double[] costs, double allowed) {
    Plan plan = run.plan();
    boolean predicted = !run.predicted().isEmpty();
    if (predicted && plan.plannedCost() > plan.rules().perSlot() * (1 + 1e-8)) {
      return Verdict.OVERSPENT;
    }
    MeanWithInterval cost = MeanWithInterval.of(costs);
    double excess = cost.mean() - allowed;
    if (excess > CHANCE * cost.ci95()) {
      // Starting at level 0 costs a link a few queries, and no more however long it runs.
      return predicted && excess <= plan.maxAge() * plan.rules().costOfAll(plan.scenario().roster())
          ? Verdict.START_UP
          : Verdict.OVERSPENT;
    }
    boolean vouched = predicted || costs.length > 1;
    return vouched
            && excess <= allowed * (costs.length < FEW_REPLICATIONS ? SMALL_EXCESS : LARGE_EXCESS)
        ? Verdict.SAMPLING_ERROR
        : Verdict.UNCLEAR;
  }
}
