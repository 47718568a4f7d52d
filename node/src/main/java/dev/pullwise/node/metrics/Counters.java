package dev.pullwise.node.metrics;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.proto.Counted;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;

/** A process's counts. They only grow; a run's own are the growth since it started. */
public final class Counters {
  private final Map<Count, AtomicLong> counters = new EnumMap<>(Count.class);
  private final Map<Count, Long> atStart = new EnumMap<>(Count.class);

  public Counters(Metrics metrics, List<Count> kept) {
    for (Count count : kept) {
      var counter = new AtomicLong();
      counters.put(count, counter);
      metrics.add("pullwise_" + count.key() + "_total", count.help, counter::doubleValue);
    }
  }

  public void add(Count count, long amount) {
    if (amount != 0) {
      requireNonNull(counters.get(count)).addAndGet(amount);
    }
  }

  /** Brings the run's count up to a total that is kept elsewhere. */
  public void raiseTo(Count count, long totalOfRun) {
    add(count, totalOfRun - ofRun(count));
  }

  /** Brings each count that a role keeps up to date. */
  public void raiseTo(Traffic traffic) {
    traffic.forEachTotal((flow, total) -> raiseTo(Count.of(flow), total));
  }

  public void startRun() {
    counters.forEach((count, counter) -> atStart.put(count, counter.get()));
  }

  public List<Counted> ofRun() {
    return counters.keySet().stream()
        .map(count -> Counted.newBuilder().setName(count.key()).setValue(ofRun(count)).build())
        .toList();
  }

  private long ofRun(Count count) {
    return requireNonNull(counters.get(count)).get() - atStart.getOrDefault(count, 0L);
  }
}
