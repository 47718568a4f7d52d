package dev.pullwise.model.internal.estimator;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.model.Signal;
import dev.pullwise.model.algebra.Matrices;
import dev.pullwise.model.fleet.Roster;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class EstimatorTest {
  private static final int WAIT = 10;
  private static final int SLOTS = 12_000;

  /**
   * Readings at [sensor][slot]: each keeps so much of the last, and shares this much of its noise
   * with the others.
   */
  private static double[][] linear(int sensors, double keeps, double shared) {
    var random = new Random(1);
    double[][] readings = new double[sensors][2 * SLOTS];
    for (int slot = 1; slot < 2 * SLOTS; slot++) {
      double common = Math.sqrt(shared) * random.nextGaussian();
      for (double[] own : readings) {
        own[slot] = keeps * own[slot - 1] + common + Math.sqrt(1 - shared) * random.nextGaussian();
      }
    }
    return readings;
  }

  private static Estimator estimator(double[][] readings, int fitted) {
    return Estimator.prepare(
            new History(
                WAIT,
                Stream.of(readings)
                    .map(own -> new History.Past(Arrays.copyOf(own, fitted), new byte[0]))
                    .toList()),
            new Roster(Collections.nCopies(readings.length, new Roster.Group("", 1, 1, 2, 0))))
        .get();
  }

  private static boolean isAsked(int sensor, int slot) {
    return (slot + 3 * sensor) % WAIT == 0;
  }

  /** The error over the second half, of the estimate and then of the held reading. */
  private static double[] errors(double[][] readings, int fitted) {
    Estimator estimator = estimator(readings, fitted);
    double[] held = new double[readings.length];
    double[] errors = new double[2];
    for (int slot = SLOTS; slot < 2 * SLOTS; slot++) {
      for (int sensor = 0; sensor < readings.length; sensor++) {
        if (isAsked(sensor, slot)) {
          held[sensor] = readings[sensor][slot];
          estimator.delivered(sensor, slot, History.NO_TIME, held[sensor]);
        }
      }
      for (int sensor = 0; slot > SLOTS + WAIT && sensor < readings.length; sensor++) {
        errors[0] +=
            Math.abs(estimator.estimate(sensor, slot, History.NO_TIME) - readings[sensor][slot]);
        errors[1] += Math.abs(held[sensor] - readings[sensor][slot]);
      }
    }
    return errors;
  }

  @ParameterizedTest
  @ValueSource(ints = {0, SLOTS})
  void holdsOnIndependentRandomWalks(int fitted) {
    double[] errors = errors(linear(8, 1, 0), fitted);

    assertThat(errors[0]).isCloseTo(errors[1], withinPercentage(2));
  }

  @ParameterizedTest
  @ValueSource(ints = {0, SLOTS})
  void comesNearTheExactFilterOnALinearSource(int fitted) {
    double[][] readings = linear(6, 0.95, 0.8);
    double[] state = new double[6];
    double[][] covariance = new double[6][6];
    double exact = 0;
    for (int slot = SLOTS; slot < 2 * SLOTS; slot++) {
      for (int row = 0; row < 6; row++) {
        state[row] *= 0.95;
        for (int column = 0; column < 6; column++) {
          covariance[row][column] =
              0.95 * 0.95 * covariance[row][column] + (row == column ? 1 : 0.8);
        }
      }
      for (int sensor = 0; sensor < 6; sensor++) {
        if (isAsked(sensor, slot)) {
          double[] with = covariance[sensor].clone();
          Matrices.addScaled(state, (readings[sensor][slot] - state[sensor]) / with[sensor], with);
          for (int row = 0; row < 6; row++) {
            Matrices.addScaled(covariance[row], -with[row] / with[sensor], with);
          }
        }
      }
      for (int sensor = 0; slot > SLOTS + WAIT && sensor < 6; sensor++) {
        exact += Math.abs(state[sensor] - readings[sensor][slot]);
      }
    }
    double[] errors = errors(readings, fitted);

    assertThat(errors[0]).isBetween(exact, 1.1 * exact).isLessThan(0.8 * errors[1]);
  }

  @Property(seed = "1", tries = 40)
  void staysNearWhatItHasSeenWhateverComes(@ForAll long seed) {
    var random = new Random(seed);
    double[] sizes = {0, 1e-300, 1, 1, 1e9, 1e99};
    double[][] past = new double[3][random.nextInt(30)];
    Estimator estimator = estimator(past, past[0].length);
    double size = sizes[random.nextInt(sizes.length)];
    double[] most = new double[3];
    for (int slot = 1; slot < 3000; slot += 1 + (random.nextInt(200) == 0 ? 900 : 0)) {
      int sensor = random.nextInt(3);
      double reading =
          sensor == 0
              ? size
              : random.nextInt(100) == 0
                  ? 1e6 * size
                  : size * (Math.floor(slot / 500.0) + random.nextDouble());
      most[sensor] = Math.max(most[sensor], reading);
      estimator.delivered(
          sensor,
          Math.max(0, slot - random.nextInt(8)),
          slot % History.DAY_PARTS,
          random.nextInt(50) == 0 && slot > 500 ? Double.NaN : reading);

      assertThat(estimator.estimate(sensor, slot, slot % History.DAY_PARTS))
          .isBetween(-0.11 * most[sensor], 1.11 * most[sensor]);
    }
  }

  /** For the second half of one sensor's readings, with the first as its past. */
  private static double[] estimates(Signal signal, double[] readings, byte[] times) {
    int half = readings.length / 2;
    var past = new History.Past(Arrays.copyOf(readings, half), times, signal);
    Estimator estimator = Estimator.prepare(new History(WAIT, List.of(past)), Roster.ONE).get();
    double[] estimates = new double[half];
    for (int slot = 0; slot < half; slot++) {
      int time = History.timeAt(times, half + slot);
      if (slot % WAIT == 0) {
        estimator.delivered(0, slot, time, readings[half + slot]);
      }
      estimates[slot] = estimator.estimate(0, slot, time);
    }
    return estimates;
  }

  private static double[] estimates(Signal signal, double[] readings) {
    return estimates(signal, readings, new byte[0]);
  }

  private static double againstHolding(Signal signal, double[] readings, double[] estimates) {
    int half = estimates.length;
    return IntStream.range(0, half)
            .mapToDouble(slot -> signal.distance(readings[half + slot], estimates[slot]))
            .sum()
        / IntStream.range(0, half)
            .mapToDouble(
                slot -> signal.distance(readings[half + slot], readings[half + slot - slot % WAIT]))
            .sum();
  }

  private static double[] drawn(int slots, IntToDoubleFunction reading) {
    return IntStream.range(0, slots).mapToDouble(reading).toArray();
  }

  @ParameterizedTest
  @EnumSource(names = {"LEVEL", "COUNTER"})
  void followsASteadyRise(Signal signal) {
    double[] readings = drawn(600, slot -> 5000 + 0.1 * slot);
    // At most the first of the 30 waits is held.
    assertThat(againstHolding(signal, readings, estimates(signal, readings)))
        .isLessThan(1.001 / 30);
  }

  @Test
  void aCounterThatStopsAndLeapsNeverFalls() {
    double[] readings = drawn(4000, slot -> slot == 2500 ? 500 : slot % 300 < 240 ? 1 : 0);
    Arrays.parallelPrefix(readings, Double::sum);
    double[] estimates = estimates(Signal.COUNTER, readings);
    assertThat(estimates).isSorted();
    assertThat(againstHolding(Signal.COUNTER, readings, estimates)).isLessThan(0.7);
  }

  @Test
  void aCounterThatStartsAgainIsFollowedDown() {
    double[] estimates = estimates(Signal.COUNTER, drawn(600, slot -> slot % 400));
    assertThat(new double[] {estimates[99], estimates[100], estimates[105]})
        .containsExactly(399, 0, 5);
  }

  @Test
  void aDoorThatWasSeenOpenIsSoonTakenToBeShut() {
    double[] readings = drawn(4000, slot -> slot % 37 < 2 ? 1 : 0);
    double[] estimates = estimates(Signal.SWITCH, readings);
    assertThat(estimates).containsOnly(0, 1);
    assertThat(againstHolding(Signal.SWITCH, readings, estimates)).isLessThan(0.6);
  }

  @Test
  void aDoorThatIsNowLeftOpenIsBelieved() {
    double[] estimates =
        estimates(Signal.SWITCH, drawn(4000, slot -> slot >= 2000 || slot % 37 < 2 ? 1 : 0));
    assertThat(Arrays.copyOfRange(estimates, 2 * WAIT, 2000)).containsOnly(1);
  }

  @Test
  void aVaneThatSwingsAboutNorthIsNeverGuessedToPointSouth() {
    var random = new Random(1);
    double[] readings = drawn(4000, slot -> (360 + 10 * random.nextGaussian()) % 360);
    double[] estimates = estimates(Signal.ANGLE, readings);
    assertThat(Arrays.stream(estimates))
        .allMatch(angle -> angle >= 0 && angle <= 360 && Math.abs(angle - 180) > 120);
    assertThat(againstHolding(Signal.ANGLE, readings, estimates)).isLessThan(0.95);
  }

  @Test
  void isNoWorseThanHoldingOnShortNoisyLogs() {
    byte[] times = new byte[800];
    IntStream.range(0, times.length).forEach(slot -> times[slot] = (byte) (slot / 6));
    for (int seed = 0; seed < 20; seed++) {
      var random = new Random(seed);
      double[] readings = drawn(times.length, slot -> random.nextInt(12) == 0 ? 1 : 0);
      Arrays.parallelPrefix(readings, (state, flip) -> (state + flip) % 2);
      for (Signal signal : List.of(Signal.LEVEL, Signal.SWITCH)) {
        assertThat(againstHolding(signal, readings, estimates(signal, readings, times)))
            .isLessThan(1.01);
      }
    }
  }
}
