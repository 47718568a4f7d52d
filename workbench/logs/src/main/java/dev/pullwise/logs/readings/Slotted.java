package dev.pullwise.logs.readings;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import java.nio.file.Path;
import java.time.Duration;
import java.util.BitSet;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Readings laid on slots. Each slot takes the reading nearest to it, and a gap in the log starts a
 * new stretch.
 */
public final class Slotted {
  /** Readings further apart than this many slots have a gap between them. */
  private static final double GAP = 1.5;

  /** Micros, or rows in a log without time. */
  public final long slot;

  public final long interval;

  /** The slots that follow a gap, so that the step into them is no transition. */
  public final BitSet afterGap = new BitSet();

  private final Readings readings;
  private final int[] indices;

  /** With no {@code wanted} slot, takes the median time between readings. */
  public Slotted(Path path, Readings readings, @Nullable Duration wanted) {
    this.readings = readings;
    long[] times = readings.times;
    int stride = times.length / 1_000_000 + 1;
    long[] steps =
        IntStream.range(0, (times.length - 1) / stride)
            .mapToLong(at -> times[at * stride + 1] - times[at * stride])
            .sorted()
            .toArray();
    interval = steps.length == 0 ? 1 : steps[(steps.length - 1) / 2];
    slot = wanted == null || !readings.log.timed ? interval : Math.max(1, wanted.toNanos() / 1000);
    // Once to count and once to fill, so that the array is never copied.
    int[] count = {0};
    walk(
        index -> {
          if (++count[0] > Limits.RECORDING_SLOTS) {
            throw new InputException(
                path.toString(),
                "is over the limit of "
                    + Text.count(Limits.RECORDING_SLOTS, "slot")
                    + ". Give a longer --slot.");
          }
        });
    indices = new int[count[0]];
    count[0] = 0;
    walk(index -> indices[count[0]++] = index);
  }

  public int length() {
    return indices.length;
  }

  public double reading(int at) {
    return readings.values.getDouble(indices[at]);
  }

  private void walk(IntConsumer slots) {
    long[] times = readings.times;
    int laid = 0;
    for (int first = 0, last; first < times.length; first = last + 1) {
      last = first;
      while (last + 1 < times.length
          && times[last + 1] - times[last] <= GAP * Math.max(slot, interval)) {
        last++;
      }
      afterGap.set(laid, laid > 0);
      int nearest = first;
      for (long due = times[first];
          due - times[last] <= Math.min(slot, interval) / 2;
          due += slot, laid++) {
        while (nearest < last && times[nearest + 1] - due < due - times[nearest]) {
          nearest++;
        }
        slots.accept(nearest);
      }
    }
  }
}
