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
  private static final int COLUMN_BITS = 10;

  private final int columns;

  /** For each cell: the share of it that keeps its column, and under that the other column. */
  private final long[] cells;

  AliasTable(double[]... rows) {
    columns = rows[0].length;
    cells = new long[rows.length * columns];
    for (int row = 0; row < rows.length; row++) {
      fill(row * columns, rows[row]);
    }
  }

  int draw(int row, long bits) {
    // The product's top bits pick a column, and the bits below them are a fresh uniform number.
    long scaled = (bits >>> 11) * columns;
    int column = (int) (scaled >>> 53);
    long cell = cells[row * columns + column];
    int other = (int) cell & ((1 << COLUMN_BITS) - 1);
    // Arithmetic in place of a branch, which the processor could not foresee here.
    return other
        + ((column - other) & (int) (((scaled & (WHOLE - 1)) - (cell >> COLUMN_BITS)) >> 63));
  }

  private void fill(int offset, double[] probabilities) {
    double[] height =
        Arrays.stream(probabilities).map(probability -> probability * columns).toArray();
    Deque<Integer> shorter = new ArrayDeque<>();
    Deque<Integer> taller = new ArrayDeque<>();
    for (int column = 0; column < columns; column++) {
      (height[column] < 1 ? shorter : taller).push(column);
      cells[offset + column] = column;
    }
    while (!shorter.isEmpty() && !taller.isEmpty()) {
      int filled = shorter.pop();
      int donor = taller.pop();
      cells[offset + filled] = ((long) (height[filled] * WHOLE) << COLUMN_BITS) | donor;
      height[donor] -= 1 - height[filled];
      (height[donor] < 1 ? shorter : taller).push(donor);
    }
  }
}
