package dev.pullwise.model.learn;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.Source;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.Links;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.Ladder;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.plan.Sensors;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.function.ToDoubleBiFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

class AdaptiveTest {
  private static Schedule adaptive(Sensor sensor, Measure aim, boolean informed) {
    return new AdaptiveSchedule(
        aim,
        List.of(
            new Prior(
                1,
                0,
                sensor.problem(0).scores(),
                sensor.truth(),
                informed ? sensor.source().transitions() : null,
                null,
                false)));
  }

  private static int[] path(Transitions transitions, int slots, long seed) {
    SensingRole source = SensingRole.markov(transitions, new Links(seed, 0, 1));
    return IntStream.generate(
            () -> {
              source.step();
              return source.level(0);
            })
        .limit(slots)
        .toArray();
  }

  private static List<SensingRole.Emulated> replay(Sensor sensor, int[] levels, double[] readings) {
    byte[] bytes = new byte[levels.length];
    IntStream.range(0, levels.length).forEach(slot -> bytes[slot] = (byte) levels[slot]);
    return List.of(
        new SensingRole.Emulated(
            sensor.source().transitions(), new Replay(new Recording(bytes), readings)));
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void winsMostOfTheOptimumsGainFromNothing(boolean sticky) {
    List<Sensor> sensors =
        List.of(
            Sensors.of(
                sticky ? Sensors.STICKY : Sensors.WALK, new Loss.Independent(0.2), Delay.NONE));
    ToDoubleBiFunction<Schedule, Integer> goe =
        (schedule, window) ->
            Sensors.run(sensors, schedule, Sensors.rules(sensors, 0.2, window, 1), 20_000, 5000, 12)
                .mean(Measure.GOE);
    double timer = goe.applyAsDouble(new PolicySchedule(new PeriodicPolicy(0.2)), 0);
    double optimum =
        goe.applyAsDouble(
            new TableSchedule(
                FleetSolver.solve(SensorModel.of(sensors, Measure.GOE), 0.2, 1).tables()),
            0);
    double share =
        (goe.applyAsDouble(adaptive(sensors.get(0), Measure.GOE, false), 20_000) - timer)
            / (optimum - timer);
    assertThat(share).isGreaterThan(0.8);
  }

  @Test
  void recoversWhenTheSourceChangesAndAFixedTableDoesNot() {
    // First the high levels last and the low ones pass at once; then the reverse.
    Function<Boolean, Transitions> lasting =
        high ->
            Transitions.of(
                IntStream.range(0, 4)
                    .mapToObj(
                        from ->
                            IntStream.range(0, 4)
                                .mapToDouble(
                                    to -> {
                                      double keep = from >= 2 == high ? 0.99 : 0.7;
                                      return from == to ? keep : (1 - keep) / 3;
                                    })
                                .toArray())
                    .toArray(double[][]::new));
    Sensor sensor =
        Sensors.of(Source.evenlySpaced(lasting.apply(true)), new Loss.Independent(0.2), Delay.NONE);
    int[] levels =
        IntStream.concat(
                Arrays.stream(path(lasting.apply(true), 15_000, 1)),
                Arrays.stream(path(lasting.apply(false), 15_000, 2)))
            .toArray();
    ToDoubleFunction<Schedule> wrong =
        schedule ->
            Sensors.run(
                    List.of(sensor),
                    replay(sensor, levels, new double[0]),
                    schedule,
                    Sensors.rules(List.of(sensor), 0.1, 1000, 1),
                    30_000,
                    20_000,
                    6)
                .mean(Measure.WRONG);
    Function<Boolean, Schedule> solvedFor =
        high ->
            Ladder.schedule(
                SensorModel.of(
                    List.of(
                        Sensors.of(
                            Source.evenlySpaced(lasting.apply(high)), sensor.loss(), Delay.NONE)),
                    Measure.WRONG));
    double stale = wrong.applyAsDouble(solvedFor.apply(true));
    double best = wrong.applyAsDouble(solvedFor.apply(false));
    assertThat(stale).isGreaterThan(1.2 * best);
    assertThat(wrong.applyAsDouble(adaptive(sensor, Measure.WRONG, true)))
        .isLessThan(best + 0.25 * (stale - best));
  }

  @ParameterizedTest
  @EnumSource(names = {"ERROR", "GOE"})
  void readingsThatItNeverPulledChangeNoDecision(Measure aim) {
    Sensor sensor = Sensors.of(Sensors.WALK, new Loss.Independent(0.2), Delay.NONE);
    int[] levels = path(Sensors.WALK.transitions(), 2000, 1);
    double[] readings = Arrays.stream(levels).mapToDouble(level -> level * 1.5).toArray();
    Supplier<List<Boolean>> decisions =
        () -> {
          JoinedRoles roles =
              Sensors.join(
                  List.of(sensor),
                  replay(sensor, levels, readings),
                  adaptive(sensor, aim, false),
                  Sensors.rules(List.of(sensor), 0.1, 2000, 1),
                  2000,
                  0,
                  new FleetLinks(1, 0, 1, Roster.ONE));
          return IntStream.range(0, 2000)
              .mapToObj(
                  slot -> {
                    int before = roles.actuation().tally().queries[0];
                    roles.runSlots(1);
                    return roles.actuation().tally().queries[0] > before;
                  })
              .toList();
        };
    List<Boolean> first = decisions.get();
    IntStream.range(0, 2000)
        .filter(slot -> !first.get(slot))
        .forEach(
            slot -> {
              levels[slot] = 9 - levels[slot];
              readings[slot] = -1000.0 * slot;
            });
    assertThat(decisions.get()).isEqualTo(first).contains(true, false);
  }

  @Test
  void backsOffFromASensorThatHasStoppedAnswering() {
    List<Sensor> sensors = List.of(Sensors.of(Sensors.WALK, new Loss.Independent(1), Delay.NONE));
    assertThat(
            Sensors.run(
                    sensors,
                    adaptive(sensors.get(0), Measure.ERROR, false),
                    Sensors.rules(sensors, 0.2, 6000, 1),
                    6000,
                    0,
                    2)
                .mean(Measure.QUERY_RATE))
        .as("at least once in max_age, and under a quarter of a timer's")
        .isBetween(1 / 60.0, 0.05);
  }
}
