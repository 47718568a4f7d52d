package dev.pullwise.experiment.engine;

import static java.util.stream.Collectors.joining;

import dev.pullwise.node.metrics.Count;
import dev.pullwise.proto.Counted;
import dev.pullwise.proto.Role;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;

/** What the processes counted in one run, summed over them. */
public final class Counts {
  private final Map<Count, Long> totals = new EnumMap<>(Count.class);

  /** Takes a role's word only for the counts that it keeps. */
  public void add(Role role, List<Counted> reported) {
    for (Count count : Count.keptBy(role)) {
      reported.stream()
          .filter(counted -> counted.getName().equals(count.key()))
          .forEach(counted -> add(count, counted.getValue()));
    }
  }

  public void add(Count count, long amount) {
    totals.merge(count, amount, Long::sum);
  }

  public long get(Count count) {
    return totals.getOrDefault(count, 0L);
  }

  /** Fails the run unless every message that one process wrote is accounted for by the next. */
  public void audit() {
    expect(Count.QUERIES_SENT, Count.QUERIES_FORWARDED);
    expect(Count.QUERIES_FORWARDED, Count.QUERIES_RECEIVED);
    expect(Count.QUERIES_RECEIVED, Count.UPDATES_SENT);
    expect(Count.UPDATES_SENT, Count.UPDATES_CARRIED);
    expect(
        Count.UPDATES_CARRIED,
        Count.UPDATES_DROPPED,
        Count.UPDATES_FORWARDED,
        Count.UPDATES_LEFT_IN_FLIGHT);
    expect(Count.UPDATES_FORWARDED, Count.UPDATES_DELIVERED);
    expect(Count.FRAMES_SENT, Count.FRAMES_RECEIVED);
    expect(Count.BYTES_SENT, Count.BYTES_RECEIVED);
  }

  private void expect(Count whole, Count... parts) {
    long sum = Arrays.stream(parts).mapToLong(this::get).sum();
    if (get(whole) != sum) {
      throw new RunFailure(
          "The counts don't add up: "
              + whole.key()
              + " is "
              + get(whole)
              + ", but "
              + Arrays.stream(parts).map(Count::key).collect(joining(" + "))
              + " is "
              + sum
              + ". An agent lost messages or miscounts, so the run's results were not kept.");
    }
  }
}
