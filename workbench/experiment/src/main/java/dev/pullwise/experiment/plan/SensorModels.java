package dev.pullwise.experiment.plan;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Problem;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.solver.AutoMaxAge;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;

/** A scenario's sensors as the solvers see them, with each max_age settled. */
final class SensorModels {
  final List<SensorModel> all;
  final List<String> notes = new ArrayList<>();

  private final Scenario scenario;

  SensorModels(Scenario scenario) {
    this.scenario = scenario;
    notes.addAll(scenario.origin().notes());
    // Each sensor's scores are worked out here first, so that a formula that fails names its
    // sensor.
    scenario.entries().stream()
        .filter(entry -> scenario.listsSensors())
        .forEach(entry -> entry.origin().blaming(() -> entry.sensor().problem(0).scores()));
    List<SensorModel> given = SensorModel.of(scenario.sensors(), scenario.policy().aim());
    all =
        IntStream.range(0, given.size())
            .mapToObj(
                group ->
                    scenario
                        .entries()
                        .get(group)
                        .origin()
                        .blaming(() -> settled(group, given.get(group))))
            .toList();
  }

  /**
   * Whether it is the paper's problem: one sensor behind independent loss, and GoE or NGoE to
   * maximize.
   */
  boolean isPlain(SensorModel model) {
    return !scenario.isFleet()
        && !model.link().needsWait()
        && !scenario.policy().aim().needsTruth();
  }

  Objective objective() {
    return scenario.policy().aim().objective();
  }

  /** Refuses a sensor that no table serves, by name. */
  void checkSolvable() {
    for (int group = 0; group < all.size(); group++) {
      Problem problem = all.get(group).sensor().problem(0);
      scenario
          .entries()
          .get(group)
          .origin()
          .blaming(
              () -> {
                LinkSolver.checkSolvable(problem, objective());
                return problem;
              });
    }
  }

  private SensorModel settled(int group, SensorModel model) {
    if (!scenario.entries().get(group).autoMaxAge()) {
      return model;
    }
    if (model.link().meanLoss() == 1) {
      throw new ModelException(
          "goe.max_age",
          "goe.max_age is auto, which needs solving, but channel.loss is 1 and no update ever"
              + " arrives. Write a loss under 1, or a number for max_age.");
    }
    AutoMaxAge auto =
        isPlain(model)
            ? AutoMaxAge.find(model.sensor().problem(scenario.budget().perSlot()), objective())
            : model.autoMaxAge(scenario.evenRate(), scenario.isFleet());
    if (!auto.settled() && isPlain(model)) {
      notes.add(
          "goe.max_age: auto stopped at its limit of "
              + auto.maxAge()
              + ", where the optimum still moves a little. Write a number to choose another.");
    }
    List<WaitTable> tables = scenario.policy().tables();
    return model.withMaxAge(
        Math.max(auto.maxAge(), tables.isEmpty() ? 1 : tables.get(group).first().maxAge()));
  }
}
