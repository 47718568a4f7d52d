package dev.pullwise.model.link;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.schedule.SpendingRules;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.List;
import org.apiguardian.api.API;

/**
 * What links have scored and spent so far. The arrays are live, since a run adds to them in every
 * slot.
 */
public final class Tally {
  /** Ages from this one on share the last bin of {@link #ageCounts}. */
  public static final int AGE_BINS = 1025;

  private static final int CHECKPOINTS = 200;

  public final double[] goeSum;
  public final double[] ngoeSum;
  public final long[] ageSum;

  /** The messages that were paid for: queries, or under push the updates that were sent. */
  public final int[] queries;

  public final int[] delivered;
  public final int[] stale;

  /** Slots of all links that ended at each age, at {@code age - 1}. */
  public final long[] ageCounts = new long[AGE_BINS];

  /** Queries of all links between one checkpoint and the next. */
  public final long[] spending = new long[CHECKPOINTS];

  /** In a fleet, or where costs vary: what those of {@link #spending} cost. */
  public final double[] fleetCost = new double[CHECKPOINTS];

  /** In a fleet: the most queries that one replication sent in one slot. */
  public int mostInASlot;

  /**
   * Where costs vary from slot to slot: what each link has spent, in billionths. Otherwise it is
   * empty.
   */
  @API(status = INTERNAL)
  public final double[] billionths;

  public Tally(int links) {
    this(links, false);
  }

  @API(status = INTERNAL)
  public Tally(int links, boolean costsVary) {
    billionths = new double[costsVary ? links : 0];
    stale = new int[links];
    goeSum = new double[links];
    ngoeSum = new double[links];
    ageSum = new long[links];
    queries = new int[links];
    delivered = new int[links];
  }

  /** The slots between two checkpoints of {@link #spending}, in a run planned to be this long. */
  public static int checkpointSlots(int slots) {
    return (slots - 1) / CHECKPOINTS + 1;
  }

  /** Puts the tallies of consecutive groups of links together. */
  public static Tally join(List<Tally> groups) {
    var all =
        new Tally(
            groups.stream().mapToInt(Tally::links).sum(),
            groups.stream().anyMatch(Tally::costsVary));
    int first = 0;
    for (Tally group : groups) {
      System.arraycopy(group.goeSum, 0, all.goeSum, first, group.links());
      System.arraycopy(group.ngoeSum, 0, all.ngoeSum, first, group.links());
      System.arraycopy(group.ageSum, 0, all.ageSum, first, group.links());
      System.arraycopy(group.queries, 0, all.queries, first, group.links());
      System.arraycopy(group.delivered, 0, all.delivered, first, group.links());
      System.arraycopy(group.stale, 0, all.stale, first, group.links());
      if (group.costsVary()) {
        System.arraycopy(group.billionths, 0, all.billionths, first, group.links());
      }
      all.mostInASlot = Math.max(all.mostInASlot, group.mostInASlot);
      Arrays.setAll(all.fleetCost, bin -> all.fleetCost[bin] + group.fleetCost[bin]);
      Arrays.setAll(all.ageCounts, bin -> all.ageCounts[bin] + group.ageCounts[bin]);
      Arrays.setAll(all.spending, bin -> all.spending[bin] + group.spending[bin]);
      first += group.links();
    }
    return all;
  }

  public int links() {
    return queries.length;
  }

  @API(status = INTERNAL)
  public boolean costsVary() {
    return billionths.length > 0;
  }

  /** The exact cost of what a stretch of links has sent. */
  @API(status = INTERNAL)
  public BigDecimal costOf(SpendingRules rules, Roster roster, int fromLink, int toLink) {
    return costsVary()
        ? new BigDecimal(Arrays.stream(billionths, fromLink, toLink).sum())
            .movePointLeft(9)
            .stripTrailingZeros()
        : rules.costOf(roster, queries, fromLink, toLink);
  }

  public double goeTotal() {
    return Arrays.stream(goeSum).sum();
  }

  public double ageTotal() {
    return Arrays.stream(ageSum).asDoubleStream().sum();
  }

  public long queriesTotal() {
    return Arrays.stream(queries).asLongStream().sum();
  }
}
