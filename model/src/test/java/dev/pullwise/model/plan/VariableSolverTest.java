package dev.pullwise.model.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.Transitions;
import dev.pullwise.model.algebra.Matrices;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.internal.variables.Spaces;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the solver to a plain value iteration over all states, which shares no code with it. */
class VariableSolverTest {
  /** A battery that may never charge, a clock, and a channel that may be jammed for good. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Drawn(
      int capacity,
      double harvest,
      int period,
      double jams,
      double clears,
      double loss,
      double dear,
      double[][] step,
      int maxAge,
      boolean ofTruth) {
    static Drawn by(int seed) {
      var random = new SplittableRandom(seed);
      Function<double[], Double> any = choices -> choices[random.nextInt(choices.length)];
      double[][][] steps = {
        {{1}}, {{0, 1}, {1, 0}}, {{0.9, 0.1}, {0.3, 0.7}}, {{0, 1, 0}, {0, 0.2, 0.8}, {1, 0, 0}}
      };
      return new Drawn(
          1 + random.nextInt(2),
          any.apply(new double[] {0, 0.2, 0.5, 1, 1}),
          1 + random.nextInt(3),
          any.apply(new double[] {0, 0.2}),
          any.apply(new double[] {0, 0.5, 0.5}),
          any.apply(new double[] {0, 0, 0.3}),
          any.apply(new double[] {0, 1, 3}),
          steps[random.nextInt(steps.length)],
          1 + random.nextInt(7),
          random.nextBoolean());
    }

    Sensor sensor() {
      return Spaces.sensor(
          Spaces.of(
              "battery",
              "if(jammed, 0.6, " + loss + ")",
              "if(phase, " + dear + ", 1)",
              "battery = "
                  + capacity
                  + "; min("
                  + capacity
                  + ", battery - pulled + chance("
                  + harvest
                  + "))",
              "phase = 0; (phase + 1) % " + period,
              "jammed = 0; chance(if(jammed, " + (1 - clears) + ", " + jams + "))"),
          Transitions.of(step),
          "1",
          maxAge);
    }

    String aim() {
      return ofTruth ? "(1 + phase) * abs(truth - held)" : "(phase == 0) * age + level";
    }

    /**
     * The long-run mean of the aim plus the priced cost: the least, or that of the given chances of
     * a pull.
     */
    double iterate(double aimWeight, double price, Function<int[], Double> given) {
      int levels = step.length;
      double[][][] laws = new double[maxAge + 1][][];
      Arrays.setAll(
          laws, power -> power == 0 ? Matrices.identity(levels) : Matrices.power(step, power));
      List<int[]> states = new ArrayList<>();
      for (int index = 0; index < maxAge * levels * (capacity + 1) * period * 2; index++) {
        int rest = index / 2 / period / (capacity + 1);
        states.add(
            new int[] {
              rest / levels + 1,
              rest % levels,
              index / 2 / period % (capacity + 1),
              index / 2 % period,
              index % 2
            });
      }
      double[] values = new double[states.size()];
      double[] start = Transitions.of(step).stationary();
      double gain = Double.NaN;
      double earlier = Double.NaN;
      for (int round = 0;
          round < 1400 || round % 200 > 0 || !(Math.abs(gain - earlier) < 1e-7);
          round++) {
        earlier = round % 200 == 0 ? gain : earlier;
        double[] before = values.clone();
        for (int index = 0; index < values.length; index++) {
          int[] state = states.get(index);
          int older = Math.min(state[0] + 1, maxAge);
          double lost = state[4] == 1 ? 0.6 : loss;
          double silent = ending(before, state, older, state[1], 0, laws, aimWeight);
          double best = silent;
          if (state[2] > 0) {
            double pull =
                price * (state[3] > 0 ? dear : 1)
                    + lost * ending(before, state, older, state[1], 1, laws, aimWeight);
            for (int level = 0; level < levels; level++) {
              pull +=
                  (1 - lost)
                      * laws[state[0]][state[1]][level]
                      * ending(before, state, 1, level, 1, laws, aimWeight);
            }
            best =
                given != null
                    ? silent + given.apply(state) * (pull - silent)
                    : state[0] == maxAge ? pull : Math.min(silent, pull);
          }
          // Half steps keep a cycle from swinging for ever.
          values[index] = (before[index] + best) / 2;
        }

        gain =
            IntStream.range(0, levels)
                .mapToDouble(
                    level ->
                        2
                            * start[level]
                            * (values[index(1, level, capacity, 0, 0)]
                                - before[index(1, level, capacity, 0, 0)]))
                .sum();
      }
      return gain;
    }

    private double ending(
        double[] values,
        int[] state,
        int age,
        int level,
        int pulled,
        double[][][] laws,
        double aimWeight) {
      double sum = ofTruth ? 0 : aimWeight * ((state[3] == 0 ? age : 0) + level);
      for (int truth = 0; ofTruth && truth < step.length; truth++) {
        sum +=
            aimWeight
                * (1 + state[3])
                * laws[age - 1][level][truth]
                * Math.abs(truth * truth - level * level);
      }
      double jam = state[4] == 1 ? 1 - clears : jams;
      for (int way = 0; way < 4; way++) {
        sum +=
            (way / 2 == 1 ? harvest : 1 - harvest)
                * (way % 2 == 1 ? jam : 1 - jam)
                * values[
                    index(
                        age,
                        level,
                        Math.min(capacity, state[2] - pulled + way / 2),
                        (state[3] + 1) % period,
                        way % 2)];
      }
      return sum;
    }

    private int index(int age, int level, int battery, int phase, int jammed) {
      return ((((age - 1) * step.length + level) * (capacity + 1) + battery) * period + phase) * 2
          + jammed;
    }
  }

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("combinations", 60));
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void findsTheOptimumOfPlainValueIteration(int seed) {
    Drawn drawn = Drawn.by(seed);
    Sensor sensor = drawn.sensor();
    FormulaMeasure aim = Spaces.measure(drawn.aim(), sensor);
    SensorModel model = SensorModel.aimingAt(aim, List.of(sensor)).get(0);
    double cheapest = drawn.iterate(0, 1, null);
    double budget = cheapest + 0.02 + seed % 4 * 0.15;

    FleetSolver.Optimum optimum = FleetSolver.solve(List.of(model), budget, SpendingRules.NO_CAP);

    WaitTable table = optimum.tables().get(0);
    Map<List<Integer>, Integer> numbered = new HashMap<>();
    IntStream.range(0, sensor.states().size())
        .forEach(state -> numbered.put(List.copyOf(sensor.states().named(state).values()), state));
    Function<int[], Double> pulls =
        state ->
            table
                .first()
                .pullProbability(
                    state[0],
                    numbered.getOrDefault(List.of(state[2], state[3], state[4]), 0)
                            * drawn.step().length
                        + state[1]);

    double reached = drawn.iterate(1, 0, pulls);
    double spent = drawn.iterate(0, 1, pulls);
    assertThat(model.solver().laziest().rate() * sensor.queryCost())
        .isCloseTo(cheapest, within(1e-5));
    assertThat(new LongRunFigures(model).predict(table, List.of(aim)).get(aim))
        .isCloseTo(reached, within(1e-4));
    assertThat(spent).isLessThan(budget + 1e-5);
    // At any price, no table within the budget can do better than this.
    double bound = drawn.iterate(1, optimum.price(), null) - optimum.price() * budget;
    assertThat(-FleetSolver.bound(List.of(model), budget, optimum.price()))
        .isCloseTo(bound, within(1e-4));
    // Without any luck, the optimum may have to take turns between two cycles, which no table does.
    if (drawn.loss() > 0 || drawn.jams() > 0 || drawn.harvest() < 1) {
      assertThat(reached).isCloseTo(bound, within(1e-4));
    }
  }
}
