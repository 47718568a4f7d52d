package dev.pullwise.scenario.fit;

import static java.util.stream.Collectors.toCollection;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.readings.Slotted;
import dev.pullwise.model.algebra.Matrices;
import dev.pullwise.model.link.Recording;
import java.math.BigDecimal;
import java.math.MathContext;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Markov source fitted to the first part of a log, with the rest kept to replay. */
final class SourceFit {
  /**
   * The counts added to each level's row, spread over it and its neighbours, so that no level is a
   * trap.
   */
  private static final double SMOOTHING = 0.1;

  private static final int LEAST_SLOTS = 2;

  final Levels levels;
  final List<List<BigDecimal>> transitions;
  final int fittedSlots;
  final List<String> warnings = new ArrayList<>();
  private final Slotted slots;
  private final byte[] path;

  SourceFit(Path file, Slotted slots, FitRequest.Shape shape) {
    this.slots = slots;
    fittedSlots = slots.length() - (int) (shape.holdout() * slots.length());
    if (fittedSlots < LEAST_SLOTS) {
      throw new InputException(
          file.toString(),
          "gives "
              + Text.count(fittedSlots, "slot")
              + " to fit on, which is too few. Give a longer log, a shorter --slot or a smaller"
              + " --holdout.");
    }
    int stride = fittedSlots / 2_000_000 + 1;
    double[] sorted =
        IntStream.range(0, fittedSlots / stride)
            .mapToDouble(at -> slots.reading(at * stride))
            .sorted()
            .toArray();
    List<Double> edges =
        shape.edges().isEmpty() ? Levels.equalWidths(sorted, shape.levels()) : shape.edges();
    if (edges.isEmpty()) {
      throw new InputException(
          file.toString(),
          "reads "
              + Text.rounded(sorted[0], 8)
              + " throughout the part that is fitted, so it has no levels. Check --column, or give"
              + " --edges or a smaller --holdout.");
    }
    levels = Levels.of(edges, shape.useful(), sorted[sorted.length / 2]);
    path = new byte[slots.length()];
    for (int at = 0; at < path.length; at++) {
      path[at] = (byte) levels.levelOf(slots.reading(at));
    }
    double[][] counts = counts(0, fittedSlots, 1);
    transitions =
        IntStream.range(0, counts.length)
            .mapToObj(level -> smoothed(counts[level], level))
            .toList();
    checkCoverage(Arrays.stream(counts).flatMapToDouble(Arrays::stream).sum());
    checkMemory((int) Math.min(Math.round(1 / shape.queryRate()), Math.min(200, fittedSlots / 20)));
  }

  /** Null if nothing was held out. */
  @Nullable Recording replay() {
    return fittedSlots == path.length
        ? null
        : new Recording(Arrays.copyOfRange(path, fittedSlots, path.length));
  }

  /** How often each level was followed by each, {@code lag} slots later with no gap between. */
  private double[][] counts(int from, int to, int lag) {
    double[][] counts = new double[levels.values().size()][levels.values().size()];
    for (int at = from, unbroken = 0; at < to; at++) {
      unbroken = at == from || slots.afterGap.get(at) ? 0 : unbroken + 1;
      if (unbroken >= lag) {
        counts[Byte.toUnsignedInt(path[at - lag])][Byte.toUnsignedInt(path[at])]++;
      }
    }
    return counts;
  }

  /** Four digits for each entry but the largest, which takes up the rounding. */
  private static List<BigDecimal> smoothed(double[] counted, int level) {
    double[] counts = counted.clone();
    int[] near =
        IntStream.rangeClosed(Math.max(0, level - 1), Math.min(counts.length - 1, level + 1))
            .toArray();
    Arrays.stream(near).forEach(to -> counts[to] += SMOOTHING / near.length);
    double total = Arrays.stream(counts).sum();
    List<BigDecimal> row =
        Arrays.stream(counts)
            .mapToObj(count -> BigDecimal.valueOf(count / total).round(new MathContext(4)))
            .collect(toCollection(ArrayList::new));
    int largest = row.indexOf(Collections.max(row));
    row.set(
        largest,
        row.get(largest)
            .add(BigDecimal.ONE.subtract(row.stream().reduce(BigDecimal.ZERO, BigDecimal::add))));
    return row;
  }

  private void checkCoverage(double steps) {
    if (steps < 20.0 * transitions.size()) {
      warnings.add(
          "Only "
              + Text.count((long) steps, "transition")
              + " could be counted, which is few for "
              + transitions.size()
              + " levels. Give a longer log, or fewer --levels.");
    }
    if (slots.afterGap.cardinality() > 0.2 * path.length) {
      warnings.add(
          "The readings come irregularly, with a gap after "
              + Text.percent((double) slots.afterGap.cardinality() / path.length)
              + " of the slots. A longer --slot bridges more of them.");
    }
    DoubleSummaryStatistics fitted =
        IntStream.range(0, fittedSlots).mapToDouble(slots::reading).summaryStatistics();
    double outside =
        IntStream.range(fittedSlots, path.length)
            .mapToDouble(slots::reading)
            .map(reading -> reading < fitted.getMin() || reading > fitted.getMax() ? 1 : 0)
            .average()
            .orElse(0);
    if (outside > 0.02) {
      warnings.add(
          Text.percent(outside)
              + " of the held-out readings lie outside the fitted range of "
              + Text.rounded(fitted.getMin(), 6)
              + " to "
              + Text.rounded(fitted.getMax(), 6)
              + ", so the policy meets a source that it hasn't seen. Fit on more of the log with a"
              + " smaller --holdout.");
    }
  }

  /**
   * A policy leans on where the source will be one wait from now, so the model is tested at that
   * range.
   */
  private void checkMemory(int lag) {
    double[][] observed = counts(0, fittedSlots, Math.max(2, lag));
    double[][] step =
        transitions.stream()
            .map(row -> row.stream().mapToDouble(BigDecimal::doubleValue).toArray())
            .toArray(double[][]::new);
    double[][] predicted = Matrices.power(step, Math.max(2, lag));
    double pairs = 0;
    double misplaced = 0;
    double byChance = 0;
    for (int from = 0; from < observed.length; from++) {
      double total = Arrays.stream(observed[from]).sum();
      pairs += total;
      for (int to = 0; to < observed.length; to++) {
        misplaced += Math.abs(observed[from][to] - total * predicted[from][to]) / 2;
        byChance += Math.sqrt(total * predicted[from][to]) / 2;
      }
    }
    if (misplaced - byChance > 0.15 * pairs) {
      warnings.add(
          "A Markov model fits this log poorly: looking "
              + Math.max(2, lag)
              + " slots ahead, it misplaces "
              + Text.percent(misplaced / pairs)
              + " of the levels. The source has a cycle, a trend or noise that the model lacks, so"
              + " trust the replay over the plan.");
    }
  }
}
