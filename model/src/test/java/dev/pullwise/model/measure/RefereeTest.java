package dev.pullwise.model.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.estimator.Estimates;
import dev.pullwise.model.internal.estimator.History;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Every figure here is worked out on paper. */
class RefereeTest {
  private static final List<Double> READINGS = List.of(10.0, 20.0, 40.0);
  private static final Truth PLAIN = new Truth(READINGS, null, null);
  private static final FleetLinks ONE = new FleetLinks(1, 0, 1, Roster.ONE);

  private record Source(int level, double reading) implements Referee.Sources {
    @Override
    public int level(int link) {
      return level;
    }

    @Override
    public double reading(int link) {
      return reading;
    }
  }

  private static void score(Referee referee, int... levels) {
    Arrays.stream(levels).forEach(level -> referee.score(new Source(level, Double.NaN)));
  }

  private static List<Double> traced(Referee referee) {
    List<Double> readings = new ArrayList<>();
    referee.trace(0, readings::add);
    return readings;
  }

  private static Map<String, Double> sums(Referee referee) {
    Map<String, Double> sums = new LinkedHashMap<>();
    referee.sums().forEach((key, ofLinks) -> sums.put(key, ofLinks[0]));
    return sums;
  }

  private static NamedMeasure own(String key, ToDoubleFunction<SlotEnd> formula) {
    return new DefinedMeasure(key, key, key, Measure.Needs.NOTHING, Set.of(), formula);
  }

  @Test
  void scoresTheHeldLevelAgainstTheTrueOne() {
    var referee = new Referee(List.of(PLAIN), ONE, 0);

    // It holds level 0 at first. The errors are 0, 10, 30, 0 and 20, and the spells 0, 1, 2, 0, 1.
    score(referee, 0, 1, 2);
    referee.delivered(0, 4, 2, Double.NaN);
    score(referee, 2, 1);

    assertThat(sums(referee))
        .containsExactly(entry("error", 60.0), entry("wrong", 3.0), entry("aoii", 4.0));
    assertThat(traced(referee)).containsExactly(20.0, 40.0);
  }

  @Test
  void aSpellThatBeganInTheWarmUpCountsFromItsStart() {
    var referee = new Referee(List.of(PLAIN), ONE, 2);

    score(referee, 1, 1, 1);

    assertThat(sums(referee))
        .containsExactly(entry("error", 10.0), entry("wrong", 1.0), entry("aoii", 3.0));
  }

  @Test
  void anUpdateNoNewerThanTheOneHeldChangesNothing() {
    var referee = new Referee(List.of(PLAIN), ONE, 0);
    score(referee, 0, 0);

    referee.delivered(0, 2, 1, 21.5);
    referee.delivered(0, 2, 0, 11);
    referee.delivered(0, 1, 2, 39);
    referee.score(new Source(1, 19));

    assertThat(sums(referee)).containsEntry("error", 2.5).containsEntry("wrong", 0.0);
  }

  @Test
  void eachGroupHasItsOwnReadingsAndFormula() {
    var roster =
        new Roster(List.of(new Roster.Group("a", 1, 1, 3, 1), new Roster.Group("b", 2, 1, 2, 2)));
    Truth squared = Truth.of(List.of(1.0, 4.0), "(truth - held)^2", null);
    var referee = new Referee(List.of(PLAIN, squared), new FleetLinks(1, 0, 2, roster), 0);

    referee.delivered(5, 1, 1, Double.NaN);
    score(referee, 1);

    assertThat(referee.sums().get("error")).containsExactly(10, 9, 9, 10, 9, 0);
  }

  @Test
  void countsAlarmsThatWereNoticedLateOrNever() {
    var referee =
        new Referee(List.of(new Truth(READINGS, null, new Truth.Alarm(true, 30, 5))), ONE, 0);

    // The alarm of slot 2 is never seen. That of slots 4 to 7 is seen from slot 6 until slot 8.
    score(referee, 0, 2, 0, 2, 2);
    referee.delivered(0, 6, 2, Double.NaN);
    score(referee, 2, 2, 0);

    assertThat(sums(referee))
        .containsEntry("unseen_alarm", 3.0)
        .containsEntry("false_alarm", 1.0)
        .containsEntry("alarm", 16.0)
        .containsEntry("alarms_occurred", 2.0)
        .containsEntry("alarms_noticed", 1.0)
        .containsEntry("alarms_slots_to_notice", 2.0);
  }

  @ParameterizedTest
  @CsvSource({
    "true, 29, false",
    "true, 30, false",
    "true, 31, true",
    "false, 29, true",
    "false, 30, false",
    "false, 31, false"
  })
  void aReadingAtTheThresholdIsNoAlarm(boolean above, double reading, boolean alarms) {
    assertThat(new Truth.Alarm(above, 30, 1).isPassedBy(reading)).isEqualTo(alarms);
  }

  @Test
  void aScenariosOwnMeasureSeesTheSlotAsItEnded() {
    List<List<Object>> seen = new ArrayList<>();
    NamedMeasure late =
        own(
            "late",
            slot -> {
              seen.add(
                  List.of(
                      slot.age(), slot.level(), slot.pulled(), slot.delivered(), slot.estimate()));
              return slot.age() > 2 ? 1 : 0;
            });
    var referee =
        new Referee(
            List.of(PLAIN), ONE, 0, null, List.of(Measure.GOE, Measures.ESTIMATE_ERROR, late));

    // The query of slot 2 is answered in slot 3.
    score(referee, 0);
    referee.pulled(0);
    score(referee, 2);
    referee.delivered(0, 2, 2, Double.NaN);
    score(referee, 1, 1);

    assertThat(seen)
        .containsExactly(
            List.of(2, 0, false, false, Double.NaN),
            List.of(3, 0, true, false, Double.NaN),
            List.of(2, 2, false, true, Double.NaN),
            List.of(3, 2, false, false, Double.NaN));
    assertThat(sums(referee)).containsExactly(entry("late", 2.0));
  }

  @Test
  void theEstimatesErrorIsThatOfTheEstimateAndNotOfTheReadingHeld() {
    // The readings follow the time of day exactly, and every 12th is delivered.
    int day = 96;
    double[] wave =
        IntStream.range(0, 20 * day)
            .mapToDouble(slot -> Math.sin(2 * Math.PI * slot / day))
            .toArray();
    byte[] hours = new byte[wave.length];
    IntStream.range(0, hours.length).forEach(slot -> hours[slot] = (byte) (slot / 4 % 24));
    byte[] times = History.timesOf(hours);
    var history = new History(12, List.of(new History.Past(wave, times)));
    var referee =
        new Referee(List.of(PLAIN), ONE, 0, new Estimates.Setting(history, times, Map.of()));
    double ofTheEstimate = 0;

    for (int slot = 1; slot <= 5 * day; slot++) {
      if (slot % 12 == 1) {
        referee.delivered(0, slot, 0, wave[slot - 1]);
      }
      referee.score(new Source(0, wave[slot - 1]));
      ofTheEstimate += Math.abs(wave[slot - 1] - traced(referee).get(2));
    }

    assertThat(sums(referee).get("estimate_error"))
        .isEqualTo(ofTheEstimate)
        .isLessThan(sums(referee).get("error") / 5);
  }
}
