package dev.pullwise.model.internal.estimator;

import static java.util.stream.Collectors.toCollection;

import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;

/**
 * What is fitted to a fleet's readings so far: each sensor's dynamics, and the blocks of sensors
 * that move together.
 */
record FittedModel(List<SensorDynamics> allDynamics, List<Together> blocks) {
  /**
   * Sensors that one filter serves.
   *
   * @param steady the covariance of their rests while nothing is heard, in spreads
   */
  @SuppressWarnings("ArrayRecordComponent")
  record Together(int[] sensors, DMatrixRMaj steady) {}

  /** A filter's cost grows with the square of its block. */
  private static final int BLOCK = 24;

  /**
   * Blocks are sought among so many neighbours in the fleet's list, which keeps the time linear.
   */
  private static final int NEIGHBOURS = 256;

  private static final int MOST_WAITS = 1000;

  /**
   * Correlations are believed by half once there is a wait for every so many sensors of the block.
   */
  private static final double SHRINK = 2;

  static FittedModel from(int sensors, IntFunction<Points> known, int wait) {
    List<SensorDynamics> allDynamics = new ArrayList<>();
    List<Together> blocks = new ArrayList<>();
    for (int first = 0; first < sensors; first += NEIGHBOURS) {
      List<Points> points =
          IntStream.range(first, Math.min(sensors, first + NEIGHBOURS)).mapToObj(known).toList();
      long[] slots = points.size() == 1 ? new long[0] : slotsOf(points, wait);
      var surprises = new DMatrixRMaj(points.size(), slots.length);
      for (int row = 0; row < points.size(); row++) {
        var fit = new DynamicsFit(points.get(row), wait);
        allDynamics.add(fit.dynamics());
        System.arraycopy(fit.surprises(slots), 0, surprises.data, row * slots.length, slots.length);
      }
      var correlation = new DMatrixRMaj(points.size(), points.size());
      if (slots.length > 0) {
        CommonOps_DDRM.multOuter(surprises, correlation);
      }
      for (List<Integer> block : blocksOf(correlation)) {
        blocks.add(together(block, first, correlation, allDynamics, slots.length, wait));
      }
    }
    return new FittedModel(allDynamics, blocks);
  }

  /** The latest slots, a wait apart, in which anything was known. */
  private static long[] slotsOf(List<Points> points, int wait) {
    Points most = Collections.max(points, Comparator.comparingInt(each -> each.size));
    List<Long> slots = new ArrayList<>();
    for (int at = most.size - 1; at > 0 && slots.size() < MOST_WAITS; at--) {
      long slot =
          slots.isEmpty()
              ? most.slots[at]
              : Math.min(most.slots[at], slots.get(slots.size() - 1) - wait);
      for (int step = 0;
          slot > most.slots[at - 1] && step < Points.LONGEST_WAITS / 2;
          step++, slot -= wait) {
        slots.add(slot);
      }
    }
    return slots.stream().mapToLong(slot -> slot).sorted().toArray();
  }

  /** Joins the most closely related sensors first, for as long as the blocks stay small enough. */
  private static Collection<List<Integer>> blocksOf(DMatrixRMaj correlation) {
    int count = correlation.numRows;
    List<List<Integer>> blockOf =
        IntStream.range(0, count)
            .<List<Integer>>mapToObj(sensor -> new ArrayList<>(List.of(sensor)))
            .collect(toCollection(ArrayList::new));
    // Each number holds a pair's strength above its place, so that they sort as primitives.
    long[] pairs =
        IntStream.range(0, count * count)
            .filter(pair -> pair / count < pair % count && correlation.data[pair] != 0)
            .mapToLong(
                pair ->
                    (long) Float.floatToIntBits((float) Math.abs(correlation.data[pair])) << 32
                        | pair)
            .sorted()
            .toArray();
    for (int at = pairs.length - 1; at >= Math.max(0, pairs.length - count * BLOCK); at--) {
      List<Integer> one = blockOf.get((int) pairs[at] / count);
      List<Integer> other = blockOf.get((int) pairs[at] % count);
      if (!one.get(0).equals(other.get(0)) && one.size() + other.size() <= BLOCK) {
        one.addAll(other);
        other.forEach(sensor -> blockOf.set(sensor, one));
      }
    }
    return blockOf.stream().distinct().toList();
  }

  /** Correlations count for less while there are few waits to judge them by. */
  private static Together together(
      List<Integer> block,
      int first,
      DMatrixRMaj correlation,
      List<SensorDynamics> allDynamics,
      int waits,
      int wait) {
    double believed = 1 - block.size() / (block.size() + SHRINK * waits);
    double[] kept =
        block.stream()
            .mapToDouble(
                sensor ->
                    Math.min(
                        0.9999,
                        SensorDynamics.power(allDynamics.get(first + sensor).keeps(), wait)))
            .toArray();
    var steady = new DMatrixRMaj(block.size(), block.size());
    for (int row = 0; row < block.size(); row++) {
      for (int column = 0; column < block.size(); column++) {
        steady.set(
            row,
            column,
            (row == column ? 1 : believed * correlation.get(block.get(row), block.get(column)))
                / (1 - kept[row] * kept[column]));
      }
    }
    return new Together(block.stream().mapToInt(sensor -> first + sensor).toArray(), steady);
  }
}
