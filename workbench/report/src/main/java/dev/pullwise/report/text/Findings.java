package dev.pullwise.report.text;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toCollection;

import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.plan.Varied;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.files.Text;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.scenario.PolicyKind;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Results in words and small tables. The terminal and the report say the same. */
public final class Findings {
  private static final int MOST_ROWS = 200;

  private Findings() {}

  /** The answer, in a sentence. */
  public static String lead(Summary summary) {
    List<RunResult> results = summary.results();
    if (results.isEmpty()) {
      return "No run has finished.";
    }
    if (summary.command() == Experiment.Kind.SWEEP) {
      Comparator<RunResult> byGoe =
          Comparator.comparingDouble(result -> result.measured().goe().mean());
      return "Over "
          + Text.count(results.size(), "run")
          + ", GoE ranges from "
          + placed(Collections.min(results, byGoe))
          + " to "
          + placed(Collections.max(results, byGoe))
          + ".";
    }
    RunResult first = reference(results);
    String spent =
        first.policy()
            + " reached a GoE of "
            + first.measured().goe().text()
            + " with "
            + queries(first)
            + ": "
            + first.budget().verdict().phrase();
    return results.stream()
        .filter(result -> result.gain() != null)
        .min(
            Comparator.comparing(result -> !result.policy().equals(PolicyKind.PERIODIC.toString())))
        .map(
            rival ->
                first.policy()
                    + " gains "
                    + requireNonNull(rival.gain()).goePercent().percentText()
                    + " in GoE over "
                    + rival.policy()
                    + ", with "
                    + Text.count(first.count(Count.QUERIES_SENT))
                    + " queries against "
                    + Text.count(rival.count(Count.QUERIES_SENT))
                    + "."
                    + overspenders(first, rival))
        .orElse(spent + ".");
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

  /** The lead, then the tables and remarks that back it. */
  public static String text(Summary summary) {
    var text = new StringBuilder(lead(summary)).append('\n');
    listings(summary).forEach(listing -> text.append('\n').append(listing.text()));
    List<String> remarks = remarks(summary);
    return remarks.isEmpty() ? text.toString() : text + "\n" + String.join("\n", remarks) + "\n";
  }

  public static List<Listing> listings(Summary summary) {
    List<RunResult> results = summary.results();
    if (results.isEmpty()) {
      return List.of();
    }
    return summary.command() == Experiment.Kind.RUN
        ? List.of(messages(results.get(0)), means(results.get(0)))
        : List.of(sideBySide(results));
  }

  public static List<String> remarks(Summary summary) {
    List<String> remarks = new ArrayList<>();
    for (RunResult result : summary.results()) {
      RunResult.PeriodicMatch match = result.periodicMatch();
      if (match != null) {
        remarks.add(
            Double.isNaN(match.queryRate())
                ? "No periodic poll reaches the GoE of "
                    + result.policy()
                    + ", not even one in every slot."
                : "To reach the GoE of "
                    + result.policy()
                    + ", a periodic poll needs "
                    + Text.count((long) match.queries())
                    + " queries (a rate of "
                    + Text.figure(match.queryRate())
                    + "): "
                    + Text.rounded(match.times(), 3)
                    + " times as many.");
      }
      if (result.partial()) {
        remarks.add(
            "Partial: "
                + result.policy()
                + " was stopped after "
                + Text.count(result.slots(), "slot")
                + ".");
      }
    }
    if (summary.results().size() > MOST_ROWS) {
      remarks.add(
          "The table shows the first "
              + MOST_ROWS
              + " runs. summary.json and replications.csv hold them all.");
    }
    if (summary.partial()
        && summary.missing().isEmpty()
        && summary.results().stream().noneMatch(RunResult::partial)) {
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

  private static RunResult reference(List<RunResult> results) {
    String named =
        results.stream()
            .map(RunResult::gain)
            .filter(Objects::nonNull)
            .map(RunResult.Gain::of)
            .findFirst()
            .orElse(results.get(0).policy());
    return results.stream()
        .filter(result -> result.policy().equals(named))
        .findFirst()
        .orElse(results.get(0));
  }

  private static String placed(RunResult result) {
    return Text.figure(result.measured().goe().mean())
        + " ("
        + result.policy()
        + " at "
        + Varied.label(result.varied())
        + ")";
  }

  private static String queries(RunResult result) {
    double allowed = result.budget().queriesAllowed();
    return Text.count(result.count(Count.QUERIES_SENT))
        + " queries"
        + (Double.isFinite(allowed)
            ? " of " + Text.count((long) allowed) + " allowed"
            : ", which are free");
  }

  private static Listing messages(RunResult result) {
    Spending budget = result.budget();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "Run",
            Text.count(result.replications(), "replication")
                + " of "
                + Text.count(result.slots(), "slot")
                + " in "
                + Text.rounded(result.seconds(), 3)
                + " s, max_age "
                + result.maxAge()));
    rows.add(
        List.of(
            "Queries",
            Text.count(result.count(Count.QUERIES_SENT))
                + " sent"
                + (budget.allowed() > 0 && budget.spent() > 0
                    ? ", "
                        + Text.format("%.2f%%", 100 * budget.spent() / budget.allowed())
                        + " of the budget"
                    : "")));
    rows.add(
        List.of(
            "Cost",
            Text.rounded(budget.spent(), 12)
                + " of "
                + Text.rounded(budget.allowed(), 12)
                + "; at most "
                + Text.rounded(budget.mostSpentByAReplication(), 12)
                + " of "
                + Text.rounded(budget.allowedPerReplication(), 12)
                + " in one replication (enforce: "
                + budget.enforce()
                + ")"));
    rows.add(
        List.of(
            "Updates",
            Stream.of(
                    Count.UPDATES_SENT,
                    Count.UPDATES_DROPPED,
                    Count.UPDATES_DELIVERED,
                    Count.UPDATES_LEFT_IN_FLIGHT,
                    Count.UPDATES_STALE,
                    Count.UPDATES_LATE)
                .filter(
                    count ->
                        result.count(count) > 0
                            || count == Count.UPDATES_SENT
                            || count == Count.UPDATES_DROPPED
                            || count == Count.UPDATES_DELIVERED)
                .map(
                    count ->
                        Text.count(result.count(count))
                            + count.key().replace("updates", "").replace('_', ' '))
                .collect(joining(", "))));
    RunResult.Wire wire = result.wire();
    rows.add(
        List.of(
            "Wire",
            wire == null
                ? "none, since it ran in one process"
                : Text.count(wire.bytes(), "byte")
                    + " in "
                    + Text.count(wire.frames(), "frame")
                    + ", "
                    + Text.count(wire.ticks(), "tick")));
    RunResult.Pacing pacing = result.pacing();
    if (pacing != null) {
      rows.add(
          List.of(
              "Clock",
              Text.count(pacing.overruns(), "overrun")
                  + "; tick jitter "
                  + Text.rounded(1e3 * pacing.meanJitterSeconds(), 2)
                  + " ms on average, "
                  + Text.rounded(1e3 * pacing.mostJitterSeconds(), 2)
                  + " ms at most"));
    }
    return new Listing(rows);
  }

  private static Listing means(RunResult result) {
    return Listing.of(
        List.of("Per slot", "Measured (± 95%)", "Predicted"),
        Arrays.stream(Measure.values())
            .map(
                measure ->
                    List.of(
                        measure.label,
                        measure.measured(result).text(),
                        Text.figure(measure.predicted(result)))));
  }

  private static Listing sideBySide(List<RunResult> results) {
    Optional<String> gainer =
        results.stream()
            .map(RunResult::gain)
            .filter(Objects::nonNull)
            .map(RunResult.Gain::of)
            .findFirst();
    List<String> head = new ArrayList<>(results.get(0).varied().keySet());
    head.addAll(List.of("Policy", "GoE (± 95%)", "Predicted", "Query rate", "Budget"));
    gainer.ifPresent(policy -> head.add("Gain of " + policy));
    return Listing.of(
        head,
        results.stream()
            .limit(MOST_ROWS)
            .map(
                result -> {
                  List<String> row =
                      result.varied().values().stream()
                          .map(value -> StringUtils.abbreviate(Varied.text(value), 60))
                          .collect(toCollection(ArrayList::new));
                  row.addAll(
                      List.of(
                          result.policy(),
                          result.measured().goe().text(),
                          Text.figure(Measure.GOE.predicted(result)),
                          Text.figure(result.measured().queryRate().mean()),
                          result.budget().verdict().brief()));
                  gainer.ifPresent(
                      policy ->
                          row.add(
                              result.gain() == null
                                  ? ""
                                  : result.gain().goePercent().percentText()));
                  return row;
                }));
  }
}
