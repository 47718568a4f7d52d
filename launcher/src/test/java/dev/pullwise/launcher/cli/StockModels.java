package dev.pullwise.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.BiPredicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Each system's own rule, set up from the text that a user would type. A model is given each
 * reading with its time in seconds, and says whether the device sends. None uses the product's
 * code.
 */
final class StockModels {
  private StockModels() {}

  /**
   * As the reporting plugin of Silicon Labs' stack, on an attribute that counts so many units to
   * one.
   */
  static BiPredicate<Long, Double> zigbee(String typed, int units) {
    long least = Long.parseLong(field(typed, "minimum_report_interval ([^,]+)", ""));
    long most = Long.parseLong(field(typed, "maximum_report_interval ([^,]+)", ""));
    long change = Long.parseLong(field(typed, "reportable_change (.+)", ""));
    assertThat(Math.max(least, most)).isLessThan(0xFFFF);
    assertThat(most == 0 || most >= least).isTrue();
    return new BiPredicate<>() {
      private boolean reportable = true;
      private long lastTime = -1_000_000;
      private long lastValue;

      @Override
      public boolean test(Long now, Double reading) {
        long value = Math.round(reading * units);
        reportable |= change <= Math.abs(value - lastValue);
        if (now - lastTime < least || (!reportable && (most == 0 || now - lastTime < most))) {
          return false;
        }
        reportable = false;
        lastTime = now;
        lastValue = value;
        return true;
      }
    };
  }

  /**
   * As the specification's notification attributes. What falls due within pmin is sent as that
   * ends.
   */
  static BiPredicate<Long, Double> lwm2m(String typed) {
    long pmin = Long.parseLong(field(typed, "pmin=([^&]+)", "0"));
    long pmax = Long.parseLong(field(typed, "pmax=([^&]+)", "" + Long.MAX_VALUE));
    double step = Double.parseDouble(field(typed, "st=([^&]+)", ""));
    return new BiPredicate<>() {
      private boolean due = true;
      private long lastTime = -pmin;
      private double lastValue;

      @Override
      public boolean test(Long now, Double reading) {
        due |= Math.abs(reading - lastValue) >= step || now - lastTime >= pmax;
        if (!due || now - lastTime < pmin) {
          return false;
        }
        due = false;
        lastTime = now;
        lastValue = reading;
        return true;
      }
    };
  }

  /** As sensor/filter.cpp: filters in a chain, where "or" feeds every branch. */
  static BiPredicate<Long, Double> esphome(String typed) {
    BiPredicate<Long, Double> first = throttle(field(typed, "filters: \\[throttle: (\\d+)s", "0"));
    BiPredicate<Long, Double> heartbeat =
        throttle(field(typed, "or: \\[.*throttle: (\\d+)s", "" + Integer.MAX_VALUE));
    float delta = Float.parseFloat(field(typed, "delta: ([\\d.]+)", ""));
    float[] last = {Float.NaN};
    return first.and(
        (now, reading) -> {
          boolean changed =
              Float.isNaN(last[0]) || Math.abs(reading.floatValue() - last[0]) > delta;
          last[0] = changed ? reading.floatValue() : last[0];
          return heartbeat.test(now, reading) || changed;
        });
  }

  private static BiPredicate<Long, Double> throttle(String seconds) {
    long period = Long.parseLong(seconds);
    long[] last = {-period};
    return (now, reading) -> {
      boolean passes = now - last[0] >= period;
      last[0] = passes ? now : last[0];
      return passes;
    };
  }

  static String field(String text, String pattern, String usual) {
    Matcher found = Pattern.compile(pattern).matcher(text);
    return found.find() ? found.group(1) : usual;
  }
}
