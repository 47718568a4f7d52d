package dev.pullwise.report.text;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.results.Overruns;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.Count;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.apache.commons.lang3.StringUtils;

/** Results in words and small tables. The terminal and the report say the same. */
public final class Findings {
  private static final int MOST_ROWS = 200;
  private static final Set<Count> ALWAYS_SHOWN =
      Set.of(Count.UPDATES_SENT, Count.UPDATES_DROPPED, Count.UPDATES_DELIVERED);

  private Findings() {}

  /** The lead, then the tables and remarks that back it. */
  public static String text(Summary summary) {
    var text = new StringBuilder(Headline.lead(summary)).append('\n');
    listings(summary).forEach(listing -> text.append('\n').append(listing.text()));
    if (!summary.results().isEmpty() && summary.command() != Experiment.Kind.SWEEP) {
      SensorListings.extremes(Headline.reference(summary.results()))
          .forEach(listing -> text.append('\n').append(listing.text()));
    }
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
        : List.of(sideBySide(results.subList(0, Math.min(MOST_ROWS, results.size()))));
  }

  public static List<String> remarks(Summary summary) {
    List<String> remarks = Remarks.of(summary);
    if (summary.results().size() > MOST_ROWS) {
      remarks.add(
          "The table shows the first "
              + MOST_ROWS
              + " runs. summary.json and replications.csv hold them all.");
    }
    return remarks;
  }

  /**
   * Every measure of the truth, and the alarms, for each policy. Empty if the truth was not
   * measured.
   */
  public static List<Listing> truth(List<RunResult> results) {
    RunResult first = results.get(0);
    Map<String, Function<RunResult, String>> columns =
        new LinkedHashMap<>(Map.of("Policy", RunResult::policy));
    first.measures().stream()
        .filter(NamedMeasure::needsTruth)
        .forEach(
            measure ->
                columns.put(
                    label(first, measure), result -> Text.figure(result.measured(measure).mean())));

    if (first.figures().alarms() != null) {
      Function<ToDoubleFunction<RunResult.Alarms>, Function<RunResult, String>> alarms =
          figure ->
              result ->
                  Text.rounded(figure.applyAsDouble(requireNonNull(result.figures().alarms())), 3);
      columns.put("Alarms", alarms.apply(RunResult.Alarms::occurred));
      columns.put("Never seen", alarms.apply(RunResult.Alarms::neverSeen));
      columns.put("Slots to notice", alarms.apply(RunResult.Alarms::meanSlotsToNotice));
    }
    return columns.size() == 1 ? List.of() : List.of(Listing.of(columns, results));
  }

  /** A measure's label, with the error's unit. */
  public static String label(RunResult result, NamedMeasure measure) {
    String unit = Headline.unit(result, measure).strip();
    return measure.label() + (unit.isEmpty() ? "" : " (" + unit + ")");
  }

  private static Listing messages(RunResult result) {
    RunResult.Run run = result.run();
    Spending budget = result.budget();
    List<RunResult.SensorResult> sensors = result.sensors();
    List<List<String>> rows = new ArrayList<>();
    rows.add(
        List.of(
            "Run",
            Text.count(run.replications(), "replication")
                + " of "
                + (sensors == null ? "" : Text.count(sensors.size(), "sensor") + " and ")
                + Text.count(run.slots(), "slot")
                + " in "
                + Text.rounded(run.seconds(), 3)
                + " s, max_age "
                + run.maxAge()));
    rows.add(
        List.of(
            result.pushes() ? "Pushes" : "Queries",
            Text.count(result.paid())
                + " sent"
                + (budget.allowed() > 0 && budget.spent() > 0
                    ? ", "
                        + Text.format("%.2f%%", 100 * budget.spent() / budget.allowed())
                        + " of the budget"
                    : "")
                + dropped(result, Count.QUERIES_DROPPED, "; ")
                + (sensors == null
                    ? ""
                    : "; at most " + budget.mostQueriesInASlot() + " in one slot")));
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
                + (budget.window() == null
                    ? ""
                    : ", in each " + Text.count(budget.window(), "slot"))
                + ")"));
    rows.add(
        List.of(
            "Updates",
            Counts.MESSAGES.stream()
                .filter(
                    count ->
                        count.key().startsWith("updates")
                            && count != Count.UPDATES_PUSHED
                            && (result.count(count) > 0 || ALWAYS_SHOWN.contains(count)))
                .map(
                    count ->
                        Text.count(result.count(count))
                            + count.key().replace("updates", "").replace('_', ' '))
                .collect(joining(", "))));
    if (result.pushes()) {
      rows.add(
          List.of(
              "Acks",
              Text.count(result.count(Count.ACKS_SENT))
                  + " sent"
                  + dropped(result, Count.ACKS_DROPPED, ", ")));
    }
    RunResult.Wire wire = result.traffic().wire();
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
    RunResult.Timekeeping timekeeping = result.traffic().timekeeping();
    if (timekeeping != null) {
      rows.add(
          List.of(
              "Clock",
              Text.count(timekeeping.overruns(), "overrun")
                  + "; tick jitter "
                  + Text.rounded(1e3 * timekeeping.meanJitterSeconds(), 2)
                  + " ms on average, "
                  + Text.rounded(1e3 * timekeeping.mostJitterSeconds(), 2)
                  + " ms at most"));
    }
    return new Listing(rows);
  }

  private static String dropped(RunResult result, Count count, String separator) {
    return result.count(count) == 0 ? "" : separator + Text.count(result.count(count)) + " dropped";
  }

  private static Listing means(RunResult result) {
    Map<String, Function<NamedMeasure, String>> columns = new LinkedHashMap<>();
    columns.put("Per slot", measure -> label(result, measure));
    columns.put("Measured (± 95%)", measure -> result.measured(measure).text());
    boolean bounded = result.figures().bound() != null;
    columns.put(
        bounded ? "At the bound" : "Predicted",
        measure -> Text.figure(bounded ? result.bound(measure) : result.predicted(measure)));
    return Listing.of(
        columns,
        result.measures().stream()
            .sorted(
                Comparator.comparing(measure -> measure.needsTruth() != result.aim().needsTruth()))
            .toList());
  }

  /** Where a run overran, an excess says nothing of its policy. */
  private static String verdict(RunResult result) {
    Spending.Verdict verdict = result.budget().verdict();
    return result.overruns() > 0 && verdict != Spending.Verdict.WITHIN_BUDGET
        ? "over, with overruns"
        : verdict.brief();
  }

  private static Listing sideBySide(List<RunResult> results) {
    RunResult first = results.get(0);
    NamedMeasure aim = first.aim();
    Map<String, Function<RunResult, String>> columns = new LinkedHashMap<>();
    first
        .varied()
        .keySet()
        .forEach(
            key ->
                columns.put(
                    key,
                    result ->
                        StringUtils.abbreviate(
                            Varied.text(result.varied().getOrDefault(key, "")), 60)));
    columns.put("Policy", RunResult::policy);
    columns.put(label(first, aim) + " (± 95%)", result -> result.measured(aim).text());
    if (first.figures().bound() != null) {
      columns.put("Bound", result -> Text.figure(result.bound(aim)));
    } else if (results.stream().anyMatch(result -> result.figures().predicted() != null)) {
      columns.put("Predicted", result -> Text.figure(result.predicted(aim)));
    }
    results.stream()
        .flatMap(result -> result.highlights().stream())
        .filter(measure -> !measure.equals(aim))
        .distinct()
        .forEach(
            measure ->
                columns.put(
                    label(first, measure), result -> Text.figure(result.measured(measure).mean())));

    if (results.stream().anyMatch(RunResult::pushes)) {
      columns.put("On the air", result -> Text.count(result.onTheAir()));
    }
    for (Count count : List.of(Count.QUERIES_DROPPED, Count.ACKS_DROPPED)) {
      if (results.stream().anyMatch(result -> result.count(count) > 0)) {
        columns.put(
            StringUtils.capitalize(count.key().replace('_', ' ')),
            result -> Text.count(result.count(count)));
      }
    }
    columns.put("Budget", Findings::verdict);
    if (Overruns.in(results)) {
      columns.put("Overruns", result -> Text.count(result.overruns()));
    }
    results.stream()
        .map(RunResult::gain)
        .filter(gain -> gain != null && !Overruns.in(results))
        .findFirst()
        .ifPresent(
            gain ->
                columns.put(
                    "Gain of " + gain.of(),
                    result ->
                        result.gain() == null ? "" : result.gain().percent(aim).percentText()));
    return Listing.of(columns, results);
  }
}
