package dev.pullwise.poll.quota;

import java.util.Arrays;
import java.util.stream.LongStream;

/** When some queries ended, in rising order. */
final class Times {
  private long[] times;
  private int size;

  Times() {
    this(LongStream.empty());
  }

  /** Takes them in any order. */
  Times(LongStream all) {
    times = all.toArray();
    Arrays.sort(times);
    size = times.length;
  }

  void add(long time) {
    times = size < times.length ? times : Arrays.copyOf(times, size + size / 2 + 4);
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

  /** The oldest from a time on, after so many others. {@link Long#MAX_VALUE} if there is none. */
  long from(long start, int skipped) {
    int at = firstFrom(start) + skipped;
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
