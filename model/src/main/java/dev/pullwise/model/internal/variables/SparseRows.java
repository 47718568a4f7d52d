package dev.pullwise.model.internal.variables;

import java.util.Map;
import java.util.TreeMap;
import java.util.function.ObjIntConsumer;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;

/** A matrix that keeps only its entries that are not 0. */
final class SparseRows {
  private final int[] starts;
  private final int[] columns;
  private final double[] entries;

  /** Asks for each row's entries in turn. Those in the same column add up. */
  SparseRows(int rows, ObjIntConsumer<Moves.Way> ofRow) {
    starts = new int[rows + 1];
    IntStream.Builder allColumns = IntStream.builder();
    DoubleStream.Builder allEntries = DoubleStream.builder();
    for (int row = 0; row < rows; row++) {
      Map<Integer, Double> sums = new TreeMap<>();
      ofRow.accept((column, entry) -> sums.merge(column, entry, Double::sum), row);
      sums.values().removeIf(entry -> entry == 0);
      sums.keySet().forEach(allColumns::add);
      sums.values().forEach(allEntries::add);
      starts[row + 1] = starts[row] + sums.size();
    }
    columns = allColumns.build().toArray();
    entries = allEntries.build().toArray();
  }

  /** The product of a row and the vector that starts at this offset. */
  double dot(int row, double[] vector, int offset) {
    double sum = 0;
    for (int at = starts[row]; at < starts[row + 1]; at++) {
      sum += entries[at] * vector[offset + columns[at]];
    }
    return sum;
  }
}
