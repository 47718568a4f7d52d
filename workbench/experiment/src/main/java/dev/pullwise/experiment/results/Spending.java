package dev.pullwise.experiment.results;

import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonValue;
import dev.pullwise.files.Text;
import dev.pullwise.model.Budget;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.link.Tally;
import dev.pullwise.scenario.Scenario;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * Real spending against the budget, in units of cost.
 *
 * @param queriesAllowed over all replications; NaN if queries are free
 */
public record Spending(
    double allowed,
    double spent,
    @JsonProperty("most_spent_by_a_replication") double mostSpentByAReplication,
    double allowedPerReplication,
    double queriesAllowed,
    String enforce,
    Verdict verdict) {
  /**
   * How many half-widths of the 95% interval still pass for chance: about three standard errors.
   */
  private static final double CHANCE = 1.5;

  /** Whether the budget was kept. */
  public enum Verdict {
    WITHIN_BUDGET("kept", "within budget"),
    SAMPLING_ERROR("kept, within chance", "within sampling error of the budget"),
    START_UP(
        "kept in the long run",
        "over by the start of each run alone, and within budget in the long run"),
    UNCLEAR(
        "over, once", "over budget, though one replication cannot tell that from sampling error"),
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

  static Spending of(
      Scenario scenario,
      int slots,
      Tally tally,
      Estimate queryRate,
      @Nullable Prediction predicted) {
    Budget budget = scenario.budget();
    BigDecimal allowed = budget.allowedOver((long) slots * tally.links());
    BigDecimal spent = budget.costOf(tally.queriesTotal());
    double queries =
        scenario.hard()
            ? (double) budget.queriesOver(slots) * tally.links()
            : budget.queryCost() == 0
                ? Double.NaN
                : allowed.divide(budget.costOf(1), MathContext.DECIMAL64).doubleValue();
    // A hard budget binds the whole run, so a run that was stopped early may be ahead of it.
    boolean kept =
        spent.compareTo(
                scenario.hard()
                    ? budget.allowedOver((long) scenario.slots() * tally.links())
                    : allowed)
            <= 0;
    return new Spending(
        allowed.doubleValue(),
        spent.doubleValue(),
        budget.costOf(Arrays.stream(tally.queries).max().orElse(0)).doubleValue(),
        budget.allowedOver(slots).doubleValue(),
        queries,
        scenario.hard() ? "hard" : "average",
        kept ? Verdict.WITHIN_BUDGET : judge(queryRate, budget.queryRate(), predicted));
  }

  private static Verdict judge(Estimate rate, double allowed, @Nullable Prediction predicted) {
    boolean beyondChance = rate.mean() - allowed > CHANCE * rate.ci95();
    if (predicted == null) {
      return beyondChance
          ? Verdict.OVERSPENT
          : Double.isNaN(rate.ci95()) ? Verdict.UNCLEAR : Verdict.SAMPLING_ERROR;
    }
    return predicted.queryRate() > allowed + 1e-9
        ? Verdict.OVERSPENT
        : beyondChance ? Verdict.START_UP : Verdict.SAMPLING_ERROR;
  }
}
