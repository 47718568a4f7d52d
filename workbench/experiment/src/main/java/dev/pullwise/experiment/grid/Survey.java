package dev.pullwise.experiment.grid;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;

/**
 * What all points of an experiment have in common, so that their files line up.
 *
 * @param fingerprint equal for experiments that give the same results
 */
public record Survey(
    String fingerprint,
    List<NamedMeasure> measures,
    boolean listsSensors,
    boolean pushes,
    boolean losesQueries,
    List<String> variables) {

  /** Takes the points one by one, in their order, and keeps none of them. */
  static final class Builder {
    private final Experiment.Kind kind;
    private final MessageDigest digest = sha256();
    private final Set<NamedMeasure> measures = new LinkedHashSet<>();
    private final Set<String> variables = new LinkedHashSet<>();
    private boolean listsSensors;
    private boolean pushes;
    private boolean losesQueries;
    private int added;

    Builder(Experiment.Kind kind) {
      this.kind = kind;
    }

    /** The index of the point that {@link #add} expects. */
    int next() {
      return added;
    }

    void add(GridPoint point, Scenario scenario) {
      List<PolicyKind> policies = point.policies(scenario);
      digest.update(
          (kind + scenario.origin().filled().identity() + point.varied() + policies)
              .getBytes(UTF_8));
      measures.addAll(scenario.measures());
      variables.addAll(scenario.variableNames());
      listsSensors |= scenario.listsSensors();
      pushes |= policies.stream().anyMatch(PolicyKind::pushes);
      losesQueries |= scenario.sensors().stream().anyMatch(sensor -> sensor.queryLoss() > 0);
      added++;
    }

    Survey build() {
      return new Survey(
          HexFormat.of().formatHex(digest.digest()),
          Measures.inOrder(measures),
          listsSensors,
          pushes,
          losesQueries,
          List.copyOf(variables));
    }

    private static MessageDigest sha256() {
      try {
        return MessageDigest.getInstance("SHA-256");
      } catch (NoSuchAlgorithmException e) {
        throw new IllegalStateException(e);
      }
    }
  }
}
