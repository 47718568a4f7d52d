package dev.pullwise.experiment.policies;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.experiment.Scenarios;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the manual's table to the registry, and the registry to what the planners do. */
class PoliciesTest {
  private static final String BASE =
      "slots: 300, source: {levels: 3, transitions: {sticky: 0.8}}, goe: {max_age: 20}, budget:"
          + " {query_cost: 1, per_slot: 0.3}, policy: {index: age, pull_from_age: [4, 4, 4]}";

  /** For each trait of a scenario, a setting that adds it. */
  private static final Map<Trait, String> SETTINGS =
      Map.of(
          Trait.VARIABLES,
          "variables.coin.next=chance(0.5)",
          Trait.OTHER_AIM,
          "policy.minimize=age",
          Trait.ONE_SENSOR,
          "seed=1",
          Trait.FLEET,
          "sensors=[{name: a}, {name: b}]",
          Trait.SHARED_LINK,
          "sensors=[{name: a, link: x}, {name: b, link: x}]",
          Trait.CAP,
          "budget.queries_per_slot=1",
          Trait.REPLAYED_SOURCE,
          "source.replay=ramp.csv",
          Trait.REPLAYED_LOSS,
          "channel.loss={replay: lost.csv}",
          Trait.BURSTS,
          "channel.loss={good_to_bad: 0.05, bad_to_good: 0.2, when_bad: 0.7}",
          Trait.DELAY,
          "channel.delay_slots={min: 0, max: 2}");

  @TempDir Path folder;

  private static String row(String first, Function<Trait, String> cell) {
    return Stream.of(Trait.values())
        .map(cell)
        .collect(joining(" | ", "| " + first + " | ", " |\n"));
  }

  @Test
  void theManualsTableIsTheRegistry() throws IOException {
    assertThat(Files.readString(Path.of("../../docs/model.md")))
        .contains(
            row("Policy", trait -> trait.heading)
                + row("---", trait -> "---")
                + PolicyKind.named().stream()
                    .map(
                        kind ->
                            row("`" + kind + "`", trait -> Policies.of(kind).support(trait).cell))
                    .collect(joining())
                + "\n");
  }

  static Stream<Arguments> cells() {
    return PolicyKind.named().stream()
        .flatMap(
            kind -> SETTINGS.keySet().stream().sorted().map(trait -> Arguments.of(kind, trait)));
  }

  /** The bursts and the delay here are of the kinds that no solver models whole. */
  @ParameterizedTest
  @MethodSource("cells")
  void aPolicyDoesWhatItsEntrySays(PolicyKind kind, Trait trait) throws IOException {
    Files.writeString(folder.resolve("lost.csv"), "0\n0\n0\n0\n0\n0\n1\n1\n".repeat(20));
    // A cap counts only where there are more links than it allows.
    String links = SETTINGS.get(trait == Trait.CAP ? Trait.FLEET : trait);
    Supplier<Plan> planned =
        () -> Scenarios.plan(folder, BASE, links, SETTINGS.get(trait), "policy.kind=" + kind);
    Support support = Policies.of(kind).support(trait);

    if (support == Support.REFUSED) {
      assertThatThrownBy(planned::get).hasMessageContaining("The policy is " + kind + ", wh");
      return;
    }
    Plan plan = planned.get();
    assertThat(plan.predicts()).isEqualTo(support == Support.EXACT);
    assertThat(
            plan.warnings().stream()
                .anyMatch(warning -> warning.matches(".* (has|have) no " + trait.noun + ".*")))
        .isEqualTo(support == Support.NOT_SOLVED);
  }

  @Test
  void aTableOnASharedLinkIsNotCalledExact() {
    assertThat(
            Scenarios.plan(folder, BASE, SETTINGS.get(Trait.SHARED_LINK), "policy.kind=table")
                .forecast()
                .inexactBecause())
        .isEqualTo("its model leaves out the shared link");
  }

  @Test
  void oneWarningServesAllPoliciesThatAreNotSolvedForTheLink() {
    assertThat(
            Scenarios.plan(
                    folder,
                    BASE,
                    SETTINGS.get(Trait.BURSTS),
                    SETTINGS.get(Trait.DELAY),
                    "policy.kind=voi-aware")
                .warnings())
        .contains(
            "The models of algorithm-1, qaoi-aware and voi-aware have no bursty loss and no delay."
                + " They plan on source.transitions and the mean loss of 0.14, so there is no exact"
                + " prediction.");
  }

  @Test
  void aComparisonLeavesOutWhatCannotRunAndSaysWhy() {
    var point =
        new GridPoint(
            Scenarios.file(folder, BASE),
            Stream.of(Trait.FLEET, Trait.CAP).map(SETTINGS::get).map(Assignment::parse).toList(),
            List.of(),
            List.of(PolicyKind.PERIODIC, PolicyKind.MARKOVIAN, PolicyKind.PUSH));

    assertThat(point.policies(point.solve().scenario())).containsExactly(PolicyKind.PERIODIC);
    assertThat(new Experiment(Experiment.Kind.COMPARE, List.of(point)).check(List.of(0)).warnings())
        .containsExactly(
            "Left out: markovian, which has no meaning for a fleet.",
            "Left out: push, whose sensors can't keep budget.queries_per_slot, since none knows"
                + " when the others send.");
  }

  @Test
  void solveShowsTheOptimumForALearnerAndRefusesATimer() {
    assertThat(new Capabilities(PolicyKind.ADAPTIVE).solvedAs()).isEqualTo(PolicyKind.EFFECT_AWARE);
    assertThat(new Capabilities(PolicyKind.PUSH).solvedAs()).isEqualTo(PolicyKind.PUSH);
    assertThatThrownBy(new Capabilities(PolicyKind.PERIODIC)::solvedAs)
        .hasMessageContainingAll("has no table", "Use run");
  }

  @Test
  void twoStatesThatLoseAlikeAreNoBursts() {
    assertThat(
            Scenarios.plan(
                    folder,
                    BASE,
                    "policy.kind=push",
                    "channel.loss={good_to_bad: 0.1, bad_to_good: 0.1, when_good: 0.3, when_bad:"
                        + " 0.3}")
                .predicts())
        .isTrue();
  }
}
