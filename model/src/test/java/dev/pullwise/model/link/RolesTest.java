package dev.pullwise.model.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.Goe;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.Problems;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Streams;
import dev.pullwise.model.Table;
import dev.pullwise.model.policy.MarkovianPolicy;
import dev.pullwise.model.policy.PacedPolicy;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.policy.TablePolicy;
import dev.pullwise.model.solver.Solver;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;

class RolesTest {
  private static final int LINKS = 100;
  private static final int SLOTS = 20_000;
  private static final Policy ALWAYS = new PeriodicPolicy(1);

  private static JoinedRoles run(
      Problem problem, Policy policy, Loss loss, Delay delay, int slots, int cap) {
    var links = new Links(7, 0, LINKS);
    var roles =
        new JoinedRoles(
            SensingRole.markov(problem.source().transitions(), links),
            new ChannelRole(loss, delay, links),
            new ActuationRole(policy, problem.scores(), slots, cap, links));
    for (int slot = 0; slot < slots; slot++) {
      roles.runSlots(1);
    }
    return roles;
  }

  private static Tally tally(Problem problem, Policy policy, Loss loss, Delay delay) {
    return run(problem, policy, loss, delay, SLOTS, SLOTS).actuation().tally();
  }

  /** Allows four standard errors, and a few slots' worth for the start from the lowest level. */
  private static void assertMean(DoubleStream sums, double expected) {
    double[] means = sums.map(sum -> sum / SLOTS).toArray();
    double mean = Arrays.stream(means).average().orElseThrow();
    double error =
        Math.sqrt(
            Arrays.stream(means).map(x -> (x - mean) * (x - mean)).sum() / (LINKS - 1) / LINKS);
    assertThat(mean).isCloseTo(expected, within(4 * error + 5 * Math.abs(expected) / SLOTS));
  }

  static Stream<Policy> policies() {
    return Stream.of(
        new TablePolicy(Solver.solve(Problems.sticky(), Objective.GOE).table()),
        new TablePolicy(Table.of(1, 10, (age, level) -> 0.02 + 0.01 * level)),
        new PeriodicPolicy(0.37),
        new PeriodicPolicy(1.0 / 7),
        new MarkovianPolicy(0.6),
        new MarkovianPolicy(0.03));
  }

  @ParameterizedTest
  @MethodSource("policies")
  void measuresWhatIsPredicted(Policy policy) {
    Problem sticky = Problems.sticky();
    for (Scored scored : Scored.values()) {
      var problem =
          new Problem(
              sticky.source(), 0.2, new Goe(sticky.goe().formula(), 60, scored), sticky.budget());
      Prediction predicted = policy.predict(problem).orElseThrow();
      Tally tally = tally(problem, policy, new Loss.Independent(0.2), Delay.NONE);
      assertMean(Arrays.stream(tally.goeSum), predicted.goe());
      assertMean(Arrays.stream(tally.ngoeSum), predicted.ngoe());
      assertMean(Arrays.stream(tally.ageSum).asDoubleStream(), predicted.age());
      assertMean(Arrays.stream(tally.queries).asDoubleStream(), predicted.queryRate());
    }
  }

  @ParameterizedTest
  @CsvSource({"0.1, 0.9, 4.19847", "0.3, 0.7, 2.30126"})
  void meetsTheMeanAgeOfABurstyChannel(double whenGood, double whenBad, double age) {
    Tally tally =
        tally(
            Problems.paper(0.5),
            ALWAYS,
            new Loss.GilbertElliott(0.05, 0.05, whenGood, whenBad),
            Delay.NONE);
    assertMean(Arrays.stream(tally.ageSum).asDoubleStream(), age);
  }

  @Test
  void aDelayedUpdateArrivesWithItsTrueAge() {
    JoinedRoles roles =
        run(Problems.paper(0.5), ALWAYS, new Loss.Independent(0), new Delay(3, 3), 10, 10);
    assertThat(roles.actuation().tally().ageSum).containsOnly(2 + 3 + 4 * 8);
    assertThat(roles.channel().inFlight()).isEqualTo(3 * LINKS);
  }

  @Test
  void countsAndIgnoresAnUpdateOlderThanTheOneHeld() {
    var role = new ActuationRole(ALWAYS, Problems.paper(0.5).scores(), 2, 2, new Links(1, 0, 1));
    role.openSlot();
    role.closeSlot();
    role.openSlot();
    role.accept(0, 2, 9);
    role.accept(0, 1, 4);
    role.closeSlot();
    assertThat(role.stale()).isEqualTo(1);
    assertThat(role.tally().goeSum).containsExactly(1.0);
  }

  @Test
  void replaysLossFromAnotherOffsetInEachReplication() {
    byte[] oneLoss = new byte[10];
    oneLoss[0] = 1;
    var loss = new Loss.Replayed(new Recording(oneLoss));
    assertThat(
            IntStream.range(0, 10)
                .map(
                    replication -> {
                      Loss.Fate fate = loss.start(Streams.LOSS.of(1, replication), replication);
                      return (int)
                          IntStream.range(0, 10).takeWhile(slot -> !fate.nextSlotIsLost()).count();
                    }))
        .doesNotHaveDuplicates();
  }

  @Test
  void pacingKeepsNinetyNinePercentOfTheOptimumWithinAHardBudget() {
    Problem problem = Problems.paper(0.5);
    Tally tally =
        run(
                problem,
                PacedPolicy.solve(problem, Objective.GOE, 1000),
                new Loss.Independent(0.2),
                Delay.NONE,
                1000,
                800)
            .actuation()
            .tally();
    assertThat(Arrays.stream(tally.queries).max().orElseThrow()).isLessThanOrEqualTo(800);
    assertThat(tally.goeTotal() / LINKS / 1000).isGreaterThan(0.99 * 0.43854118);
  }

  @Property(tries = 100, seed = "3")
  void everyUpdateIsAccountedForAndTheCapHolds(@ForAll long seed) {
    var random = new Random(seed);
    int cap = random.nextInt(50);
    int least = random.nextInt(3);
    JoinedRoles roles =
        run(
            Problems.random(random),
            new MarkovianPolicy(random.nextDouble()),
            new Loss.Independent(random.nextDouble()),
            new Delay(least, least + random.nextInt(4)),
            50,
            cap);
    Tally tally = roles.actuation().tally();
    assertThat(Arrays.stream(tally.queries).max().orElseThrow()).isLessThanOrEqualTo(cap);
    assertThat(
            Arrays.stream(tally.delivered).sum()
                + roles.channel().dropped()
                + roles.channel().inFlight())
        .isEqualTo(tally.queriesTotal());
  }
}
