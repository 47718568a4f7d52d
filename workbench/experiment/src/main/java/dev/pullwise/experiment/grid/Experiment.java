package dev.pullwise.experiment.grid;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.lang.ref.SoftReference;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a command sets out to run. */
public final class Experiment {
  /** The commands that write a run's folder. */
  public enum Kind {
    RUN,
    COMPARE,
    SWEEP,
    REPRODUCE;

    /** Whether the leading policy is tried against others. A grid has too many points for that. */
    public boolean isCrosschecked() {
      return this == RUN || this == COMPARE;
    }

    @JsonValue
    @Override
    public String toString() {
      return Text.word(this);
    }
  }

  /**
   * What checking the points has shown.
   *
   * @param brief whether all runs take a second or two at most
   */
  public record Checked(Set<String> warnings, boolean brief) {}

  /** A tick costs about as much as this many links in it. */
  private static final int LINKS_PER_TICK = 300;

  private static final double BRIEF_LINK_SLOTS = 1e7;
  private static final int MOST_WARNINGS = 12;

  /**
   * A larger grid's plans would crowd the heap, so its later points are solved again when they run.
   */
  private static final int MOST_PLANS_KEPT = 100;

  private final Kind kind;
  private final List<GridPoint> points;
  private final Map<Integer, SoftReference<Planner>> planners = new HashMap<>();
  private final Survey.Builder surveyed;
  private @Nullable Survey survey;

  public Experiment(Kind kind, List<GridPoint> points) {
    this.kind = kind;
    this.points = points;
    surveyed = new Survey.Builder(kind);
  }

  public Kind kind() {
    return kind;
  }

  public List<GridPoint> points() {
    return points;
  }

  /** With every policy of the point solved. */
  public Planner planner(int index) {
    SoftReference<Planner> kept = planners.get(index);
    Planner planner =
        Objects.requireNonNullElseGet(kept == null ? null : kept.get(), points.get(index)::solve);
    if (planners.size() < MOST_PLANS_KEPT) {
      planners.put(index, new SoftReference<>(planner));
    }
    return planner;
  }

  /** Solves these points, so that a mistake in the last shows before the first one runs. */
  public Checked check(List<Integer> indices) {
    Set<String> warnings = new LinkedHashSet<>();
    Set<String> idle =
        new LinkedHashSet<>(
            kind == Kind.SWEEP && !indices.isEmpty() ? points.get(0).varied().keySet() : Set.of());
    double work = 0;
    for (int index : indices) {
      Planner planner = planner(index);
      Scenario scenario = planner.scenario();
      // Reading a scenario is most of a small point's cost, so this reading serves the survey too.
      if (index == surveyed.next()) {
        surveyed.add(points.get(index), scenario);
      }
      List<PolicyKind> policies = points.get(index).policies(scenario);
      for (PolicyKind policy : policies) {
        planner.plan(policy).warnings().stream()
            .filter(warning -> warnings.size() < MOST_WARNINGS)
            .forEach(warnings::add);
        work +=
            (double) scenario.slots()
                * ((double) scenario.replications() * scenario.roster().sensors() + LINKS_PER_TICK)
                * (policy == PolicyKind.ADAPTIVE ? 10 : 1);
      }
      warnings.addAll(points.get(index).leftOut(scenario));
      warnings.addAll(kind == Kind.RUN ? UnusedKeys.set(scenario) : List.of());
      idle.removeIf(key -> UnusedKeys.matters(key, scenario, policies));
    }
    idle.forEach(
        key ->
            warnings.add(
                key
                    + " is varied, but it has no effect on the policies that run, so their results"
                    + " will not differ. Check --policies and policy.kind."));
    return new Checked(warnings, work < BRIEF_LINK_SLOTS);
  }

  /** The runs at these points: one for each policy. */
  public int runs(List<Integer> indices) {
    return indices.stream().mapToInt(index -> points.get(index).runs()).sum();
  }

  public Survey survey() {
    if (survey == null) {
      for (int index = surveyed.next(); index < points.size(); index++) {
        GridPoint point = points.get(index);
        surveyed.add(
            point, planners.containsKey(index) ? planner(index).scenario() : point.scenario());
      }
      survey = surveyed.build();
    }
    return survey;
  }
}
