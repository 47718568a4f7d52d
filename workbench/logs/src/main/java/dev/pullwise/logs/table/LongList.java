package dev.pullwise.logs.table;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A list that grows by small chunks, so that ten million rows never need twice their room. */
public final class LongList {
  private static final int CHUNK = 1 << 14;

  private final List<long[]> chunks = new ArrayList<>();
  private int size;

  public void add(long value) {
    if (size % CHUNK == 0) {
      chunks.add(new long[CHUNK]);
    }
    set(size++, value);
  }

  public long get(int index) {
    return chunks.get(index / CHUNK)[index % CHUNK];
  }

  public void set(int index, long value) {
    chunks.get(index / CHUNK)[index % CHUNK] = value;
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
    return IntStream.range(1, size)
        .mapToLong(index -> Long.compare(get(index), get(index - 1)))
        .sum();
  }

  public void reverse() {
    for (int low = 0, high = size - 1; low < high; low++, high--) {
      long swapped = get(low);
      set(low, get(high));
      set(high, swapped);
    }
  }

  /** Moves the entries to an array, and gives their room back. */
  public long[] drain() {
    long[] all = stream().toArray();
    clear();
    return all;
  }

  public void clear() {
    chunks.clear();
    size = 0;
  }
}
