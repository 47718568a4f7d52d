package dev.pullwise.model.plan;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.Source;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.learn.Prior;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.rank.IndexSchedule;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.function.ToLongFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FleetTest {
  private static List<Sensor> randomFleet(Random random, int size, boolean unlikeCosts) {
    return IntStream.range(0, size)
        .mapToObj(
            index ->
                Sensors.of(
                    "s" + index,
                    0.5 + 2 * random.nextDouble(),
                    unlikeCosts ? (1 + random.nextInt(9)) / 10.0 : 1,
                    Source.evenlySpaced(
                        random.nextBoolean()
                            ? Transitions.sticky(5, 0.5 + 0.45 * random.nextDouble())
                            : Transitions.walk(5, 0.05 + 0.3 * random.nextDouble())),
                    new Loss.Independent(0.4 * random.nextDouble()),
                    Delay.NONE,
                    "value / age",
                    60))
        .toList();
  }

  private static List<Schedule> rivals(List<Sensor> sensors, double perSlot) {
    List<RivalSchedule.Traits> traits =
        sensors.stream()
            .map(
                sensor ->
                    new RivalSchedule.Traits(
                        sensor.weight(), sensor.loss().mean(), sensor.source().values()))
            .toList();
    return Stream.of(RivalSchedule.Rule.values())
        .<Schedule>map(rule -> new RivalSchedule(rule, "weight * value * age", perSlot, traits))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({"1, 20, GOE", "2, 20, GOE", "3, 60, GOE", "4, 20, ERROR", "5, 30, AOII"})
  void theIndexComesWithinTwoPercentOfTheBoundAndBeatsEveryRival(int seed, int size, Measure aim) {
    List<Sensor> sensors = randomFleet(new Random(seed), size, false);
    int cap = size / 10;
    List<SensorModel> models = SensorModel.of(sensors, aim);
    List<WaitTable> tables = FleetSolver.solve(models, cap, cap).tables();
    double bound =
        SensorModel.ofFleet(
                models,
                IntStream.range(0, size)
                    .mapToObj(group -> models.get(group).predict(tables.get(group), List.of(aim)))
                    .toList())
            .get(aim);
    SpendingRules rules = Sensors.rules(sensors, cap, 6000, cap);
    Sensors.Run run = Sensors.run(sensors, Ladder.schedule(models), rules, 6000, 1000, 240 / size);
    assertThat(aim.direction() * (run.mean(aim) - bound))
        .isBetween(-0.02 * bound - 2 * run.standardError(aim), 4 * run.standardError(aim));
    assertThat(run.roles().actuation().tally().mostInASlot).isEqualTo(cap);
    for (Schedule rival : rivals(sensors, cap)) {
      assertThat(
              aim.direction()
                  * (run.mean(aim)
                      - Sensors.run(sensors, rival, rules, 6000, 1000, 240 / size).mean(aim)))
          .isPositive();
    }
  }

  @Property(seed = "1", tries = 25)
  void noPolicyPassesAWindowOrTheCap(@ForAll long seed) {
    var random = new Random(seed);
    List<Sensor> sensors = randomFleet(random, 1 + random.nextInt(6), true);
    int window = 1 + random.nextInt(50);
    int cap = 1 + random.nextInt(3);
    double perSlot = (1 + random.nextInt(60)) / 100.0;
    SpendingRules rules = Sensors.rules(sensors, perSlot, window, cap);
    List<SensorModel> models = SensorModel.of(sensors, Measure.GOE);
    List<Schedule> schedules = new ArrayList<>(rivals(sensors, 10));
    schedules.add(Ladder.schedule(models));
    schedules.add(
        new TableSchedule(models.stream().map(model -> model.solver().busiest().table()).toList()));
    schedules.add(
        new AdaptiveSchedule(
            Measure.ERROR,
            models.stream()
                .map(
                    model ->
                        new Prior(
                            1, 0, model.goeScores(), model.sensor().truth(), null, null, false))
                .toList()));
    for (Schedule schedule : schedules) {
      var links = new FleetLinks(seed, 0, 1, Sensor.rosterOf(sensors));
      JoinedRoles roles =
          Sensors.join(
              sensors,
              sensors.stream()
                  .map(sensor -> new SensingRole.Emulated(sensor.source().transitions(), null))
                  .toList(),
              schedule,
              rules,
              300,
              0,
              links);
      BigDecimal before = BigDecimal.ZERO;
      for (int slot = 0; slot < 300; slot += window) {
        int length = Math.min(window, 300 - slot);
        roles.runSlots(length);
        BigDecimal spent =
            rules.costOf(links.roster(), roles.actuation().tally().queries, 0, links.count());
        assertThat(spent.subtract(before))
            .isLessThanOrEqualTo(rules.budgetOf(0).allowedOver(length));
        before = spent;
      }
      assertThat(roles.actuation().tally().mostInASlot).isLessThanOrEqualTo(cap);
    }
  }

  @Test
  void aBoundKeepsBothTheBudgetAndTheCapWhereBothBind() {
    List<Sensor> sensors =
        List.of(
            Sensors.of(
                "cheap", 1, 0.1, Sensors.FLAT, new Loss.Independent(0), Delay.NONE, "-age", 40),
            Sensors.of(
                "dear", 1, 1, Sensors.FLAT, new Loss.Independent(0), Delay.NONE, "-age", 40));
    List<SensorModel> models = SensorModel.of(sensors, Measure.GOE);
    List<WaitTable> tables = FleetSolver.solve(models, 0.45, 1).tables();
    // Rates r and s with r + s = 1 and r / 10 + s = 0.45 give mean ages of 2 - r and 3 - 3s.
    double dear = 0.35 / 0.9;
    assertThat(
            SensorModel.ofFleet(
                    models,
                    IntStream.range(0, 2)
                        .mapToObj(group -> models.get(group).predict(tables.get(group), List.of()))
                        .toList())
                .get(Measure.GOE))
        .isCloseTo(-(2 - (1 - dear) + 3 - 3 * dear) / 2, within(1e-5));
  }

  @Test
  void aWindowIsSpentWellAndNotAtItsEnd() {
    List<Sensor> sensors =
        List.of(Sensors.of(Sensors.STICKY, new Loss.Independent(0.2), Delay.NONE));
    Sensors.Run run =
        Sensors.run(
            sensors,
            Ladder.schedule(SensorModel.of(sensors, Measure.GOE)),
            Sensors.rules(sensors, 0.2, 200, 1),
            2000,
            0,
            200);
    long[] spending = run.roles().actuation().tally().spending;
    long lastTenths =
        IntStream.range(0, 200)
            .filter(stretch -> stretch % 20 >= 18)
            .mapToLong(stretch -> spending[stretch])
            .sum();
    assertThat((double) lastTenths / Arrays.stream(spending).sum()).isLessThan(0.13);
    assertThat(run.mean(Measure.GOE)).isGreaterThan(0.96 * 0.20938);
  }

  @Test
  void addingASensorLeavesTheOthersLuckAsItWas() {
    List<Sensor> three = randomFleet(new Random(1), 3, false);
    List<Sensor> two = List.of(three.get(0), three.get(2));
    Function<List<Sensor>, double[]> goe =
        sensors ->
            Sensors.run(
                    sensors,
                    new TableSchedule(
                        Collections.nCopies(
                            sensors.size(),
                            new WaitTable(Table.of(1, 5, (age, level) -> 0.3), null))),
                    Sensors.rules(sensors, 1, 0, SpendingRules.NO_CAP),
                    200,
                    0,
                    1)
                .roles()
                .actuation()
                .tally()
                .goeSum;
    assertThat(goe.apply(two)).containsExactly(goe.apply(three)[0], goe.apply(three)[2]);
  }

  @Test
  void aLargeFleetLosesUnderHalfAPercentByHavingFewPricesFarFromItsOwn() {
    var random = new Random(1);
    List<Sensor> sensors =
        IntStream.range(0, 100)
            .mapToObj(
                index ->
                    Sensors.of(
                        "s" + index,
                        0.5 + 2 * random.nextDouble(),
                        1,
                        Source.evenlySpaced(
                            Transitions.sticky(4, 0.5 + 0.45 * random.nextDouble())),
                        new Loss.GilbertElliott(0.05, 0.2, 0, 1),
                        Delay.NONE,
                        "value / age",
                        40))
            .toList();
    List<SensorModel> models = SensorModel.of(sensors, Measure.GOE);
    IndexSchedule all = Ladder.schedule(models);
    IndexSchedule near =
        Ladder.schedule(models, 100 * FleetSolver.solve(models, 10, SpendingRules.NO_CAP).price());
    ToDoubleFunction<IndexSchedule> goe =
        schedule ->
            Sensors.run(
                    sensors,
                    schedule,
                    Sensors.rules(sensors, 10, 1000, SpendingRules.NO_CAP),
                    1000,
                    50,
                    20)
                .mean(Measure.GOE);
    ToLongFunction<IndexSchedule> prices =
        schedule ->
            schedule.indices().stream()
                .flatMapToDouble(index -> Arrays.stream(index.first()))
                .distinct()
                .count();

    assertThat(goe.applyAsDouble(near)).isGreaterThan(0.995 * goe.applyAsDouble(all));
    assertThat(prices.applyAsLong(near)).isLessThan(prices.applyAsLong(all) / 2);
  }
}
