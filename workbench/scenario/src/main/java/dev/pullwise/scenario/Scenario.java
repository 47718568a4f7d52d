package dev.pullwise.scenario;

import dev.pullwise.model.Budget;
import dev.pullwise.model.Formula;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Source;
import dev.pullwise.model.Table;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One experiment's settings, read and checked.
 *
 * @param slotDuration zero for virtual time
 * @param edges the readings that part the levels, in the sensor's own units; empty if unknown
 * @param hard whether the budget binds each replication, and not just the long-run mean
 */
public record Scenario(
    int slots,
    int replications,
    long seed,
    Duration slotDuration,
    Source source,
    List<Double> edges,
    @Nullable Recording replay,
    Loss loss,
    Delay delay,
    Scoring goe,
    Budget budget,
    boolean hard,
    Choice policy,
    Origin origin) {
  /** The {@code goe} section. A null maxAge stands for {@code auto}. */
  public record Scoring(Formula formula, @Nullable Integer maxAge, Scored scored) {}

  /** The {@code policy} section. It serves every kind, since a comparison runs several. */
  public record Choice(
      PolicyKind kind,
      Objective maximize,
      @Nullable Double rate,
      @Nullable Table table,
      double eta,
      double discount) {}

  /** What the solvers' model leaves out of this scenario. */
  public List<String> unmodelled() {
    List<String> features = new ArrayList<>();
    if (replay != null) {
      features.add("replayed source");
    }
    if (!(loss instanceof Loss.Independent)) {
      features.add(loss instanceof Loss.Replayed ? "replayed loss" : "bursty loss");
    }
    if (delay.maxSlots() > 0) {
      features.add("delay");
    }
    return features;
  }
}
