package dev.pullwise.scenario.fit;

import dev.pullwise.files.Text;
import dev.pullwise.logs.readings.Series;
import dev.pullwise.logs.table.ColumnNames;
import dev.pullwise.model.Signal;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Tells what kind of signal one sensor's readings are. Where the evidence is thin it takes them for
 * a level, and says what else they may be.
 */
final class SignalFit {
  private static final Pattern DIRECTION =
      Pattern.compile(
          "(wind|w)?(dir|direction|richtung)|wd|bearing|heading|azimuth|angle|yaw|course|compass|vane");
  private static final Pattern TOTAL =
      Pattern.compile("total|counter|count|cumulative|odometer|meter|energy|pulses|[km]?wh");

  /** Quantities that may climb all through a short log, and are still no totals. */
  private static final Pattern NO_TOTAL =
      Pattern.compile("temp.*|humidity|pressure|voltage|battery|level|soc|co2");

  private static final Pattern DEGREES = Pattern.compile("(?i)°?|deg(rees?|t)?");

  /** The readings by which devices say "on", where "off" is 0. */
  private static final Set<Double> ON = Set.of(1.0, 100.0, 255.0);

  /** So many rises with no fall make a counter, and fewer do if it is named like one. */
  private static final int RISES = 20;

  private static final int NAMED_RISES = 5;

  /** So many steps past north make an angle that isn't named like one. */
  private static final int WRAPS = 3;

  final Signal signal;

  private final Series series;
  private final boolean given;
  private final DoubleSummaryStatistics range;
  private final List<String> words;
  private final boolean twoStates;
  private final Steps steps;

  /** With no {@code wanted} signal, it detects one. */
  SignalFit(Series series, @Nullable Signal wanted) {
    this.series = series;
    given = wanted != null;
    range = series.stream().summaryStatistics();
    words = ColumnNames.words(series.name());
    twoStates =
        range.getMin() < range.getMax()
            && series.stream()
                .allMatch(reading -> reading == range.getMin() || reading == range.getMax());
    steps = new Steps(series);
    signal = wanted != null ? wanted : detected();
  }

  /** What speaks against the signal that was asked for, with the cure. */
  Optional<String> refusal() {
    String name = Text.quote(series.name());
    if (signal == Signal.SWITCH && !twoStates && range.getMin() < range.getMax()) {
      return Optional.of(
          name
              + " has more than two different readings, so it is no switch. Leave --signal out, or"
              + " name a reading that stands for none with --missing.");
    }
    if (signal == Signal.ANGLE && (range.getMin() < -Signal.TURN || range.getMax() > Signal.TURN)) {
      return Optional.of(
          name
              + " reads from "
              + Text.rounded(range.getMin(), 6)
              + " to "
              + Text.rounded(range.getMax(), 6)
              + ", but an angle is in degrees, up to 360. Leave --signal out, or name a reading"
              + " that stands for none with --missing.");
    }
    return Optional.empty();
  }

  /** A switch whose rows hardly ever repeat a state was logged only when it changed. */
  boolean recordsChanges() {
    return signal == Signal.SWITCH
        && steps.changes() >= NAMED_RISES
        && steps.changes() >= 0.9 * (series.size() - 1);
  }

  /** A phrase for "Read as". */
  String remark() {
    return switch (signal) {
          case LEVEL -> "a level, which may rise and fall";
          case SWITCH -> "a switch, whose error is the share of the time in the wrong state";
          case COUNTER -> "a counter, which only rises";
          case ANGLE -> "an angle in degrees, whose error goes the short way round";
        }
        + (given
            ? ""
            : signal == Signal.LEVEL ? " (else add --signal)" : " (else add --signal level)");
  }

  List<String> warnings() {
    List<String> warnings = new ArrayList<>();
    if (signal == Signal.COUNTER && steps.dropouts > 0) {
      warnings.add(
          "The counter has "
              + Text.count(steps.dropouts, "dropout")
              + " to 0, after which it goes on from where it was. If 0 stands for no reading, add"
              + " --missing 0.");
    }
    if (signal == Signal.COUNTER && steps.falls > 0) {
      warnings.add(
          "The counter falls "
              + Text.count(steps.falls, "time")
              + " without starting again from near 0. If it is no running total, add --signal"
              + " level.");
    }
    if (signal == Signal.ANGLE && range.getMax() - range.getMin() <= 2 * Math.PI) {
      warnings.add(
          "The angle stays within 6.3 degrees. If it is in radians, turn it into degrees first.");
    }
    if (signal == Signal.LEVEL && !given) {
      doubt().ifPresent(warnings::add);
    }
    return warnings;
  }

  private Signal detected() {
    if (twoStates && range.getMin() == 0 && ON.contains(range.getMax())) {
      return Signal.SWITCH;
    }
    if (mayBeAnAngle() && (isNamed(DIRECTION) || goesRound())) {
      return Signal.ANGLE;
    }
    boolean named = isNamed(TOTAL);
    return mayBeACounter()
            && steps.rises >= (named ? NAMED_RISES : RISES)
            && steps.falls <= (named ? steps.rises / 100 : 0)
        ? Signal.COUNTER
        : Signal.LEVEL;
  }

  private Optional<String> doubt() {
    if (twoStates && series.size() >= RISES) {
      return Optional.of(
          "The readings are only ever "
              + Text.rounded(range.getMin(), 8)
              + " or "
              + Text.rounded(range.getMax(), 8)
              + ", and were taken for a level. If those are two states, add --signal switch.");
    }
    if (mayBeAnAngle() && steps.wraps >= WRAPS && steps.wraps > steps.halfTurns) {
      return Optional.of(
          "The readings jump between the ends of 360 degrees "
              + Text.count(steps.wraps, "time")
              + ", and were taken for a level. If they are a direction, add --signal angle.");
    }
    if (isNamed(DIRECTION) && range.getMax() > Signal.TURN && steps.wraps > 0) {
      return Optional.of(
          "The readings are named like a direction, but go up to "
              + Text.rounded(range.getMax(), 8)
              + ", and were taken for a level. If that stands for no reading, name it with"
              + " --missing and add --signal angle.");
    }
    if (mayBeACounter() && steps.rises >= RISES && steps.falls <= steps.rises / 20) {
      return Optional.of(
          "The readings rise "
              + Text.count(steps.rises, "time")
              + " and fall only "
              + Text.count(steps.falls, "time")
              + ", and were taken for a level. If they are a running total, add --signal counter.");
    }
    return Optional.empty();
  }

  private boolean mayBeAnAngle() {
    int half = Signal.TURN / 2;
    return DEGREES.matcher(series.unit()).matches()
        && range.getMax() - range.getMin() > half
        && range.getMin() >= -half
        && range.getMax() <= (range.getMin() < 0 ? half : Signal.TURN);
  }

  /**
   * It fills the circle to both ends, and passes from one to the other far more often than across.
   */
  private boolean goesRound() {
    return range.getMax() - range.getMin() >= Signal.TURN - 5
        && steps.wraps >= WRAPS
        && steps.wraps > 5 * steps.halfTurns
        && !twoStates;
  }

  private boolean mayBeACounter() {
    return range.getMin() >= 0
        && steps.restarts + steps.dropouts <= steps.rises / NAMED_RISES
        && !isNamed(NO_TOTAL)
        && !series.unit().matches("°.*|%");
  }

  private boolean isNamed(Pattern pattern) {
    return words.stream().anyMatch(pattern.asMatchPredicate());
  }

  /** Counts the kinds of step from each reading to the next. */
  private static final class Steps {
    /** A counter that starts again falls to below this share of where it was. */
    private static final double RESTART = 0.1;

    int rises;

    /** Those that are neither a restart nor a dropout. */
    int falls;

    int restarts;

    /** Spells at 0, after which it goes on from where it was. */
    int dropouts;

    /** Steps of nearly a full circle, and of about half of one. */
    int wraps;

    int halfTurns;

    Steps(Series series) {
      double beforeZero = 0;
      for (int row = 1; row < series.size(); row++) {
        double before = series.values().getDouble(row - 1);
        double now = series.values().getDouble(row);
        double turns = Math.abs(now - before) / Signal.TURN;
        wraps += turns > 0.75 ? 1 : 0;
        halfTurns += turns > 0.25 && turns <= 0.75 ? 1 : 0;
        if (now > before) {
          rises++;
          if (before == 0 && beforeZero > 0 && now >= beforeZero) {
            restarts--;
            dropouts++;
          }
        } else if (now < before && now <= RESTART * before) {
          restarts++;
          beforeZero = before;
        } else if (now < before) {
          falls++;
        }
      }
    }

    int changes() {
      return rises + falls + restarts + dropouts;
    }
  }
}
