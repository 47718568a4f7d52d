package dev.pullwise.experiment.store;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.toMap;

import dev.pullwise.experiment.engine.Counts;
import dev.pullwise.experiment.engine.TracedSlot;
import dev.pullwise.experiment.grid.Survey;
import dev.pullwise.experiment.grid.Varied;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.files.Csv;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.Count;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.DoubleFunction;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The CSV files of one grid point. Every row starts with the policy and the varied keys, and has a
 * column for each measure of the experiment.
 */
record Tables(Survey survey, Map<String, Object> varied) {
  static final String REPLICATIONS = "replications.csv";
  static final String SENSORS = "sensors.csv";
  static final String TRACE = "trace.csv";

  /** One column: its name, and its cell in a row. */
  private record Cell<T>(String name, Function<T, Object> of) {}

  /** One replication of a run. */
  private record Replication(MeasuredRun run, int index, Map<NamedMeasure, double[]> samples) {
    long sum(int[] perLink) {
      int sensors = perLink.length / run.replications();
      return run.plan()
          .scenario()
          .roster()
          .messages(perLink, index * sensors, (index + 1) * sensors);
    }

    boolean pushes() {
      return run.plan().kind().pushes();
    }

    Tally tally() {
      return run.outcome().result().tally();
    }
  }

  WholeFile.Content replications(List<MeasuredRun> runs) {
    Function<NamedMeasure, Cell<Replication>> mean =
        measure ->
            new Cell<>(
                measure.key(),
                row -> Csv.figure(requireNonNull(row.samples().get(measure))[row.index()]));
    List<Cell<Replication>> cells =
        new ArrayList<>(List.of(new Cell<>("replication", Replication::index)));
    measures(false).map(mean).forEach(cells::add);
    cells.add(
        new Cell<>(
            Count.QUERIES_SENT.key(), row -> row.pushes() ? 0 : row.sum(row.tally().queries)));
    if (survey.pushes()) {
      cells.add(
          new Cell<>(
              Count.UPDATES_PUSHED.key(), row -> row.pushes() ? row.sum(row.tally().queries) : 0));
    }
    cells.add(new Cell<>(Count.UPDATES_DELIVERED.key(), row -> row.sum(row.tally().delivered)));
    cells.add(
        new Cell<>("spent", row -> row.run().costOf(row.index(), row.index() + 1).toPlainString()));
    measures(true).map(mean).forEach(cells::add);

    return out -> {
      out.write(header(cells));
      for (MeasuredRun run : runs) {
        String start = start(run.plan().name());
        Map<NamedMeasure, double[]> samples =
            survey.measures().stream().collect(toMap(measure -> measure, run::samples));

        for (int index = 0; index < run.replications(); index++) {
          out.write(row(start, cells, new Replication(run, index, samples)));
        }
      }
    };
  }

  WholeFile.Content sensors(List<RunResult> results) {
    List<Cell<RunResult.SensorResult>> cells =
        new ArrayList<>(
            List.of(
                new Cell<>("sensor", sensor -> Csv.cells(List.of(sensor.name()))),
                new Cell<>("weight", RunResult.SensorResult::weight)));
    survey
        .measures()
        .forEach(
            measure ->
                cells.add(
                    new Cell<>(
                        measure.key(), sensor -> Csv.figure(sensor.measured(measure).mean()))));

    new Counts()
        .messages(false).keySet().stream()
            .filter(this::hasColumn)
            .forEach(
                key ->
                    cells.add(new Cell<>(key, sensor -> sensor.messages().getOrDefault(key, 0L))));
    cells.add(new Cell<>("spent", RunResult.SensorResult::spent));
    return out -> {
      out.write(header(cells));
      for (RunResult result : results) {
        String start = start(result.policy());
        for (RunResult.SensorResult sensor :
            requireNonNullElse(result.sensors(), List.<RunResult.SensorResult>of())) {
          out.write(row(start, cells, sensor));
        }
      }
    };
  }

  String traceHeader(Plan plan) {
    return header(traceCells(plan));
  }

  Consumer<TracedSlot> traceTo(WholeFile file, Plan plan) {
    List<Cell<TracedSlot>> cells = traceCells(plan);
    String start = start(plan.name());
    return slot -> file.append(out -> out.write(row(start, cells, slot)));
  }

  private List<Cell<TracedSlot>> traceCells(Plan plan) {
    Roster roster = plan.scenario().roster();
    // Few figures recur over and over, and printing one is slow.
    Map<Double, String> printed = new HashMap<>();
    DoubleFunction<Object> figure =
        number ->
            printed.size() < 100_000
                ? printed.computeIfAbsent(number, Csv::figure)
                : Csv.figure(number);
    Function<NamedMeasure, Cell<TracedSlot>> score =
        column -> {
          // A measure of the same name may have another formula at another point of a sweep.
          List<NamedMeasure> own = plan.scenario().measures();
          NamedMeasure measure = own.contains(column) ? own.get(own.indexOf(column)) : column;
          boolean absent = !own.contains(column) && !Measures.BUILT_IN.contains(column);
          return new Cell<>(
              measure.key(),
              slot ->
                  absent
                      ? ""
                      : figure.apply(
                          slot.score(
                              measure,
                              plan.models().get(roster.groupOf(slot.link() % roster.sensors())))));
        };
    List<Cell<TracedSlot>> cells =
        new ArrayList<>(List.of(new Cell<>("replication", slot -> slot.link() / roster.sensors())));
    if (survey.listsSensors()) {
      List<String> names =
          IntStream.range(0, roster.sensors())
              .mapToObj(sensor -> Csv.cells(List.of(roster.nameOf(sensor))))
              .toList();
      cells.add(new Cell<>("sensor", slot -> names.get(slot.link() % names.size())));
    }
    cells.addAll(
        List.of(
            new Cell<>("slot", TracedSlot::slot),
            new Cell<>(
                "true_level",
                slot -> slot.trueLevel() == TracedSlot.UNKNOWN ? "" : slot.trueLevel()),
            new Cell<>("pulled", slot -> slot.paid() && !plan.kind().pushes() ? 1 : 0),
            new Cell<>("dropped", slot -> slot.dropped() ? 1 : 0),
            new Cell<>("delay_slots", TracedSlot::delaySlots),
            new Cell<>("delivered", TracedSlot::delivered),
            new Cell<>("age", TracedSlot::age),
            new Cell<>("level", TracedSlot::heldLevel)));
    for (String name : survey.variables()) {
      List<StateSpace> states = plan.scenario().states();
      int[] places =
          states.stream().mapToInt(space -> space.variables().names().indexOf(name)).toArray();
      cells.add(
          new Cell<>(
              name,
              slot -> {
                int group = roster.groupOf(slot.link() % roster.sensors());
                return places[group] < 0
                    ? ""
                    : states.get(group).value(slot.state(), places[group]);
              }));
    }
    // A slot's age and its query have their columns above.
    measures(false)
        .filter(measure -> measure != Measure.AGE && measure != Measure.QUERY_RATE)
        .map(score)
        .forEach(cells::add);
    if (survey.pushes()) {
      cells.add(new Cell<>("pushed", slot -> slot.paid() && plan.kind().pushes() ? 1 : 0));
    }
    if (measures(true).findAny().isPresent()) {
      cells.add(
          new Cell<>(
              "true_reading",
              slot -> slot.judged() == null ? "" : figure.apply(slot.judged().trueReading())));
      cells.add(
          new Cell<>(
              "reading",
              slot -> slot.judged() == null ? "" : figure.apply(slot.judged().heldReading())));
      measures(true).filter(measure -> !measure.needsEstimate()).map(score).forEach(cells::add);
    }
    if (measures(true).anyMatch(NamedMeasure::needsEstimate)) {
      cells.add(
          new Cell<>(
              "estimate",
              slot -> slot.judged() == null ? "" : Csv.figure(slot.judged().estimate())));
    }
    return cells;
  }

  /** A resumed sweep's rows join those of earlier releases, so a column comes with its feature. */
  private boolean hasColumn(String count) {
    boolean ofPush =
        List.of(Count.UPDATES_PUSHED.key(), Count.ACKS_SENT.key(), Count.ACKS_DROPPED.key())
            .contains(count);
    boolean ofQueryLoss =
        List.of(Count.QUERIES_DROPPED.key(), Count.ACKS_DROPPED.key()).contains(count);
    return (survey.pushes() || !ofPush) && (survey.losesQueries() || !ofQueryLoss);
  }

  private Stream<NamedMeasure> measures(boolean ofTruth) {
    return survey.measures().stream().filter(measure -> measure.needsTruth() == ofTruth);
  }

  private <T> String header(List<Cell<T>> cells) {
    return Csv.cells(
            Stream.of(Stream.of("policy"), varied.keySet().stream(), cells.stream().map(Cell::name))
                .flatMap(names -> names)
                .toList())
        + "\n";
  }

  private String start(String policy) {
    return Csv.cells(
        Stream.concat(Stream.of(policy), varied.values().stream().map(Varied::text)).toList());
  }

  private static <T> String row(String start, List<Cell<T>> cells, T item) {
    var row = new StringBuilder(160).append(start);
    for (Cell<T> cell : cells) {
      row.append(',').append(cell.of().apply(item));
    }
    return row.append('\n').toString();
  }
}
