package dev.pullwise.experiment.store;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.engine.TracedSlot;
import dev.pullwise.experiment.grid.Survey;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Spending;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.measure.DefinedMeasure;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A measure that no other file knows shows wherever a built-in one does. */
class OwnMeasureTest {
  /** A timer that asks in every 4th slot, and loses nothing, passes through the ages 1 to 4. */
  private static final String TIMER =
      "slots: 408, warm_up: 8, replications: 2, channel: {loss: 0}, truth: {}, policy: {period: 4}";

  private static final NamedMeasure FRESH =
      new DefinedMeasure(
          "fresh",
          "Fresh",
          "the share of slots at age 1 or 2",
          Measure.Needs.NOTHING,
          Set.of(DefinedMeasure.Trait.MORE_IS_BETTER),
          slot -> slot.age() <= 2 ? 1 : 0);

  @TempDir Path folder;

  private final List<TracedSlot> traced = new ArrayList<>();
  private final List<Engine.Progress> progress = new ArrayList<>();

  private MeasuredRun run(PolicyKind kind, double rate) {
    Scenario read = Scenarios.file(folder, TIMER).read(List.of());
    Scenario scenario =
        new Scenario(
            read.slots(),
            read.replications(),
            read.seed(),
            read.slotDuration(),
            read.warmUp(),
            read.entries(),
            read.listsSensors(),
            read.roster(),
            read.budget(),
            Stream.concat(read.measures().stream(), Stream.of(FRESH)).toList(),
            read.policy(),
            read.origin());
    Plan plan = new Planner(scenario).atRate(kind, rate);
    try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), () -> false)) {
      return new MeasuredRun(
          plan,
          engine.run(
              plan.job(new Job.Traced(1, 408), true),
              new Engine.Observer(progress::add, traced::add)),
          true);
    }
  }

  @Test
  void itIsMeasuredAndASummaryKnowsItByName() throws IOException {
    MeasuredRun run = run(PolicyKind.PERIODIC, 0.25);
    RunResult result =
        run.result(
            Map.of(), new RunResult.Comparison(null, null, null, null), Map.of(), Spending.of(run));

    RunResult stored = Json.MAPPER.readValue(Json.compact(result), RunResult.class);

    assertThat(stored.measured(FRESH).mean()).isEqualTo(0.5);
    assertThat(stored.highlights())
        .last()
        .returns("Fresh", NamedMeasure::label)
        .returns(1, NamedMeasure::direction);
    assertThat(progress.get(progress.size() - 1).means()).containsEntry(FRESH, 0.5);
  }

  @Test
  void itHasAGainInItsOwnDirection() {
    RunResult.Gain gain = run(PolicyKind.BINOMIAL, 1).gainOver(run(PolicyKind.PERIODIC, 0.25));

    assertThat(gain.in(FRESH).mean()).isEqualTo(0.5);
    assertThat(gain.percent(FRESH).mean()).isEqualTo(100);
  }

  @Test
  void itHasAColumnInEachFile() throws IOException {
    MeasuredRun run = run(PolicyKind.PERIODIC, 0.25);
    var tables =
        new Tables(
            new Survey("", run.plan().scenario().measures(), false, false, false, List.of()),
            Map.of());
    Path replications = folder.resolve(Tables.REPLICATIONS);
    Path trace = folder.resolve(Tables.TRACE);

    WholeFile.write(replications, tables.replications(List.of(run)));
    try (var file = new WholeFile(trace)) {
      file.append(out -> out.write(tables.traceHeader(run.plan())));
      traced.forEach(tables.traceTo(file, run.plan()));
      file.commit();
    }

    assertThat(freshIn(replications)).containsExactly(0.5, 0.5);
    assertThat(freshIn(trace).subList(8, 408))
        .containsOnly(0.0, 1.0)
        .filteredOn(fresh -> fresh == 1)
        .hasSize(200);
  }

  private static List<Double> freshIn(Path csv) throws IOException {
    List<List<String>> rows =
        Files.readAllLines(csv).stream().map(row -> List.of(row.split(",", -1))).toList();
    return rows.stream()
        .skip(1)
        .map(row -> Double.valueOf(row.get(rows.get(0).indexOf("fresh"))))
        .toList();
  }
}
