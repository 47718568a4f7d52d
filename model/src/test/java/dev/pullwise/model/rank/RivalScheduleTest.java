package dev.pullwise.model.rank;

import static dev.pullwise.model.schedule.Slots.mean;
import static dev.pullwise.model.schedule.Slots.sensorsOn;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Slots;
import java.util.List;
import org.junit.jupiter.api.Test;

class RivalScheduleTest {
  private static final RivalSchedule.Traits PLAIN = traits(1, 0);

  private static RivalSchedule.Traits traits(double weight, double loss) {
    return new RivalSchedule.Traits(weight, loss, List.of(1.0, 0.25));
  }

  private static RivalSchedule rival(
      RivalSchedule.Rule rule, double perSlot, RivalSchedule.Traits... traits) {
    return new RivalSchedule(rule, "", perSlot, List.of(traits));
  }

  private static RivalSchedule formula(String text) {
    return new RivalSchedule(RivalSchedule.Rule.FORMULA, text, 1, List.of(PLAIN, PLAIN));
  }

  private static Slots two(int slots) {
    return new Slots(sensorsOn("", ""), 1, mean(1, 1.0, 1.0), slots);
  }

  @Test
  void turnsGoRoundAtAnEvenPaceWhetherOrNotAnswersCome() {
    assertThat(two(10).losingAll().run(rival(RivalSchedule.Rule.IN_TURN, 0.4, PLAIN, PLAIN)))
        .isEqualTo("- - 0 - 1 - - 0 - 1");
  }

  @Test
  void tenTenthsPayForAQuery() {
    assertThat(two(10).run(rival(RivalSchedule.Rule.IN_TURN, 0.1, PLAIN, PLAIN)))
        .isEqualTo("- - - - - - - - - 0");
  }

  @Test
  void oldestFirstStaysWithALinkUntilItAnswers() {
    Schedule oldest = rival(RivalSchedule.Rule.OLDEST_FIRST, 1, PLAIN, PLAIN);

    assertThat(two(4).run(oldest)).isEqualTo("0 1 0 1");
    assertThat(two(4).losingAll().run(oldest)).isEqualTo("0 0 0 0");
  }

  @Test
  void aSharedLinkIsNoOlderForHavingTwoSensors() {
    assertThat(
            new Slots(sensorsOn("", "a", "a"), 1, mean(1, 1.0, 1.0, 1.0), 4)
                .run(rival(RivalSchedule.Rule.OLDEST_FIRST, 1, PLAIN, PLAIN, PLAIN)))
        .isEqualTo("0 12 0 12");
  }

  @Test
  void maxWeightWeighsTheAgeByTheChanceOfDelivery() {
    // Just served, the first sensor ranks 8 * 0.75 * 3 = 18. The second ranks 3, 8, 15 and then 24.
    assertThat(two(8).run(rival(RivalSchedule.Rule.MAX_WEIGHT, 1, traits(8, 0.25), PLAIN)))
        .isEqualTo("0 0 0 1 0 0 0 1");
  }

  @Test
  void aFormulaSeesTheValueHeld() {
    // Once it holds the value 0.25, the second sensor needs an age of 5 to beat the first.
    assertThat(two(8).answering(link -> link).run(formula("value * age")))
        .isEqualTo("0 1 0 0 0 0 1 0");
  }

  @Test
  void refusesAFormulaThatGivesNoNumberInSomeState() {
    formula("sqrt(age - 1 - wait)").checkFormula();

    assertThatThrownBy(() -> formula("sqrt(2 - age)").checkFormula())
        .hasMessageContaining("at age 3, value 1.0 and wait 0");
    assertThatThrownBy(() -> formula("sqrt(1 - wait)").checkFormula())
        .hasMessageContaining("at age 3, value 1.0 and wait 2");
  }

  @Test
  void atRandomAsksInProportionToTheRootOfWeightOverDelivery() {
    // The speeds are sqrt(4.5 / 0.5) = 3 and 1. The standard error is sqrt(4000 * 3 / 16) = 27.
    Slots slots = two(4000);
    slots.run(rival(RivalSchedule.Rule.AT_RANDOM, 1, traits(4.5, 0.5), PLAIN));

    assertThat(slots.polling.known().queries(0)).isCloseTo(3000, within(4 * 27));
  }
}
