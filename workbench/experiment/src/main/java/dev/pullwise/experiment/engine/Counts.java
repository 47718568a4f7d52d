package dev.pullwise.experiment.engine;

import static java.util.stream.Collectors.joining;

import dev.pullwise.files.Text;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Tally;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.proto.Counted;
import dev.pullwise.proto.Role;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/** What the processes counted in one run, summed over them. */
public final class Counts {
  /** The counts that a result gives, in its order. */
  public static final List<Count> MESSAGES =
      List.of(
          Count.QUERIES_SENT,
          Count.QUERIES_RECEIVED,
          Count.UPDATES_SENT,
          Count.UPDATES_DROPPED,
          Count.UPDATES_DELIVERED,
          Count.UPDATES_LEFT_IN_FLIGHT,
          Count.UPDATES_STALE,
          Count.UPDATES_LATE);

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

  /**
   * Each sensor's own messages, audited from end to end. Empty for a lone sensor.
   *
   * @param counted what the roles counted for each sensor, beside the actuation agent's tally
   */
  public static List<Counts> bySensor(Roster roster, Tally tally, Map<String, double[]> counted) {
    if (roster.sensors() == 1) {
      return List.of();
    }
    Map<String, double[]> all = new HashMap<>(counted);
    all.put(Count.QUERIES_SENT.key(), roster.bySensor(tally.queries));
    all.put(Count.UPDATES_DELIVERED.key(), roster.bySensor(tally.delivered));
    // The channel has checked that each query got its own update.
    all.put(
        Count.UPDATES_SENT.key(), all.getOrDefault(Count.QUERIES_RECEIVED.key(), new double[0]));
    Map<Count, double[]> columns = new EnumMap<>(Count.class);
    MESSAGES.stream()
        .filter(count -> all.containsKey(count.key()))
        .forEach(
            count -> columns.put(count, Arrays.copyOf(all.get(count.key()), roster.sensors())));
    return IntStream.range(0, roster.sensors())
        .mapToObj(
            sensor -> {
              var counts = new Counts();
              columns.forEach((count, column) -> counts.add(count, (long) column[sensor]));
              try {
                counts.expect(Count.QUERIES_SENT, Count.QUERIES_RECEIVED);
                counts.expect(
                    Count.UPDATES_SENT,
                    Count.UPDATES_DROPPED,
                    Count.UPDATES_DELIVERED,
                    Count.UPDATES_LEFT_IN_FLIGHT);
              } catch (RunFailure e) {
                throw new RunFailure(
                    e.getMessage()
                        + " This is at the sensor "
                        + Text.quote(roster.nameOf(sensor))
                        + ".");
              }
              return counts;
            })
        .toList();
  }

  /** By the names in {@code summary.json}. A sensor's own has no count of late updates. */
  public Map<String, Long> messages(boolean withLate) {
    Map<String, Long> messages = new LinkedHashMap<>();
    MESSAGES.stream()
        .filter(count -> withLate || count != Count.UPDATES_LATE)
        .forEach(count -> messages.put(count.key(), get(count)));
    return messages;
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
