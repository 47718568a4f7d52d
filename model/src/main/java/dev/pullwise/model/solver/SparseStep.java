package dev.pullwise.model.solver;

import dev.pullwise.model.algebra.Matrices;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * One step of a chain, as a part that all rows share plus the few entries above it. Sticky, uniform
 * and banded sources then take time in proportion to their levels, and not to the square.
 */
final class SparseStep {
  private final double[] shared;
  private final int[] from;
  private final int[] to;
  private final double[] above;

  SparseStep(double[][] rows) {
    int levels = rows.length;
    shared =
        IntStream.range(0, levels)
            .mapToDouble(
                column -> Arrays.stream(rows).mapToDouble(row -> row[column]).min().orElseThrow())
            .toArray();
    int[] cells =
        IntStream.range(0, levels * levels)
            .filter(cell -> rows[cell / levels][cell % levels] > shared[cell % levels])
            .toArray();
    from = Arrays.stream(cells).map(cell -> cell / levels).toArray();
    to = Arrays.stream(cells).map(cell -> cell % levels).toArray();
    above =
        Arrays.stream(cells)
            .mapToDouble(cell -> rows[cell / levels][cell % levels] - shared[cell % levels])
            .toArray();
  }

  /** Where this mass is one slot later. */
  double[] forward(double[] mass) {
    double total = 0;
    for (double each : mass) {
      total += each;
    }
    double[] next = new double[mass.length];
    Matrices.addScaled(next, total, shared);
    for (int entry = 0; entry < above.length; entry++) {
      next[to[entry]] += mass[from[entry]] * above[entry];
    }
    return next;
  }

  /** From each level, the mean worth of the next. */
  double[] back(double[] worth) {
    double[] mean = new double[worth.length];
    Arrays.fill(mean, Matrices.dot(shared, worth));
    for (int entry = 0; entry < above.length; entry++) {
      mean[from[entry]] += worth[to[entry]] * above[entry];
    }
    return mean;
  }
}
