package dev.pullwise.scenario.fit;

import dev.pullwise.files.Text;
import dev.pullwise.logs.readings.Series;
import dev.pullwise.model.Signal;
import dev.pullwise.model.algebra.Matrices;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The reasons to distrust one sensor's fit, a rule each.
 *
 * @param slot in the unit of the sensor's times
 * @param waitSlots the usual time between two queries, or 0 if no policy will rely on the chain
 */
record FitWarnings(SourceFit source, long slot, boolean hold, long waitSlots) {
  List<String> warnings() {
    return Stream.concat(
            Stream.of(shortSlots(), missedChanges(), fewSteps(), gaps()),
            waitSlots > 0 ? Stream.of(leavesRange(), poorModel()) : Stream.empty())
        .flatMap(Optional::stream)
        .toList();
  }

  private Optional<String> shortSlots() {
    return when(
        !hold && slot < 0.75 * source.slots.interval(),
        "--slot is shorter than the time between readings, so each reading stands for several"
            + " slots, and the source looks steadier than it may be.");
  }

  /**
   * A slot sees only the state at its start, so a door that opens and closes within one is never
   * seen to.
   */
  private Optional<String> missedChanges() {
    if (source.signal != Signal.SWITCH) {
      return Optional.empty();
    }
    Series series = source.slots.series();
    long[] changes =
        IntStream.range(1, series.size())
            .filter(row -> series.values().getDouble(row) != series.values().getDouble(row - 1))
            .mapToLong(series.times()::get)
            .toArray();
    long seen =
        IntStream.range(1, source.slots.length())
            .filter(at -> source.slots.reading(at) != source.slots.reading(at - 1))
            .count();
    if (changes.length < 2 || seen >= 0.9 * changes.length) {
      return Optional.empty();
    }
    long[] spells =
        IntStream.range(1, changes.length)
            .mapToLong(at -> changes[at] - changes[at - 1])
            .sorted()
            .toArray();
    long seconds = spells[spells.length / 20] / 1_000_000;
    return Optional.of(
        "The slots show only "
            + Text.count(seen)
            + " of the switch's "
            + Text.count(changes.length, "change")
            + ", since many of its states are shorter than a slot. The scores leave the rest out. "
            + (seconds == 0
                ? "Give a --slot of under a second."
                : "Add --slot " + seconds + "s, which 95% of its states last for."));
  }

  private Optional<String> fewSteps() {
    return when(
        source.steps < 20L * source.readings.size(),
        "Only "
            + Text.count(source.steps, "transition")
            + " could be counted, which is few for "
            + source.readings.size()
            + " levels. Give a longer log, or fewer --levels.");
  }

  private Optional<String> gaps() {
    if (!hold && source.slots.seemsToRecordChanges(slot)) {
      return Optional.of(
          "The log seems to record only changes, and its steady stretches were dropped as gaps. If"
              + " each reading stands until the next, add --hold.");
    }
    double share = (double) source.slots.gaps() / source.slots.length();
    return when(
        share > 0.2,
        "The readings come irregularly, with a gap after "
            + Text.percent(share)
            + " of the slots. A longer --slot bridges more of them.");
  }

  private Optional<String> leavesRange() {
    DoubleSummaryStatistics fitted = source.range;
    double outside =
        IntStream.range(source.fittedSlots, source.slots.length())
            .mapToDouble(source.slots::reading)
            .map(reading -> reading < fitted.getMin() || reading > fitted.getMax() ? 1 : 0)
            .average()
            .orElse(0);
    return when(
        outside > 0.02,
        Text.percent(outside)
            + " of the held-out readings lie outside the fitted range of "
            + Text.rounded(fitted.getMin(), 6)
            + " to "
            + Text.rounded(fitted.getMax(), 6)
            + ", so the policy meets a source that it hasn't seen. Fit on more of the log with a"
            + " smaller --holdout.");
  }

  /**
   * A policy relies on where the source will be one wait from now, so the model is tested at that
   * range.
   */
  private Optional<String> poorModel() {
    int lag = (int) Math.max(2, Math.min(waitSlots, Math.min(200, source.fittedSlots / 20)));
    double[][] observed = source.counts(lag);
    double[][] predicted =
        Matrices.power(
            source.transitions.stream()
                .map(row -> row.stream().mapToDouble(BigDecimal::doubleValue).toArray())
                .toArray(double[][]::new),
            lag);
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
    return when(
        misplaced - byChance > 0.15 * pairs,
        "A Markov model fits this log poorly: looking "
            + lag
            + " slots ahead, it misplaces "
            + Text.percent(misplaced / Math.max(1, pairs))
            + " of the levels. A solved table may then gain less than planned. Go by the measured"
            + " scores, which replay the log itself.");
  }

  private static Optional<String> when(boolean holds, String warning) {
    return holds ? Optional.of(warning) : Optional.empty();
  }
}
