package dev.pullwise.experiment.grid;

import dev.pullwise.experiment.plan.Outside;
import dev.pullwise.experiment.policies.Capabilities;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.files.InputException;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** One scenario of an experiment, and the policies to run on it. */
public final class GridPoint {
  private final ScenarioFile file;
  private final List<Assignment> fixed;
  private final List<Assignment> varied;
  private final List<PolicyKind> policies;
  private final Map<String, String> labels;
  private List<Outside> own = List.of();

  /** With no policies, the scenario's own is run. */
  public GridPoint(
      ScenarioFile file,
      List<Assignment> fixed,
      List<Assignment> varied,
      List<PolicyKind> policies) {
    this(file, fixed, varied, policies, Map.of());
  }

  /** The labels are listed with the varied keys. */
  public GridPoint(
      ScenarioFile file,
      List<Assignment> fixed,
      List<Assignment> varied,
      List<PolicyKind> policies,
      Map<String, String> labels) {
    this.labels = labels;
    this.file = file;
    this.fixed = fixed;
    this.varied = varied;
    this.policies = policies;
  }

  /** For a point whose policies include {@link PolicyKind#OWN}. */
  public GridPoint steppedBy(List<Outside> schedules) {
    own = schedules;
    return this;
  }

  public Map<String, Object> varied() {
    Map<String, Object> values = new LinkedHashMap<>(labels);
    varied.forEach(assignment -> values.put(assignment.key(), assignment.plain()));
    return values;
  }

  Scenario scenario() {
    return placed(() -> file.read(Stream.concat(fixed.stream(), varied.stream()).toList()));
  }

  /** The scenario with nothing varied, or this point's where that is not valid on its own. */
  public Scenario base() {
    try {
      return file.read(fixed);
    } catch (InputException e) {
      return scenario();
    }
  }

  public List<PolicyKind> policies(Scenario scenario) {
    List<PolicyKind> possible =
        policies.stream()
            .filter(kind -> new Capabilities(kind).leftOutOf(scenario).isEmpty())
            .toList();
    return policies.isEmpty()
        ? List.of(scenario.policy().kind())
        : possible.isEmpty() ? policies : possible;
  }

  /** Says which of the policies that were asked for can't run here. */
  List<String> leftOut(Scenario scenario) {
    List<PolicyKind> kept = policies(scenario);
    return policies.stream()
        .filter(kind -> !kept.contains(kind))
        .flatMap(kind -> new Capabilities(kind).leftOutOf(scenario).stream())
        .toList();
  }

  int runs() {
    return Math.max(1, policies.size()) + Math.max(0, own.size() - 1);
  }

  /** Plans every policy. */
  public Planner solve() {
    Scenario scenario = scenario();
    return placed(
        () -> {
          var planner = new Planner(scenario, own);
          policies(scenario).forEach(planner::plan);
          return planner;
        });
  }

  private <T> T placed(Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException e) {
      throw varied.isEmpty()
          ? e
          : new InputException(
              e.getMessage() + " This is at the grid point " + Varied.label(varied()) + ".");
    }
  }
}
