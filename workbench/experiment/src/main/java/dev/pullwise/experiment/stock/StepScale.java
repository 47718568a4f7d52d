package dev.pullwise.experiment.stock;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.Locale;
import java.util.stream.IntStream;

/**
 * The steps that are worth typing for one sensor. Each lies halfway between two changes that its
 * readings can make, so it doesn't matter whether a device asks for "at least" or "more than", or
 * how it rounds.
 */
final class StepScale {
  private static final int FINEST_DIGITS = 12;

  private final double[] readings;
  private final double range;

  /** The smallest change that both the readings and Zigbee can tell. */
  private final double resolution;

  /** How many of a Zigbee attribute's units make one of the readings'. */
  final double zigbeeUnits;

  StepScale(double[] readings, String unit) {
    this.readings = readings;
    DoubleSummaryStatistics seen = Arrays.stream(readings).summaryStatistics();
    range = seen.getMax() > seen.getMin() ? seen.getMax() - seen.getMin() : 1;
    int digits =
        IntStream.range(0, FINEST_DIGITS)
            .filter(this::fitInDecimals)
            .findFirst()
            .orElse(FINEST_DIGITS);
    String bare = unit.toLowerCase(Locale.ROOT).replaceAll("[°º\\s]|deg(rees?)?", "");
    boolean fahrenheit = bare.matches("f|℉|fahrenheit");
    int zigbeeDigits =
        fahrenheit || bare.matches("c|℃|celsius|%|%?rh%?")
            ? 2
            : digits == 0 || (range >= 200 && changeOver(10) >= 5)
                ? 0
                : Math.max(2, Math.min(digits, (int) Math.ceil(Math.log10(50 / range))));
    zigbeeUnits = Math.pow(10, zigbeeDigits) * (fahrenheit ? 5.0 / 9 : 1);
    resolution = Math.pow(10, -Math.min(digits, zigbeeDigits));
  }

  /** The mean change over so many slots, or the range if there is none. */
  double changeOver(int slots) {
    double change =
        IntStream.range(slots, readings.length)
            .mapToDouble(at -> Math.abs(readings[at] - readings[at - slots]))
            .average()
            .orElse(0);
    return change > 0 ? change : range;
  }

  /** Whatever was sent last, some reading lies this far from it. A larger step might never fire. */
  double largest() {
    return range / 2;
  }

  /** A step of a few digits that the same changes reach as this one, or nearly. */
  double typed(double step) {
    double grid = Math.max(resolution, Math.pow(10, Math.floor(Math.log10(step / 2)) - 1));
    double between = (Math.max(1, Math.ceil(step / grid - 1e-9)) - 0.5) * grid;
    return BigDecimal.valueOf(between).round(new MathContext(6)).doubleValue();
  }

  private boolean fitInDecimals(int decimals) {
    double scale = Math.pow(10, decimals);
    return Arrays.stream(readings)
        .allMatch(
            reading ->
                Math.abs(reading * scale - Math.rint(reading * scale))
                    <= 1e-12 * Math.abs(reading * scale));
  }
}
