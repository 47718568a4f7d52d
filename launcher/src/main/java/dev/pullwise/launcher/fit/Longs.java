package dev.pullwise.launcher.fit;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** A list that grows by small chunks, so that ten million rows never need twice their room. */
final class Longs {
  private static final int CHUNK = 1 << 14;

  private final List<long[]> chunks = new ArrayList<>();
  private int size;

  void add(long value) {
    if (size % CHUNK == 0) {
      chunks.add(new long[CHUNK]);
    }
    set(size++, value);
  }

  long get(int index) {
    return chunks.get(index / CHUNK)[index % CHUNK];
  }

  void set(int index, long value) {
    chunks.get(index / CHUNK)[index % CHUNK] = value;
  }

  double getDouble(int index) {
    return Double.longBitsToDouble(get(index));
  }

  int size() {
    return size;
  }

  LongStream stream() {
    return IntStream.range(0, size).mapToLong(this::get);
  }

  /** Steps up less steps down, from each entry to the next. */
  long trend() {
    return IntStream.range(1, size)
        .mapToLong(index -> Long.compare(get(index), get(index - 1)))
        .sum();
  }

  void reverse() {
    for (int low = 0, high = size - 1; low < high; low++, high--) {
      long swapped = get(low);
      set(low, get(high));
      set(high, swapped);
    }
  }

  /** Moves the entries to an array, and gives their room back. */
  long[] drain() {
    long[] all = stream().toArray();
    clear();
    return all;
  }

  void clear() {
    chunks.clear();
    size = 0;
  }
}
