package dev.pullwise.report.text;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.results.MeanWithInterval;
import dev.pullwise.experiment.results.Overruns;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Stream;

/** The answer in a sentence. */
public final class Headline {
  private Headline() {}

  public static String lead(Summary summary) {
    return Overruns.lead(summary.results()).orElseGet(() -> conclusion(summary));
  }

  private static String conclusion(Summary summary) {
    List<RunResult> results = summary.results();
    if (results.isEmpty()) {
      return "No run has finished.";
    }

    if (summary.command() == Experiment.Kind.SWEEP) {
      return range(results);
    }
    RunResult ours = reference(results);
    NamedMeasure aim = ours.aim();
    return Words.opening(
        rival(results)
            .map(
                rival ->
                    against(ours, rival)
                        + spending(ours, rival)
                        + overspenders(ours, rival)
                        + winner(results, ours, rival))
            .orElse(
                Words.name(ours)
                    + " reached "
                    + (ours.isWeighted() || aim == Measure.GOE
                        ? "a "
                        : aim == Measure.NGOE ? "an " : "a mean ")
                    + Words.noun(ours, aim)
                    + " of "
                    + ours.measured(aim).text()
                    + unit(ours, aim)
                    + " with "
                    + queries(ours)
                    + ": "
                    + ours.budget().verdict().phrase()
                    + aheadOfItsWindow(ours)
                    + "."));
  }

  /** The policy that the others are set against. */
  public static RunResult reference(List<RunResult> results) {
    String named =
        rival(results).map(RunResult::gain).map(RunResult.Gain::of).orElse(results.get(0).policy());
    return results.stream()
        .filter(result -> result.policy().equals(named))
        .findFirst()
        .orElse(results.get(0));
  }

  static String unit(RunResult result, NamedMeasure measure) {
    return measure.hasUnitOfError() && result.run().unit() != null ? " " + result.run().unit() : "";
  }

  /** The timer, or failing that any other policy. */
  static Optional<RunResult> rival(List<RunResult> results) {
    return results.stream()
        .filter(result -> result.gain() != null)
        .min(Comparator.comparing(result -> !isTimer(result)));
  }

  private static boolean isTimer(RunResult result) {
    return result.policy().equals(PolicyKind.PERIODIC.toString());
  }

  private static String against(RunResult ours, RunResult rival) {
    NamedMeasure aim = ours.aim();
    RunResult.Gain gain = requireNonNull(rival.gain());
    MeanWithInterval percent = gain.percent(aim);
    String figures = figures(ours, rival);
    if (ours.measured(aim).mean() == 0 && rival.measured(aim).mean() == 0) {
      return Words.name(ours)
          + " and "
          + Words.name(rival)
          + " both score 0 in "
          + Words.noun(ours, aim);
    }
    String standing =
        gain.judged(aim).isClearlyPositive()
            ? ""
            : !gain.judged(aim).isClearlyNegative()
                ? "The difference is within chance: "
                : isTimer(rival) ? "The timer wins: " : Words.name(rival) + " wins: ";
    if (!Double.isFinite(percent.mean())) {
      return standing
          + Words.name(ours)
          + " and "
          + Words.name(rival)
          + " score "
          + figures
          + " in "
          + Words.noun(ours, aim);
    }
    if (aim.direction() > 0 && percent.mean() >= 0) {
      return standing
          + Words.name(ours)
          + " gains "
          + percent.percentText()
          + " in "
          + Words.noun(ours, aim)
          + " over "
          + Words.name(rival);
    }
    return standing
        + Words.name(ours)
        + "'s "
        + Words.noun(ours, aim)
        + " is "
        + difference(percent, aim)
        + " than "
        + Words.name(rival)
        + "'s ("
        + figures
        + ")";
  }

  /** Such as "38.0% ± 2.1 lower". */
  static String difference(MeanWithInterval gainPercent, NamedMeasure measure) {
    return gainPercent.percentText().substring(1)
        + (gainPercent.mean() * measure.direction() > 0 ? " higher" : " lower");
  }

  /** Counts of messages say what was spent only where all cost the same. */
  static boolean comparesByCost(RunResult leader) {
    return Double.isNaN(leader.budget().queriesAllowed()) && leader.budget().spent() > 0;
  }

  private static String spending(RunResult ours, RunResult rival) {
    return comparesByCost(ours)
        ? ", at a cost of "
            + Text.rounded(ours.budget().spent(), 8)
            + " against "
            + Text.rounded(rival.budget().spent(), 8)
            + "."
        : ", with "
            + Text.count(ours.paid())
            + (ours.pushes() || rival.pushes() ? " paid messages" : " queries")
            + " against "
            + Text.count(rival.paid())
            + ".";
  }

  /**
   * Names the policy that did best within the budget, if it clearly beat ours and is neither the
   * one named nor tied with it.
   */
  private static String winner(List<RunResult> results, RunResult ours, RunResult named) {
    NamedMeasure aim = ours.aim();
    return results.stream()
        .filter(
            result ->
                result.gain() != null
                    && result.gain().judged(aim).isClearlyNegative()
                    && result.budget().verdict() != Spending.Verdict.OVERSPENT)
        .max(Comparator.comparingDouble(result -> aim.direction() * result.measured(aim).mean()))
        .filter(best -> best.measured(aim).mean() != named.measured(aim).mean())
        .map(
            best ->
                " The best policy here is "
                    + best.policy()
                    + ": its "
                    + Words.noun(ours, aim)
                    + " is "
                    + figures(best, ours)
                    + " for "
                    + Words.name(ours)
                    + ".")
        .orElse("");
  }

  private static String figures(RunResult one, RunResult other) {
    NamedMeasure aim = one.aim();
    return Text.rounded(one.measured(aim).mean(), 3)
        + unit(one, aim)
        + " against "
        + Text.rounded(other.measured(aim).mean(), 3)
        + unit(one, aim);
  }

  /** A gain means little without this. */
  private static String overspenders(RunResult first, RunResult rival) {
    String names =
        Stream.of(first, rival)
            .filter(result -> result.budget().verdict() == Spending.Verdict.OVERSPENT)
            .map(RunResult::policy)
            .collect(joining(" and "));
    return names.isEmpty() ? "" : " The budget was overspent by " + names + ".";
  }

  private static String range(List<RunResult> results) {
    NamedMeasure aim = results.get(0).aim();
    RunResult least = results.get(0);
    RunResult most = least;
    for (RunResult result : results) {
      least = result.measured(aim).mean() < least.measured(aim).mean() ? result : least;
      most = result.measured(aim).mean() > most.measured(aim).mean() ? result : most;
    }
    Function<RunResult, String> placed =
        result ->
            Text.figure(result.measured(aim).mean())
                + unit(result, aim)
                + " ("
                + result.policy()
                + " at "
                + Varied.label(result.varied())
                + ")";
    return "Over "
        + Text.count(results.size(), "run")
        + ", "
        + Words.noun(least, aim)
        + " ranges from "
        + placed.apply(least)
        + " to "
        + placed.apply(most)
        + ".";
  }

  /** A run that was stopped may have spent more than its slots' share, and still be within. */
  private static String aheadOfItsWindow(RunResult result) {
    Spending budget = result.budget();
    return budget.verdict() == Spending.Verdict.WITHIN_BUDGET && budget.spent() > budget.allowed()
        ? ", since a hard budget may be spent early and the run was stopped"
        : "";
  }

  private static String queries(RunResult result) {
    Spending budget = result.budget();
    return Text.count(result.paid())
        + (result.pushes() ? " pushed updates" : " queries")
        + (Double.isFinite(budget.queriesAllowed())
            ? " of " + Text.amount(budget.queriesAllowed()) + " allowed"
            : budget.spent() == 0
                ? ", which are free"
                : " that cost "
                    + Text.rounded(budget.spent(), 8)
                    + " of "
                    + Text.rounded(budget.allowed(), 8)
                    + " allowed");
  }
}
