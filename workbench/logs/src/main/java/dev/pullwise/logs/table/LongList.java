package dev.pullwise.logs.table;

import java.util.Arrays;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A list that grows by small chunks, so that ten million rows never need twice their room. */
public final class LongList {
  private static final int CHUNK = 1 << 14;

  private long[][] chunks = new long[1][8];
  private int size;

  public void add(long value) {
    int chunk = size / CHUNK;
    if (chunk == chunks.length) {
      chunks = Arrays.copyOf(chunks, chunk + 1);
      chunks[chunk] = new long[CHUNK];
    } else if (size == chunks[chunk].length && chunk == 0) {
      // A fleet has thousands of short lists.
      chunks[0] = Arrays.copyOf(chunks[0], 2 * size);
    }
    set(size++, value);
  }

  public long get(int index) {
    return chunks[index / CHUNK][index % CHUNK];
  }

  public void set(int index, long value) {
    chunks[index / CHUNK][index % CHUNK] = value;
  }

  public double getDouble(int index) {
    return Double.longBitsToDouble(get(index));
  }

  public int size() {
    return size;
  }

  public LongStream stream() {
    return IntStream.range(0, size).mapToLong(this::get);
  }

  /** Steps up less steps down, from each entry to the next. */
  public long trend() {
    long trend = 0;
    for (int index = 1; index < size; index++) {
      trend += Long.compare(get(index), get(index - 1));
    }
    return trend;
  }

  public void reverse() {
    for (int low = 0, high = size - 1; low < high; low++, high--) {
      long swapped = get(low);
      set(low, get(high));
      set(high, swapped);
    }
  }

  public void addDouble(double value) {
    add(Double.doubleToLongBits(value));
  }

  /** Keeps the first entries alone. */
  public void truncate(int kept) {
    size = kept;
  }

  public void clear() {
    chunks = new long[1][8];
    size = 0;
  }
}
