package dev.pullwise.model.rank;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Scheduler;
import java.util.Arrays;
import java.util.OptionalInt;
import java.util.stream.IntStream;

/**
 * Asks the links of the highest rank, for as long as they are worth the price and fit the pace, the
 * cap and the allowance. A shared link's rank is the sum of its sensors'.
 */
public final class RankedScheduler implements Scheduler {
  /** Above every finite rank, with room for any age. */
  private static final double MUST_PER_SLOT = Double.MAX_VALUE / 0x1p32;

  private final Polling polling;
  private final Ranking ranking;
  private final Pace pace;
  private final Roster roster;
  private final int[] leaders;
  private final int[] groups;
  private final double[] costs;
  private final double[] surplus;

  /** The sensors that want a query, with the best at the root. */
  private final int[] heap;

  private int size;

  public RankedScheduler(Polling polling, Ranking ranking, Pace pace) {
    this.polling = polling;
    this.ranking = ranking;
    this.pace = pace;
    groups = IntStream.range(0, polling.links().sensors()).map(polling.links()::groupOf).toArray();
    costs = Arrays.stream(groups).mapToDouble(polling.rules().costs()::get).toArray();
    roster = polling.links().roster();
    leaders = IntStream.range(0, groups.length).filter(roster::leads).toArray();
    surplus = new double[groups.length];
    heap = new int[groups.length];
  }

  @Override
  public int choose(int[] chosen) {
    ranking.openSlot();
    int count = 0;
    for (int replication = 0; replication < polling.links().replications(); replication++) {
      gather(replication * groups.length, pace.price(replication));
      int first = count;
      count = take(replication, chosen, first);
      if (count - first > 1) {
        Arrays.sort(chosen, first, count);
      }
    }
    return count;
  }

  @Override
  public void hear(int link, int sampledSlot, int level, double reading) {
    ranking.hear(link, sampledSlot, level, reading);
  }

  @Override
  public OptionalInt dueIn(int link, int horizon) {
    Knowledge known = polling.known();
    int now = known.slot();
    int sensor = link % groups.length;
    double price = pace.price(link / groups.length);
    OptionalInt due =
        price == Pace.NO_PRICE
            ? OptionalInt.empty()
            : IntStream.iterate(1, ahead -> ahead <= horizon, ahead -> ahead + 1 + ahead / 50)
                .filter(
                    ahead -> {
                      known.open(now + ahead, known.hour());
                      return rank(link - sensor, sensor) >= price * costs[sensor];
                    })
                .findFirst();
    known.open(now, known.hour());
    return due;
  }

  private void gather(int firstLink, double price) {
    size = 0;
    for (int sensor : leaders) {
      double rank = rank(firstLink, sensor);
      double bar = price == Pace.NO_PRICE ? -Double.MAX_VALUE : price * costs[sensor];
      if (rank >= bar) {
        surplus[sensor] =
            rank == Ranking.MUST
                ? MUST_PER_SLOT * polling.known().age(firstLink + sensor)
                : price == Pace.NO_PRICE ? rank : rank - bar;
        heap[size++] = sensor;
      }
    }
    for (int at = size / 2 - 1; at >= 0; at--) {
      sink(at);
    }
  }

  private double rank(int firstLink, int sensor) {
    if (leaders.length == groups.length) {
      return ranking.rank(firstLink + sensor, groups[sensor]);
    }
    double sum = Ranking.NEVER;
    for (int member : roster.onLinkOf(sensor)) {
      double rank = ranking.rank(firstLink + member, groups[member]);
      sum = sum == Ranking.NEVER ? rank : rank == Ranking.NEVER ? sum : sum + rank;
    }
    return sum;
  }

  private int take(int replication, int[] chosen, int first) {
    double room = pace.room(replication);
    double spent = 0;
    int count = first;
    int queries = 0;
    while (size > 0
        && queries < polling.rules().queriesPerSlot()
        && spent + costOf(replication, heap[0]) <= room) {
      int sensor = heap[0];
      if (polling.allowance().pay(polling.links(), replication * groups.length + sensor)) {
        for (int member : roster.onLinkOf(sensor)) {
          chosen[count++] = replication * groups.length + member;
        }
        queries++;
        spent += costOf(replication, sensor);
      }
      heap[0] = heap[--size];
      sink(0);
    }
    pace.spent(replication, spent);
    return count;
  }

  /**
   * A rank is set against the usual cost, but the pace counts what this slot's query really costs.
   */
  private double costOf(int replication, int sensor) {
    return polling.known().cost(replication * groups.length + sensor, costs[sensor]);
  }

  private void sink(int from) {
    int sensor = heap[from];
    int at = from;
    for (int child = 2 * at + 1; child < size; child = 2 * at + 1) {
      child += child + 1 < size && precedes(heap[child + 1], heap[child]) ? 1 : 0;
      if (!precedes(heap[child], sensor)) {
        break;
      }
      heap[at] = heap[child];
      at = child;
    }
    heap[at] = sensor;
  }

  private boolean precedes(int one, int other) {
    return surplus[one] > surplus[other] || (surplus[one] == surplus[other] && one < other);
  }
}
