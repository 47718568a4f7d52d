package dev.pullwise.model.link;

import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;

/**
 * Draws from any row of a matrix of probabilities in constant time (Walker's alias method). A draw
 * takes its 64 random bits as an argument, so that all links share one table.
 */
final class AliasTable {
  private static final long WHOLE = 1L << 53;

  private final int columns;
  private final long[] keep;
  private final int[] alias;

  AliasTable(double[]... rows) {
    columns = rows[0].length;
    keep = new long[rows.length * columns];
    alias = new int[keep.length];
    for (int row = 0; row < rows.length; row++) {
      fill(row * columns, rows[row]);
    }
  }

  int draw(int row, long bits) {
    // The product's top bits pick a column, and the bits below them are a fresh uniform number.
    long scaled = (bits >>> 11) * columns;
    int column = (int) (scaled >>> 53);
    int cell = row * columns + column;
    int other = alias[cell];
    // Arithmetic in place of a branch, which the processor could not foresee here.
    return other + ((column - other) & (int) (((scaled & (WHOLE - 1)) - keep[cell]) >> 63));
  }

  private void fill(int offset, double[] probabilities) {
    double[] height =
        Arrays.stream(probabilities).map(probability -> probability * columns).toArray();
    Deque<Integer> shorter = new ArrayDeque<>();
    Deque<Integer> taller = new ArrayDeque<>();
    for (int column = 0; column < columns; column++) {
      (height[column] < 1 ? shorter : taller).push(column);
      alias[offset + column] = column;
    }
    while (!shorter.isEmpty() && !taller.isEmpty()) {
      int filled = shorter.pop();
      int donor = taller.pop();
      keep[offset + filled] = (long) (height[filled] * WHOLE);
      alias[offset + filled] = donor;
      height[donor] -= 1 - height[filled];
      (height[donor] < 1 ? shorter : taller).push(donor);
    }
  }
}
