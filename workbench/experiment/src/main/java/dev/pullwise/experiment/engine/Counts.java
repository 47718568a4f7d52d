package dev.pullwise.experiment.engine;

import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.plan.Job;
import dev.pullwise.files.Text;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Tally;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.proto.Counted;
import dev.pullwise.proto.Role;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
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
          Count.UPDATES_LATE,
          Count.UPDATES_PUSHED,
          Count.ACKS_SENT,
          Count.QUERIES_DROPPED,
          Count.ACKS_DROPPED);

  /** One count, and the counts at the next hop that must add up to it. */
  private record Rule(Count whole, List<Count> parts) {
    static Rule of(Count whole, Count... parts) {
      return new Rule(whole, List.of(parts));
    }
  }

  private static final List<Rule> EVERY_HOP =
      List.of(
          Rule.of(Count.QUERIES_SENT, Count.QUERIES_DROPPED, Count.QUERIES_FORWARDED),
          Rule.of(Count.QUERIES_FORWARDED, Count.QUERIES_RECEIVED),
          Rule.of(Count.UPDATES_SENT, Count.QUERIES_RECEIVED, Count.UPDATES_PUSHED),
          Rule.of(Count.UPDATES_PUSHED, Count.PUSHES_PAID),
          Rule.of(Count.UPDATES_SENT, Count.UPDATES_CARRIED),
          Rule.of(
              Count.UPDATES_CARRIED,
              Count.UPDATES_DROPPED,
              Count.UPDATES_FORWARDED,
              Count.UPDATES_LEFT_IN_FLIGHT),
          Rule.of(Count.UPDATES_FORWARDED, Count.UPDATES_DELIVERED),
          Rule.of(Count.ACKS_SENT, Count.ACKS_DROPPED, Count.ACKS_FORWARDED),
          Rule.of(Count.ACKS_FORWARDED, Count.ACKS_RECEIVED),
          Rule.of(Count.FRAMES_SENT, Count.FRAMES_RECEIVED),
          Rule.of(Count.BYTES_SENT, Count.BYTES_RECEIVED));

  private static final List<Rule> END_TO_END =
      List.of(
          Rule.of(Count.QUERIES_SENT, Count.QUERIES_DROPPED, Count.QUERIES_RECEIVED),
          Rule.of(Count.UPDATES_SENT, Count.QUERIES_RECEIVED, Count.UPDATES_PUSHED),
          Rule.of(Count.UPDATES_PUSHED, Count.PUSHES_PAID),
          Rule.of(
              Count.UPDATES_SENT,
              Count.UPDATES_DROPPED,
              Count.UPDATES_DELIVERED,
              Count.UPDATES_LEFT_IN_FLIGHT));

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

  /** The messages that count against the budget. */
  public long paid() {
    return get(Count.QUERIES_SENT) + get(Count.PUSHES_PAID);
  }

  /**
   * Each sensor's own messages, audited from end to end. Empty for a lone sensor.
   *
   * @param counted what the roles counted for each sensor
   */
  public static List<Counts> bySensor(Job job, Tally tally, Map<String, double[]> counted) {
    Roster roster = job.roster();
    if (roster.sensors() == 1) {
      return List.of();
    }
    Map<Count, double[]> columns = new EnumMap<>(Count.class);
    Count.ofTheModel().stream()
        .filter(count -> counted.containsKey(count.key()))
        .forEach(
            count -> columns.put(count, Arrays.copyOf(counted.get(count.key()), roster.sensors())));
    fillInForOlderAgents(columns, job, tally);
    return IntStream.range(0, roster.sensors())
        .mapToObj(
            sensor -> {
              var counts = new Counts();
              columns.forEach((count, column) -> counts.add(count, (long) column[sensor]));
              counts.audit(
                  END_TO_END,
                  () -> " This is at the sensor " + Text.quote(roster.nameOf(sensor)) + ".");
              return counts;
            })
        .toList();
  }

  /** An agent need not report a column that follows from its others, and those of 0.3.0 don't. */
  private static void fillInForOlderAgents(Map<Count, double[]> columns, Job job, Tally tally) {
    Roster roster = job.roster();
    boolean pulled = job.pushes().isEmpty();
    columns.putIfAbsent(
        pulled ? Count.QUERIES_SENT : Count.PUSHES_PAID, roster.bySensor(tally.queries));
    columns.putIfAbsent(Count.UPDATES_DELIVERED, roster.bySensor(tally.delivered));
    if (job.pushes().stream().anyMatch(orders -> orders.rule().acknowledged())) {
      columns.putIfAbsent(Count.ACKS_SENT, roster.bySensor(tally.delivered));
    }
    // The channel has checked that each query got its own update.
    columns.putIfAbsent(
        Count.UPDATES_SENT,
        columns.getOrDefault(
            pulled ? Count.QUERIES_RECEIVED : Count.UPDATES_PUSHED, new double[roster.sensors()]));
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
    audit(EVERY_HOP, () -> "");
  }

  private void audit(List<Rule> rules, Supplier<String> where) {
    for (Rule rule : rules) {
      long sum = rule.parts().stream().mapToLong(this::get).sum();
      if (get(rule.whole()) != sum) {
        throw new RunFailure(
            "The counts don't add up: "
                + rule.whole().key()
                + " is "
                + get(rule.whole())
                + ", but "
                + rule.parts().stream().map(Count::key).collect(joining(" + "))
                + " is "
                + sum
                + ". An agent lost messages or miscounts, so the run's results were not kept."
                + where.get());
      }
    }
  }
}
