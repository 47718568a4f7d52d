package dev.pullwise.poll.quota;

import java.util.Arrays;
import java.util.stream.LongStream;

/** When some queries ended, in rising order. */
final class Times {
  private long[] times = new long[8];
  private int size;

  void add(long time) {
    times = size < times.length ? times : Arrays.copyOf(times, size + size / 2);
    int at = firstFrom(time + 1);
    System.arraycopy(times, at, times, at + 1, size++ - at);
    times[at] = time;
  }

  int size() {
    return size;
  }

  int countFrom(long start) {
    return size - firstFrom(start);
  }

  /** {@link Long#MAX_VALUE} if there is none. */
  long oldestFrom(long start) {
    int at = firstFrom(start);
    return at < size ? times[at] : Long.MAX_VALUE;
  }

  /** Forgets those before a time, but keeps at least so many. */
  void forget(long before, int kept) {
    int gone = Math.max(0, Math.min(firstFrom(before), size - kept));
    size -= gone;
    System.arraycopy(times, gone, times, 0, size);
  }

  LongStream stream() {
    return Arrays.stream(times, 0, size);
  }

  private int firstFrom(long start) {
    int low = 0;
    for (int high = size; low < high; ) {
      int middle = (low + high) >>> 1;
      if (times[middle] < start) {
        low = middle + 1;
      } else {
        high = middle;
      }
    }
    return low;
  }
}
