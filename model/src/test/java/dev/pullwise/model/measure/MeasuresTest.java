package dev.pullwise.model.measure;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.model.Objective;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.measure.DefinedMeasure.Trait;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;

class MeasuresTest {
  private static final NamedMeasure LATE = own("late", Set.of());

  private static NamedMeasure own(String key, Set<Trait> traits) {
    return new DefinedMeasure(key, key, key, Measure.Needs.NOTHING, traits, SlotEnd::age);
  }

  @Test
  void aScenarioHasTheMeasuresWhoseNeedsItMeets() {
    assertThat(Measures.given(Measure.Needs.NOTHING, true))
        .containsExactly(Measure.GOE, Measure.NGOE, Measure.AGE, Measure.QUERY_RATE);
    assertThat(Measures.given(Measure.Needs.TRUTH, false))
        .contains(Measure.AOII)
        .doesNotContain(Measure.ALARM, Measures.ESTIMATE_ERROR);
    assertThat(Measures.given(Measure.Needs.ALARM, true))
        .contains(Measure.ALARM, Measures.ESTIMATE_ERROR);
    assertThat(Measure.given(Measure.Needs.TRUTH)).hasSize(7).endsWith(Measure.AOII);
  }

  @Test
  void everyBuiltInMeasureHasAKeyOfItsOwn() {
    assertThat(Measures.BUILT_IN)
        .extracting(NamedMeasure::key)
        .doesNotHaveDuplicates()
        .allMatch(key -> key.matches("[a-z_]+"));
    assertThat(Measure.named("query_rate")).contains(Measure.QUERY_RATE);
    assertThat(Measure.named("estimate_error")).isEmpty();
  }

  @Test
  void theBuiltInOnesComeFirstAndEachComesOnce() {
    assertThat(
            Measures.inOrder(
                List.of(
                    LATE,
                    Measures.ESTIMATE_ERROR,
                    own("late", Set.of()),
                    Measure.ALARM,
                    own("early", Set.of()))))
        .extracting(NamedMeasure::key)
        .containsExactly("alarm", "estimate_error", "late", "early");
    assertThat(LATE).isNotEqualTo(own("early", Set.of()));
  }

  @Test
  void eachTraitBelongsToJustTheseMeasures() {
    NamedMeasure profit = own("profit", Set.of(Trait.MORE_IS_BETTER, Trait.AIM));
    List<NamedMeasure> all =
        List.of(
            Measure.GOE,
            Measure.NGOE,
            Measure.AGE,
            Measure.ERROR,
            Measures.ESTIMATE_ERROR,
            LATE,
            profit);

    assertThat(all).extracting(NamedMeasure::direction).containsExactly(1, 1, -1, -1, -1, -1, 1);
    assertThat(all)
        .filteredOn(NamedMeasure::isAim)
        .containsExactly(Measure.GOE, Measure.NGOE, Measure.ERROR, Measures.ESTIMATE_ERROR, profit);
    assertThat(all)
        .filteredOn(NamedMeasure::isTallied)
        .containsExactly(Measure.GOE, Measure.NGOE, Measure.AGE);
    assertThat(all)
        .filteredOn(NamedMeasure::needsTruth)
        .containsExactly(Measure.ERROR, Measures.ESTIMATE_ERROR);
    assertThat(all)
        .filteredOn(NamedMeasure::hasUnitOfError)
        .containsExactly(Measure.ERROR, Measures.ESTIMATE_ERROR);
    assertThat(all)
        .extracting(NamedMeasure::noun)
        .containsExactly("GoE", "NGoE", "age", "error", "estimate's error", "late", "profit");
    assertThat(Measure.NGOE.objective()).isEqualTo(Objective.NGOE);
    assertThat(Measure.ERROR.objective()).isEqualTo(Objective.GOE);
  }

  @Test
  void aFleetAddsItsQueriesAndWeighsAllElse() {
    assertThat(Measure.QUERY_RATE.shareOf(3, 4)).isEqualTo(1);
    assertThat(Measure.ERROR.shareOf(3, 4)).isEqualTo(0.75);
    assertThat(LATE.shareOf(3, 4)).isEqualTo(0.75);
  }

  @Test
  void theAgeAndTheQueryRateComeFromTheSlot() {
    var states =
        new LinkStates(
            List.of(new Truth(List.of(0.0), null, null)), new FleetLinks(1, 0, 2, Roster.ONE));
    states.notePull(1);
    states.endSlot(
        new Referee.Sources() {
          @Override
          public int level(int link) {
            return 0;
          }

          @Override
          public double reading(int link) {
            return 0;
          }
        });

    assertThat(Measure.AGE.score(states.at(0))).isEqualTo(2);
    assertThat(Measure.QUERY_RATE.score(states.at(0))).isZero();
    assertThat(Measure.QUERY_RATE.score(states.at(1))).isOne();
    assertThat(Measure.GOE.score(states)).isNaN();
    assertThat(Measure.NGOE.score(states)).isNaN();
  }

  @Test
  void theLinkSolversTakeOnlyTheMeasuresThatTheyKnow() {
    assertThat(Measures.predictable(List.of(Measure.AGE, LATE, Measures.ESTIMATE_ERROR)))
        .containsExactly(Measure.AGE);
    assertThat(Measures.solvable(Measure.WRONG)).isEqualTo(Measure.WRONG);
    assertThatThrownBy(() -> Measures.solvable(LATE))
        .hasMessageContaining("policy.minimize is late");
    assertThatThrownBy(() -> Measures.solvable(own("profit", Set.of(Trait.MORE_IS_BETTER))))
        .hasMessageContaining("policy.maximize is profit");
  }
}
