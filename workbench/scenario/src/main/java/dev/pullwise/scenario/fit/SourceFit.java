package dev.pullwise.scenario.fit;

import static java.util.stream.Collectors.toCollection;

import dev.pullwise.logs.readings.Slotted;
import dev.pullwise.model.Signal;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.scenario.named.Recorded;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A Markov source fitted to the first part of one sensor's log, with the rest kept to replay. */
final class SourceFit {
  /**
   * The counts added to each level's row, spread over it and its neighbours, so that no level is a
   * trap.
   */
  private static final double SMOOTHING = 0.1;

  private static final int MOST_SORTED = 2_000_000;
  private static final int MOST_HISTORY = 20_000;

  final Slotted slots;
  final Signal signal;
  final int fittedSlots;
  final Levels levels;
  final List<Double> readings;
  final List<List<BigDecimal>> transitions;
  final DoubleSummaryStatistics range;

  /** The transitions that could be counted. */
  final long steps;

  /** Null if there is none, or if this sensor's readings all lie on one side of it. */
  final Truth.@Nullable Alarm alarm;

  private final byte[] path;

  private SourceFit(
      Slotted slots,
      Signal signal,
      int fittedSlots,
      Levels levels,
      double[] sorted,
      Truth.@Nullable Alarm alarm) {
    this.slots = slots;
    this.signal = signal;
    this.fittedSlots = fittedSlots;
    this.levels = levels;
    this.alarm = alarm;
    readings = levels.typical(sorted);
    range = IntStream.range(0, fittedSlots).mapToDouble(slots::reading).summaryStatistics();
    path = new byte[slots.length()];
    for (int at = 0; at < path.length; at++) {
      path[at] = (byte) levels.levelOf(slots.reading(at));
    }
    double[][] counts = counts(1);
    steps = (long) Arrays.stream(counts).flatMapToDouble(Arrays::stream).sum();
    transitions =
        IntStream.range(0, counts.length)
            .mapToObj(level -> smoothed(counts[level], level))
            .toList();
  }

  /** Empty if the fitted part is constant, and so has no levels. */
  static Optional<SourceFit> of(
      Slotted slots,
      Signal signal,
      int fittedSlots,
      FitRequest.Shape shape,
      Truth.@Nullable Alarm wanted) {
    int stride = fittedSlots / MOST_SORTED + 1;
    double[] sorted =
        IntStream.range(0, fittedSlots / stride)
            .map(at -> at * stride)
            .filter(at -> at == 0 || slots.isKnown(at))
            .mapToDouble(slots::reading)
            .toArray();
    Arrays.sort(sorted);
    List<Double> edges =
        shape.edges().isEmpty()
            ? Levels.equalWidths(sorted, signal == Signal.SWITCH ? 2 : shape.levels())
            : shape.edges();
    if (edges.isEmpty()) {
      return Optional.empty();
    }
    Truth.Alarm alarm =
        wanted != null
                && slots.series().stream().anyMatch(wanted::isPassedBy)
                && !slots.series().stream().allMatch(wanted::isPassedBy)
            ? wanted
            : null;
    if (alarm != null) {
      // A reading on an edge belongs above it, but one on the threshold passes no alarm.
      boolean onIt =
          alarm.above()
              && Arrays.binarySearch(sorted, alarm.threshold()) >= 0
              && Arrays.stream(sorted).noneMatch(alarm::isPassedBy);
      edges =
          Levels.withEdgeAt(
              onIt ? Math.nextUp(alarm.threshold()) : alarm.threshold(),
              edges,
              !shape.edges().isEmpty());
    }
    return Optional.of(
        new SourceFit(
            slots,
            signal,
            fittedSlots,
            Levels.of(edges, shape.useful(), sorted[sorted.length / 2]),
            sorted,
            alarm));
  }

  String name() {
    return slots.series().name();
  }

  /** The part that was held out, with the hours of all slots if they are known. */
  Recorded replay(byte @Nullable [] hours) {
    return recorded(fittedSlots, path.length, hours);
  }

  /** The end of the part that was fitted. */
  Recorded history(byte @Nullable [] hours) {
    return recorded(Math.max(0, fittedSlots - MOST_HISTORY), fittedSlots, hours);
  }

  private Recorded recorded(int from, int to, byte @Nullable [] hours) {
    return new Recorded(
        new Replay(
            new Recording(Arrays.copyOfRange(path, from, to)),
            IntStream.range(from, to).mapToDouble(slots::reading).toArray()),
        hours == null ? null : new Recording(Arrays.copyOfRange(hours, from, to)));
  }

  Drift drift(byte @Nullable [] hours) {
    return Drift.counted(
        fittedSlots,
        slots::reading,
        slot -> hours == null ? -1 : hours[slot],
        new Truth(readings, null, null, signal));
  }

  /**
   * How often each fitted level was followed by each, {@code lag} slots later with no gap between.
   */
  double[][] counts(int lag) {
    double[][] counts = new double[readings.size()][readings.size()];
    for (int at = 0, unbroken = 0; at < fittedSlots; at++) {
      unbroken = at == 0 || slots.followsGap(at) ? 0 : unbroken + 1;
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
}
