package dev.pullwise.experiment.engine;

import dev.pullwise.experiment.plan.Job;
import dev.pullwise.proto.Role;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.Stream;

/** Gathers the cells that the roles give of one link in one slot, and names them. */
public final class TraceRow implements IntConsumer {
  /** In the order that an update passes the roles, and that each role gives its own. */
  public enum Cell {
    TRUE_LEVEL(Role.SENSING_AGENT),
    LOST(Role.CHANNEL_EMULATOR),
    DELAY_SLOTS(Role.CHANNEL_EMULATOR),
    PULLED(Role.ACTUATION_AGENT),
    DELIVERED_SO_FAR(Role.ACTUATION_AGENT),
    AGE(Role.ACTUATION_AGENT),
    HELD_LEVEL(Role.ACTUATION_AGENT),
    /** Only a run with variables has it. */
    STATE(Role.ACTUATION_AGENT);

    private final Role role;

    Cell(Role role) {
      this.role = role;
    }

    public static List<Cell> of(Role role, Job job) {
      return Stream.of(values())
          .filter(cell -> cell.role == role && (cell != STATE || job.scenario().hasVariables()))
          .toList();
    }
  }

  /** The referee gives the true reading, the one held, and any estimate. */
  public static int readingsOf(Job job) {
    return job.estimates() ? 3 : job.refereed() ? 2 : 0;
  }

  private final int[] cells = new int[Cell.values().length];
  private final double[] readings = new double[3];
  private final int[] delivered;
  private final int[] wrongSlots;
  private int cellsGiven;
  private int readingsGiven;

  public TraceRow(int links) {
    delivered = new int[links];
    wrongSlots = new int[links];
  }

  @Override
  public void accept(int cell) {
    cells[cellsGiven++] = cell;
  }

  public void acceptReading(double reading) {
    readings[readingsGiven++] = reading;
  }

  /** Ends the row, and starts the next. */
  public TracedSlot end(int slot, int link) {
    boolean pulled = get(Cell.PULLED) != 0;
    int arrived = get(Cell.DELIVERED_SO_FAR) - delivered[link];
    delivered[link] += arrived;
    wrongSlots[link] = get(Cell.TRUE_LEVEL) == get(Cell.HELD_LEVEL) ? 0 : wrongSlots[link] + 1;
    TracedSlot.Judged judged =
        readingsGiven == 0
            ? null
            : new TracedSlot.Judged(
                readings[0],
                readings[1],
                readingsGiven > 2 ? readings[2] : Double.NaN,
                wrongSlots[link]);
    cellsGiven = 0;
    readingsGiven = 0;
    return new TracedSlot(
        slot,
        link,
        get(Cell.TRUE_LEVEL),
        pulled,
        pulled && get(Cell.LOST) != 0,
        pulled ? get(Cell.DELAY_SLOTS) : 0,
        arrived,
        Math.max(1, get(Cell.AGE)),
        get(Cell.HELD_LEVEL),
        get(Cell.STATE),
        judged);
  }

  @SuppressWarnings("EnumOrdinal") // The cells are declared in the order in which they come.
  public int get(Cell cell) {
    return cells[cell.ordinal()];
  }
}
