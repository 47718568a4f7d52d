package dev.pullwise.actuation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.model.Goe;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Source;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.learn.Prior;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.plan.FleetSolver;
import dev.pullwise.model.plan.Ladder;
import dev.pullwise.model.plan.RetrySchedule;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.rank.TableSchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.node.Feature;
import dev.pullwise.proto.ActuationSetup;
import dev.pullwise.proto.Setup;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class ActuationCodecTest {
  private static final Source SOURCE = Source.evenlySpaced(Transitions.walk(3, 0.2));
  private static final Sensor SENSOR =
      new Sensor(
          "a",
          2,
          1,
          1,
          SOURCE,
          new Truth(SOURCE.values(), null, null),
          new Loss.GilbertElliott(0.1, 0.3, 0, 1),
          Delay.NONE,
          new Goe((age, value) -> value / age, 20, Scored.EVERY_SLOT));
  private static final Roster ROSTER = Sensor.rosterOf(List.of(SENSOR));

  static Stream<Arguments> schedules() {
    List<SensorModel> models = SensorModel.of(List.of(SENSOR), Measure.GOE);
    return Stream.of(
        Arguments.of(
            new TableSchedule(FleetSolver.solve(models, 0.5, SpendingRules.NO_CAP).tables()),
            Feature.RETRY),
        Arguments.of(Ladder.schedule(models), Feature.INDEX),
        Arguments.of(
            new RivalSchedule(
                RivalSchedule.Rule.FORMULA,
                "age * value",
                0.5,
                List.of(new RivalSchedule.Traits(1, 0.2, SOURCE.values()))),
            Feature.RIVALS),
        Arguments.of(
            new AdaptiveSchedule(
                Measure.ERROR,
                List.of(
                    new Prior(
                        1,
                        0,
                        SENSOR.problem(0).scores(),
                        SENSOR.truth(),
                        SOURCE.transitions(),
                        Drift.UNKNOWN,
                        false))),
            Feature.ADAPTIVE));
  }

  /** Answers two queries in three, and lists them all. */
  private static List<List<Integer>> queries(ActuationPlan plan) {
    var role = new ActuationRole(plan.orders(), new FleetLinks(1, 0, 1, ROSTER));
    List<List<Integer>> queries = new ArrayList<>();
    for (int slot = 1; slot <= 200; slot++) {
      for (int query = 0, count = role.openSlot(); query < count; query++) {
        queries.add(List.of(slot, role.queriedLink(query)));
        if (queries.size() % 3 > 0) {
          role.accept(role.queriedLink(query), slot, slot / 7 % 3);
        }
      }
      role.closeSlot();
    }
    return queries;
  }

  private static ActuationPlan planOf(Schedule schedule) {
    return new ActuationPlan(
        new ActuationRole.Orders(
            schedule,
            List.of(SENSOR.problem(0).scores()),
            new SpendingRules(List.of(1.0), 0.5, 40, 1),
            200,
            0,
            null),
        0,
        Duration.ZERO);
  }

  private static ActuationPlan decoded(ActuationSetup part) {
    return ActuationCodec.decode(
        Setup.newBuilder().setSlots(200).setLevels(3).setActuation(part).build(), ROSTER);
  }

  @ParameterizedTest
  @MethodSource("schedules")
  void aScheduleDecidesTheSameAfterTheWireAndNamesItsFeature(Schedule schedule, Feature feature) {
    ActuationPlan plan = planOf(schedule);
    ActuationSetup part = ActuationCodec.encode(plan);

    assertThat(queries(decoded(part))).hasSizeBetween(30, 100).isEqualTo(queries(plan));
    assertThat(ActuationCodec.featuresOf(part)).contains(feature, Feature.WINDOW);
    assertThat(ActuationCodec.namedFeatureOf(part)).isEmpty();
  }

  @Test
  void aNamedScheduleIsItsOwnFeature() {
    var schedule = new RetrySchedule(List.of(new RetrySchedule.Timer(0.15, 3)));
    ActuationSetup part = ActuationCodec.encode(planOf(schedule));

    assertThat(decoded(part).orders().schedule()).isEqualTo(schedule);
    assertThat(ActuationCodec.namedFeatureOf(part)).contains("periodic-retry");
  }

  @ParameterizedTest
  @CsvSource({"unheard-of, no policy that this agent knows", "periodic-retry, needs 2 numbers"})
  void refusesANamedScheduleThatItCannotRead(String name, String cause) {
    var named =
        ActuationSetup.Named.newBuilder()
            .setName(name)
            .addGroups(ScheduleCodec.cells(new double[1]));

    assertThatThrownBy(() -> NamedSchedules.decode(named.build()))
        .isInstanceOf(IllegalArgumentException.class)
        .hasMessageContaining(cause);
  }
}
