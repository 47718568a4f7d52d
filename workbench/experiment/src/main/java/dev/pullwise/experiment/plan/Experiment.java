package dev.pullwise.experiment.plan;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.PolicyKind;
import dev.pullwise.scenario.Scenario;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** What a command sets out to run. */
public record Experiment(Kind kind, List<GridPoint> points) {
  /** The commands that write a run's folder. */
  public enum Kind {
    RUN,
    COMPARE,
    SWEEP,
    REPRODUCE;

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

  /** Solves these points, so that a mistake in the last shows before the first one runs. */
  public Checked check(List<Integer> indices) {
    Set<String> warnings = new LinkedHashSet<>();

    double work = 0;
    for (int index : indices) {
      Planner planner = points.get(index).planner();
      Scenario scenario = planner.scenario();
      List<PolicyKind> policies = points.get(index).policies(scenario);
      for (PolicyKind policy : policies) {
        planner.plan(policy).warnings().stream()
            .filter(warning -> warnings.size() < MOST_WARNINGS)
            .forEach(warnings::add);
        work += (double) scenario.slots() * (scenario.replications() + LINKS_PER_TICK);
      }
      if (kind == Kind.RUN) {
        warnings.addAll(ignoredKeys(scenario));
      }
    }
    return new Checked(warnings, work < BRIEF_LINK_SLOTS);
  }

  /** The runs at these points: one for each policy. */
  public int runs(List<Integer> indices) {
    return indices.stream().mapToInt(index -> points.get(index).runs()).sum();
  }

  /** Warns of keys that were meant for another kind of policy than the scenario's. */
  public static List<String> ignoredKeys(Scenario scenario) {
    PolicyKind policy = scenario.policy().kind();
    return Stream.concat(
            policy.isBaseline() ? Stream.empty() : Stream.of("policy.rate", "policy.period"),
            policy == PolicyKind.TABLE
                ? Stream.empty()
                : Stream.of("policy.pull_from_age", "policy.file"))
        .filter(scenario.origin()::isSet)
        .map(key -> key + " is set, but policy.kind is " + policy + ", which ignores it.")
        .toList();
  }

  /** Equal for experiments that give the same results. */
  public String fingerprint() {
    try {
      var digest = MessageDigest.getInstance("SHA-256");
      for (GridPoint point : points) {
        Scenario scenario = point.scenario();
        digest.update(
            (kind + scenario.origin().identity() + point.varied() + point.policies(scenario))
                .getBytes(UTF_8));
      }
      return HexFormat.of().formatHex(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
