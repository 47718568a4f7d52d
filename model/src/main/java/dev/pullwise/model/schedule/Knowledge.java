package dev.pullwise.model.schedule;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.internal.variables.LinkVariables;
import java.util.Arrays;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * All that a poller knows of its links: what it holds, and when it asked. A link starts out holding
 * the lowest level, as if sampled in slot 0.
 */
public final class Knowledge {
  public static final int NO_HOUR = -1;

  private final int[] heldSlot;
  private final int[] heldLevel;
  private final double[] heldReading;
  private final int[] askedSlot;
  private final int[] queries;
  private final @Nullable LinkVariables variables;
  private final int[] firstColumns;
  private int slot;
  private int hour = NO_HOUR;

  /** Counts each link's queries into the array that it is given. */
  public Knowledge(int[] queries) {
    this(queries, null);
  }

  /** The same with the links' variables, or null for none. */
  @API(status = INTERNAL)
  public Knowledge(int[] queries, @Nullable LinkVariables variables) {
    this.variables = variables;
    firstColumns = variables == null ? new int[queries.length] : variables.firstColumns();
    this.queries = queries;
    heldSlot = new int[queries.length];
    heldLevel = new int[queries.length];
    heldReading = new double[queries.length];
    askedSlot = new int[queries.length];
    Arrays.fill(heldReading, Double.NaN);
  }

  /** Moves to a later slot. */
  public void open(int nextSlot, int hourOfDay) {
    slot = nextSlot;
    hour = hourOfDay;
  }

  public void asked(int link) {
    askedSlot[link] = slot;
    queries[link]++;
  }

  /**
   * Tells the scheduler of an update, and holds it. Returns false for one that is no newer than
   * what is held.
   */
  public boolean take(Scheduler scheduler, int link, int sampledSlot, int level, double reading) {
    if (sampledSlot <= heldSlot[link]) {
      return false;
    }
    scheduler.hear(link, sampledSlot, level, reading);
    heldSlot[link] = sampledSlot;
    heldLevel[link] = level;
    heldReading[link] = reading;
    return true;
  }

  /** Counted from 1. */
  public int slot() {
    return slot;
  }

  /** From 0 to 23, or {@link #NO_HOUR}. */
  public int hour() {
    return hour;
  }

  /** The slot in which what is held was sampled; 0 before the first update. */
  public int heldSlot(int link) {
    return heldSlot[link];
  }

  /**
   * Gives each link of a stretch its place in a table by age and then {@link #column}. The last age
   * stands for all greater ones.
   *
   * @param older 0 as the slot opens, and 1 as it ends
   */
  @API(status = INTERNAL)
  public void fillStates(int[] states, int from, int to, int older, int maxAge, int levels) {
    int now = slot + older;
    for (int link = from; link < to; link++) {
      // Math.min would keep the JIT compiler from taking several links at once.
      int beyond = now - heldSlot[link] - maxAge;
      states[link] =
          (maxAge - 1 + (beyond & (beyond >> 31))) * levels + heldLevel[link] + firstColumns[link];
    }
  }

  /** As the slot opens. */
  public int age(int link) {
    return slot - heldSlot[link];
  }

  public int level(int link) {
    return heldLevel[link];
  }

  /**
   * The level held and the state of any variables, as a table has them. Without variables it is the
   * level.
   */
  @API(status = INTERNAL)
  public int column(int link) {
    return heldLevel[link] + firstColumns[link];
  }

  /** Null if no link has any. */
  @API(status = INTERNAL)
  public @Nullable LinkVariables variables() {
    return variables;
  }

  /** What the link's query costs in this slot: by its variables, or else the usual cost. */
  @API(status = INTERNAL)
  public double cost(int link, double usual) {
    return variables == null ? usual : variables.cost(link);
  }

  /** NaN where the update had none beside its level. */
  public double reading(int link) {
    return heldReading[link];
  }

  /** The slots since the last query, if that is unanswered, and else 0. */
  public int waitOf(int link) {
    return askedSlot[link] > heldSlot[link] ? slot - askedSlot[link] : 0;
  }

  public int queries(int link) {
    return queries[link];
  }
}
