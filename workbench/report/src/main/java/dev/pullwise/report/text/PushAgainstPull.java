package dev.pullwise.report.text;

import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.NamedMeasure;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;

/** Sets the best policy whose sensors push beside the best one that asks them. */
final class PushAgainstPull {
  private PushAgainstPull() {}

  static Optional<String> of(List<RunResult> results) {
    return best(results, true)
        .flatMap(push -> best(results, false).map(pull -> sentence(push, pull)));
  }

  private static Optional<RunResult> best(List<RunResult> results, boolean pushes) {
    NamedMeasure aim = results.get(0).aim();
    return results.stream()
        .filter(
            result ->
                result.pushes() == pushes
                    && result.budget().verdict() != Spending.Verdict.OVERSPENT)
        .max(Comparator.comparingDouble(result -> aim.direction() * result.measured(aim).mean()));
  }

  private static String sentence(RunResult push, RunResult pull) {
    return standing(lead(push, pull))
        + " At best, the "
        + Words.noun(push, push.aim())
        + " is "
        + figure(push)
        + " where they push, under "
        + Words.name(push)
        + ", and "
        + figure(pull)
        + " where they are asked, under "
        + Words.name(pull)
        + ". With acks and queries counted, the two put "
        + Text.count(push.onTheAir())
        + " and "
        + Text.count(pull.onTheAir())
        + " messages on the air.";
  }

  /** Where the table prints the gain of one over the other, that is the interval to judge by. */
  private static MeanWithInterval lead(RunResult push, RunResult pull) {
    RunResult.Gain overPull = pull.gain();
    if (overPull != null && overPull.of().equals(push.policy())) {
      return overPull.judged(push.aim());
    }
    RunResult.Gain overPush = push.gain();
    return overPush != null && overPush.of().equals(pull.policy())
        ? overPush.judged(push.aim()).times(-1)
        : push.leadOver(pull);
  }

  /** Without the paired difference, as in an older folder, it names no winner. */
  private static String standing(MeanWithInterval lead) {
    if (Double.isNaN(lead.mean())) {
      return "Sensors that push were set beside sensors that are asked.";
    }
    if (lead.isClearlyPositive()) {
      return "Sensors that push do better than sensors that are asked.";
    }
    return lead.isClearlyNegative()
        ? "Sensors that push do worse than sensors that are asked."
        : "Sensors that push are within chance of sensors that are asked.";
  }

  private static String figure(RunResult result) {
    return Text.rounded(result.measured(result.aim()).mean(), 3)
        + Headline.unit(result, result.aim());
  }
}
