package dev.pullwise.report.text;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.results.Overruns;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/** What a person needs to know beside the headline, a sentence or two each. */
final class Remarks {
  private Remarks() {}

  static List<String> of(Summary summary) {
    List<RunResult> results = summary.results();
    List<String> remarks =
        new ArrayList<>(Overruns.in(results) ? List.of() : Shortfalls.of(results));
    if (!results.isEmpty() && summary.command() != Experiment.Kind.SWEEP && !Overruns.in(results)) {
      RunResult ours = Headline.reference(results);
      PushAgainstPull.of(results).ifPresent(remarks::add);
      Optional.ofNullable(ours.comparison().advice()).ifPresent(remarks::add);
      estimate(ours, results).ifPresent(remarks::add);

      Optional.ofNullable(ours.comparison().periodicMatch())
          .filter(match -> bearsOutTheHeadline(match, ours, results))
          .ifPresent(match -> remarks.add(periodicMatch(ours, match)));
      Headline.rival(results).flatMap(rival -> tradeOff(ours, rival)).ifPresent(remarks::add);
      Stream.concat(Stream.of(ours), Headline.rival(results).stream())
          .forEach(result -> alarms(result).ifPresent(remarks::add));
      nearness(ours).ifPresent(remarks::add);
    }
    results.stream()
        .filter(RunResult::isWeighted)
        .findFirst()
        .ifPresent(fleet -> remarks.add(Words.weightedSum(requireNonNull(fleet.sensors()).size())));
    if (summary.partial()) {
      remarks.addAll(partial(summary));
    }
    return remarks;
  }

  /**
   * Keeps what the estimate gave apart from what the schedule gave, since a timer can have an
   * estimate too.
   */
  private static Optional<String> estimate(RunResult ours, List<RunResult> results) {
    MeanWithInterval own = ours.figures().estimateGainPercent();
    if (own == null || !Double.isFinite(own.mean())) {
      return Optional.empty();
    }
    if (ours.pushes()) {
      return Optional.of(
          "Where sensors push, the estimate is the held reading, since silence already says that it"
              + " is near.");
    }
    String alone =
        "With an estimate between updates, the error of "
            + ours.policy()
            + " is "
            + Text.rounded(ours.measured(Measures.ESTIMATE_ERROR).mean(), 3)
            + Headline.unit(ours, Measure.ERROR)
            + ": "
            + Headline.difference(own, Measure.ERROR)
            + " than with the last reading held, on the same messages.";
    return Optional.of(
        alone
            + Headline.rival(results)
                .filter(rival -> !rival.pushes())
                .map(
                    rival ->
                        " "
                            + rival.policy()
                            + " can have an estimate too, which makes its error "
                            + Headline.difference(
                                requireNonNull(rival.figures().estimateGainPercent()),
                                Measure.ERROR)
                            + ". Schedule and estimate together are "
                            + Headline.difference(
                                requireNonNull(rival.gain()).ofTheEstimateOverHolding(),
                                Measure.ERROR)
                            + " than "
                            + rival.policy()
                            + " with neither.")
                .orElse(""));
  }

  /**
   * Where the two can't be told apart, the rate that matches is mostly chance. It can also point
   * against the headline: a timer may win with more messages than the leader chose to send, and on
   * readings that cycle a slower timer may do better than a faster one.
   */
  private static boolean bearsOutTheHeadline(
      RunResult.PeriodicMatch match, RunResult ours, List<RunResult> results) {
    boolean needsLess = requireNonNullElse(match.costTimes(), match.times()) < 1;
    return Headline.rival(results)
        .map(RunResult::gain)
        .map(gain -> gain.judged(ours.aim()))
        .map(gain -> needsLess ? gain.isClearlyNegative() : gain.isClearlyPositive())
        .orElse(true);
  }

  private static String periodicMatch(RunResult ours, RunResult.PeriodicMatch match) {
    String goal = "the " + Words.noun(ours, ours.aim()) + " of " + Words.name(ours);
    if (Double.isNaN(match.queryRate())) {
      return "No periodic poll reaches " + goal + ", not even one in every slot.";
    }
    Double costTimes = match.costTimes();
    return "To reach "
        + goal
        + ", a periodic poll needs "
        + (costTimes != null && !costTimes.isNaN()
            ? "to spend " + Text.rounded(costTimes, 3) + " times as much."
            : Text.amount(match.queries())
                + " queries (a rate of "
                + Text.figure(match.queryRate())
                + "): "
                + Text.rounded(match.times(), 3)
                + " times as many.");
  }

  private static Optional<String> tradeOff(RunResult ours, RunResult rival) {
    RunResult.Gain gain = requireNonNull(rival.gain());
    String losses =
        ours.measures().stream()
            // Nothing says whether more or less of a scenario's own measure is better, unless it is
            // the aim.
            .filter(Measures.BUILT_IN::contains)
            .filter(measure -> measure != Measure.NGOE && gain.percent(measure).isClearlyNegative())
            .map(
                measure ->
                    "its "
                        + Words.noun(ours, measure)
                        + " is "
                        + Headline.difference(gain.percent(measure), measure))
            .collect(joining("; "));
    return losses.isEmpty() || !gain.judged(ours.aim()).isClearlyPositive()
        ? Optional.empty()
        : Optional.of(
            Words.opening(Words.name(ours))
                + " wins on "
                + Words.noun(ours, ours.aim())
                + ", but loses to "
                + Words.name(rival)
                + " elsewhere: "
                + losses
                + ".");
  }

  private static Optional<String> alarms(RunResult result) {
    return Optional.ofNullable(result.figures().alarms())
        .map(
            alarms ->
                alarms.occurred() == 0
                    ? "No alarm occurred in the run of " + Words.name(result) + "."
                    : "Of "
                        + Text.rounded(alarms.occurred(), 3)
                        + " alarms in a replication, "
                        + Words.name(result)
                        + " never saw "
                        + Text.rounded(alarms.neverSeen(), 2)
                        + (Double.isNaN(alarms.meanSlotsToNotice())
                            ? "."
                            : ", and noticed the rest after "
                                + Text.rounded(alarms.meanSlotsToNotice(), 2)
                                + " slots on average."));
  }

  private static Optional<String> nearness(RunResult ours) {
    NamedMeasure aim = ours.aim();
    double bound = ours.bound(aim);
    double gap = aim.direction() * (bound - ours.measured(aim).mean()) / Math.abs(bound);
    return !Double.isFinite(gap)
        ? Optional.empty()
        : Optional.of(
            "The bound on "
                + Words.noun(ours, aim)
                + " is "
                + Text.figure(bound)
                + ": the best long-run figure of any policy that asks at max_age, with the cap kept"
                + " only on average. "
                + ours.policy()
                + " is "
                + Text.percent(Math.abs(gap))
                + (gap >= 0
                    ? " short of it."
                    : " past it"
                        + (Math.abs(gap * bound) <= ours.measured(aim).ci95()
                            ? ", which is within chance."
                            : " in this run.")));
  }

  private static List<String> partial(Summary summary) {
    List<String> remarks =
        summary.results().stream()
            .filter(result -> result.run().partial())
            .map(
                result ->
                    "Partial: "
                        + result.policy()
                        + " was stopped after "
                        + Text.count(result.run().slots(), "slot")
                        + ".")
            .collect(toCollection(ArrayList::new));
    if (summary.missing().isEmpty() && remarks.isEmpty()) {
      remarks.add("Partial: the command was stopped before every policy had run.");
    }
    if (!summary.missing().isEmpty() && summary.command() == Experiment.Kind.SWEEP) {
      remarks.add(
          "Partial: "
              + Text.count(summary.missing().size(), "point")
              + " missing, which the same sweep with --resume runs: "
              + Text.some(
                  summary.missing().stream().map(point -> "(" + Varied.label(point) + ")").toList())
              + ".");
    }
    return remarks;
  }
}
