package dev.pullwise.node.metrics;

import static java.util.Objects.requireNonNull;

import dev.pullwise.proto.Counted;
import io.micrometer.core.instrument.Counter;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** A process's counts. They only grow; a run's own are the growth since it started. */
public final class Counters {
  private final Map<Count, Counter> counters = new EnumMap<>(Count.class);
  private final Map<Count, Double> atStart = new EnumMap<>(Count.class);

  public Counters(Metrics metrics, List<Count> kept) {
    for (Count count : kept) {
      counters.put(
          count,
          Counter.builder("pullwise." + count.key())
              .description(count.help)
              .register(metrics.registry));
    }
  }

  public void add(Count count, long amount) {
    if (amount != 0) {
      requireNonNull(counters.get(count)).increment((double) amount);
    }
  }

  /** Brings the run's count up to a total that is kept elsewhere. */
  public void raiseTo(Count count, long totalOfRun) {
    add(count, totalOfRun - ofRun(count));
  }

  public void startRun() {
    counters.forEach((count, counter) -> atStart.put(count, counter.count()));
  }

  public List<Counted> ofRun() {
    return counters.keySet().stream()
        .map(count -> Counted.newBuilder().setName(count.key()).setValue(ofRun(count)).build())
        .toList();
  }

  private long ofRun(Count count) {
    return (long) (requireNonNull(counters.get(count)).count() - atStart.getOrDefault(count, 0.0));
  }
}
