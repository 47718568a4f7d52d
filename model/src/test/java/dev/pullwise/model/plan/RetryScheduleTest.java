package dev.pullwise.model.plan;

import static dev.pullwise.model.schedule.Slots.capped;
import static dev.pullwise.model.schedule.Slots.mean;
import static dev.pullwise.model.schedule.Slots.sensorsOn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.RetrySchedule.Timer;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.model.schedule.Slots;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.List;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Predicate;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class RetryScheduleTest {
  private static final SpendingRules LONE = mean(1, 1.0);
  private static final SpendingRules PAIR = mean(1, 1.0, 1.0);

  /**
   * A word for each slot: the links that it asks. Those named as in "4:0", slot and link, get no
   * answer.
   */
  private static String run(Slots slots, int length, Predicate<String> lost, Timer... timers) {
    Scheduler scheduler = new RetrySchedule(List.of(timers)).start(slots.losingAll().polling);
    var words = new StringJoiner(" ");
    for (int slot = 1; slot <= length; slot++) {
      var word = new StringBuilder();
      for (int link : slots.next(scheduler)) {
        word.append(link);
        if (!lost.test(slot + ":" + link)) {
          slots.polling.known().take(scheduler, link, slot, 0, Double.NaN);
        }
      }
      words.add(word.isEmpty() ? "-" : word);
    }
    return words.toString();
  }

  private static Slots lone(SpendingRules rules) {
    return new Slots(sensorsOn(""), 1, rules, 12);
  }

  private static Timer stretched(double queryRate, Loss loss, int delay) {
    return RetrySchedule.sending(
            queryRate, List.of(Sensors.of(Sensors.FLAT, loss, new Delay(0, delay))))
        .timers()
        .get(0);
  }

  @Test
  void asksAgainUntilAnUpdateComesAndThenKeepsToItsTurns() {
    assertThat(run(lone(LONE), 12, Set.of("4:0", "5:0")::contains, new Timer(0.25, 1)))
        .isEqualTo("- - - 0 0 0 - 0 - - - 0");
  }

  @Test
  void waitsForTheAnswerBeforeARetryButNotBeforeATurn() {
    assertThat(run(lone(LONE), 12, query -> true, new Timer(0.25, 3)))
        .isEqualTo("- - - 0 - - 0 0 - - 0 0");
  }

  @Test
  void takesABlockedTurnWhenTheNextWindowOpens() {
    // A window of 6 slots buys 2 queries, which the turns at 2 and 4 use up.
    assertThat(run(lone(mean(0.34, 1.0).withWindow(6)), 12, query -> false, new Timer(0.5, 1)))
        .isEqualTo("- 0 - 0 - - 0 0 - - - -");
  }

  @Test
  void aLinkThatNeverAnswersLeavesTheOthersTheirTurnsUnderACap() {
    var timer = new Timer(0.25, 1);

    assertThat(
            run(
                new Slots(sensorsOn("", ""), 1, capped(1, PAIR), 8),
                8,
                query -> query.endsWith(":0"),
                timer,
                timer))
        .isEqualTo("- 0 0 1 0 0 0 1");
  }

  @Test
  void aSharedLinkRanksAsOneHoweverManySensorsItHas() {
    var timer = new Timer(1, 1);

    assertThat(
            run(
                new Slots(sensorsOn("", "x", "x"), 1, capped(1, mean(1, 1.0, 1.0, 1.0)), 4),
                4,
                query -> false,
                timer,
                timer,
                timer))
        .isEqualTo("0 12 0 12");
  }

  /** At a loss of ½, gaps that fit 1, 2, 3 and 4 tries hold 1, 1.5, 1.75 and 1.875 queries. */
  @ParameterizedTest
  @CsvSource({
    "0, 0, 0.1, 10",
    "0.5, 0, 0.75, 2",
    "0.5, 0, 0.65, 2.5",
    "0.5, 0, 0.46875, 4",
    "0.5, 0, 1, 1",
    "0.5, 2, 0.3, 5",
    "0.5, 2, 0.5, 2",
    "0.2, 0, 0.001, 1250",
    "1, 3, 0.5, 2"
  })
  void stretchesThePeriodByTheRetriesThatFitInIt(
      double loss, int delay, double queryRate, double period) {
    Timer timer = stretched(queryRate, new Loss.Independent(loss), delay);

    assertThat(1 / timer.turnRate()).isCloseTo(period, within(1e-9));
    assertThat(timer.retrySlots()).isEqualTo(delay + 1);
  }

  @Test
  void stretchesItFurtherForBursts() {
    // A fifth of the turns meet a burst, which lasts 5 more tries on average. With tries two slots
    // apart, each finds it still there with the chance 0.2 + 0.8 × 0.75² = 0.65.
    var bursts = new Loss.GilbertElliott(0.05, 0.2, 0, 1);

    assertThat(1 / stretched(0.001, bursts, 0).turnRate()).isCloseTo(2000, within(1e-6));
    assertThat(1 / stretched(0.001, bursts, 1).turnRate())
        .isCloseTo(1000 * (1 + 0.2 / 0.35), within(1e-6));
  }

  @Test
  void countsTheRetriesInALogOfLosses() {
    // From the five starts, it takes 1, 4, 3, 2 and 1 tries, or 1, 3, 2, 2 and 1 if two slots
    // apart.
    var log = new Loss.Replayed(new Recording(new byte[] {0, 1, 1, 1, 0}));

    assertThat(1 / stretched(0.1, log, 0).turnRate()).isCloseTo(22, within(1e-9));
    assertThat(1 / stretched(0.1, log, 1).turnRate()).isCloseTo(18, within(1e-9));
  }

  @Test
  void neverAsksWithoutABudgetOrWhereItWouldRetryForEver() {
    assertThat(stretched(0, new Loss.Independent(0.2), 0).turnRate()).isZero();
    assertThat(stretched(0.5, new Loss.Independent(1), 0).turnRate()).isZero();
    assertThat(stretched(0.5, new Loss.Replayed(new Recording(new byte[] {1})), 0).turnRate())
        .isZero();
    assertThat(
            new Timer(0, 1)
                .predict(
                    Sensors.of(Sensors.FLAT, new Loss.Independent(0.2), Delay.NONE).problem(1)))
        .isEmpty();
    assertThat(
            new Timer(1, 1)
                .predict(Sensors.of(Sensors.FLAT, new Loss.Independent(1), Delay.NONE).problem(1)))
        .isEmpty();
  }

  /**
   * At a period of 2 and a loss of ½, let a and b be the mean ages after the first and the second
   * slot. Then a = ½ + ½ (b + 1) and b = ½ × 2 + ¼ + ¼ (b + 2), so a = 13/6 and b = 7/3.
   */
  @ParameterizedTest
  @CsvSource({"0.5, 0.5, 0.75, 2.25", "0.25, 0, 0.25, 2.5", "0.4, 0, 0.4, 1.8", "1, 0.5, 1, 2"})
  void predictsTheMeanAge(double turnRate, double loss, double queryRate, double age) {
    Prediction predicted =
        new Timer(turnRate, 1)
            .predict(Sensors.of(Sensors.FLAT, new Loss.Independent(loss), Delay.NONE).problem(1))
            .orElseThrow();

    assertThat(predicted.queryRate()).isCloseTo(queryRate, within(1e-12));
    assertThat(predicted.age()).isCloseTo(age, within(1e-12));
  }

  @Test
  void aRunMeetsThePredictionOfEveryMeasure() {
    List<Sensor> sensors = List.of(Sensors.of(Sensors.WALK, new Loss.Independent(0.6), Delay.NONE));
    var schedule = RetrySchedule.sending(0.4, sensors);
    Sensors.Run run = Sensors.run(sensors, schedule, LONE, 10_000, 200, 40);

    assertThat(
            new LongRunFigures(SensorModel.of(sensors, Measure.GOE).get(0))
                .builtInBlind(
                    schedule.timers().get(0)::predict,
                    List.of(Measure.ERROR, Measure.WRONG, Measure.AOII)))
        .hasSize(7)
        .allSatisfy(
            (measure, figure) ->
                assertThat(run.mean(measure))
                    .as(measure.key())
                    .isCloseTo(figure, within(4 * run.standardError(measure))));
  }

  @Test
  void aRunSendsAtTheRateBehindHiddenBurstsAndADelayThatVaries() {
    List<Sensor> sensors =
        List.of(
            Sensors.of(
                Sensors.FLAT, new Loss.GilbertElliott(0.05, 0.1, 0.1, 0.7), new Delay(0, 2)));
    Sensors.Run run =
        Sensors.run(sensors, RetrySchedule.sending(0.1, sensors), LONE, 10_000, 0, 40);

    assertThat(run.mean(Measure.QUERY_RATE))
        .isCloseTo(0.1, within(4 * run.standardError(Measure.QUERY_RATE)));
  }

  @ParameterizedTest
  @CsvSource({"1.5, 1", "0.5, 0"})
  void refusesSettingsThatMeanNothing(double turnRate, int retrySlots) {
    assertThatThrownBy(() -> new Timer(turnRate, retrySlots)).isInstanceOf(ModelException.class);
  }
}
