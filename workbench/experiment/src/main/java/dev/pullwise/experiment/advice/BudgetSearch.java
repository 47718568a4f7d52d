package dev.pullwise.experiment.advice;

import static java.util.Objects.requireNonNull;

import dev.pullwise.files.Text;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * Finds a budget that keeps a tolerance, and four fifths of which doesn't. Both are run, since the
 * error need not fall evenly as the budget grows.
 */
final class BudgetSearch {
  private static final double LESS = 0.8;

  /** From one budget of the ladder to the next. */
  private static final double RUNG = Math.sqrt(LESS);

  /** A budget of fewer messages in the whole replay tests nothing. */
  private static final int LEAST_MESSAGES = 2;

  /** Lets an error of just the tolerance count, whatever its rounding. */
  private static final double SLACK = 1 + 1e-9;

  private record Tried(Choice choice, double rate) {}

  private final Study study;
  private final double tolerance;
  private final double leastRate;

  /** A link's rate times this is the number that a user types. */
  private final double typedPerRate;

  private final Map<Tried, Needs.Need> tried = new HashMap<>();

  BudgetSearch(Study study, double tolerance) {
    this.study = study;
    this.tolerance = tolerance;
    leastRate = Math.min(1, (double) LEAST_MESSAGES / study.scenario().slots());
    typedPerRate =
        Double.isNaN(study.slotsPerDay())
            ? 1
            : study.slotsPerDay() * study.scenario().roster().links();
  }

  Needs.Need least(Choice choice) {
    int holding = -1;
    int failing = (int) (Math.log(leastRate) / Math.log(RUNG)) + 1;
    while (failing - holding > 1) {
      int middle = (holding + failing) / 2;
      if (holds(choice, rateOf(middle))) {
        holding = middle;
      } else {
        failing = middle;
      }
    }
    if (holding < 0) {
      return new Needs.Need(choice, Double.NaN, Double.NaN, Double.NaN, Double.NaN);
    }
    double rate = rateOf(holding);
    while (LESS * rate >= leastRate && holds(choice, LESS * rate)) {
      rate = holds(choice, typed(LESS * rate)) ? typed(LESS * rate) : LESS * rate;
    }
    return at(choice, rate);
  }

  private double rateOf(int rung) {
    return rung == 0 ? 1 : typed(Math.pow(RUNG, rung));
  }

  /** In three digits, so that what is printed is what was run. */
  private double typed(double rate) {
    return Double.parseDouble(Text.rounded(rate * typedPerRate, 3)) / typedPerRate;
  }

  private double perDay(double perSlot) {
    double perDay = perSlot * study.slotsPerDay();
    return Double.isNaN(perDay) ? perDay : Double.parseDouble(Text.rounded(perDay, 12));
  }

  private boolean holds(Choice choice, double rate) {
    return at(choice, rate).errorP95() <= SLACK * tolerance;
  }

  private Needs.Need at(Choice choice, double rate) {
    var key = new Tried(choice, rate);
    if (!tried.containsKey(key)) {
      AtBudget budget = study.at(rate);
      double perSlot = rate * study.scenario().roster().links();
      boolean polls = choice == Choice.POLL || choice == Choice.POLL_AND_ESTIMATE;
      for (Choice sameRun :
          polls ? List.of(Choice.POLL, Choice.POLL_AND_ESTIMATE) : List.of(choice)) {
        tried.put(
            new Tried(sameRun, rate),
            new Needs.Need(
                sameRun,
                perDay(perSlot),
                perSlot,
                budget.sentPerSlot(sameRun),
                budget.errorP95(sameRun)));
      }
    }
    return requireNonNull(tried.get(key));
  }
}
