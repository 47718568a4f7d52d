package dev.pullwise.model.link;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.Problems;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.rank.Pace;
import dev.pullwise.model.rank.RankedScheduler;
import dev.pullwise.model.schedule.Slots;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class TallyTest {
  private static Tally filled(int links, int base) {
    var tally = new Tally(links);
    Arrays.fill(tally.goeSum, base + 1);
    Arrays.fill(tally.ngoeSum, base + 2);
    Arrays.fill(tally.ageSum, base + 3);
    Arrays.fill(tally.queries, base + 4);
    Arrays.fill(tally.delivered, base + 5);
    Arrays.fill(tally.stale, base + 6);
    tally.ageCounts[1] = base + 7L;
    tally.spending[1] = base + 8L;
    tally.fleetCost[1] = base + 9;
    tally.mostInASlot = base;
    return tally;
  }

  /** Asks every link of 2 replications in the first 3 of 400 slots. A checkpoint is 2 slots. */
  private static Tally afterThreeSlots(Roster roster, Double... costs) {
    var links = new FleetLinks(1, 0, 2, roster);
    var problem = Problems.paper(1);
    var roles =
        new JoinedRoles(
            SensingRole.of(
                Collections.nCopies(
                    costs.length,
                    new SensingRole.Emulated(
                        problem.source().transitions(),
                        new Replay(new Recording(new byte[] {0, 0, 0}), new double[0]))),
                links),
            new ChannelRole(
                Collections.nCopies(
                    costs.length,
                    new ChannelRole.Impairment(new Loss.Independent(0), Delay.NONE, 0)),
                null,
                links),
            new ActuationRole(
                new ActuationRole.Orders(
                    polling -> new RankedScheduler(polling, (link, group) -> 1, Pace.FREE),
                    Collections.nCopies(costs.length, problem.scores()),
                    Slots.mean(10, costs),
                    400,
                    0,
                    null),
                links));
    roles.runSlots(3);
    return roles.actuation().tally();
  }

  @Test
  void joiningLinesUpTheLinksAndAddsUpTheBins() {
    Tally all = Tally.join(List.of(filled(2, 20), filled(1, 10)));

    assertThat(all.goeSum).containsExactly(21, 21, 11);
    assertThat(all.ngoeSum).containsExactly(22, 22, 12);
    assertThat(all.ageSum).containsExactly(23, 23, 13);
    assertThat(all.queries).containsExactly(24, 24, 14);
    assertThat(all.delivered).containsExactly(25, 25, 15);
    assertThat(all.stale).containsExactly(26, 26, 16);
    assertThat(all.ageCounts).startsWith(0, 27 + 17, 0);
    assertThat(all.spending).startsWith(0, 28 + 18, 0);
    assertThat(all.fleetCost).startsWith(0, 29 + 19, 0);
    assertThat(all.mostInASlot).isEqualTo(20);
    assertThat(all.ageTotal()).isEqualTo(23 + 23 + 13);
  }

  @ParameterizedTest
  @CsvSource({"1, 1", "200, 1", "201, 2", "400, 2", "401, 3"})
  void twoHundredCheckpointsCoverTheRun(int slots, int apart) {
    assertThat(Tally.checkpointSlots(slots)).isEqualTo(apart);
  }

  @Test
  void queriesAndAgesFallIntoTheirBins() {
    Tally tally = afterThreeSlots(Roster.ONE, 1.0);

    assertThat(tally.spending).startsWith(4, 2, 0);
    assertThat(tally.ageCounts).startsWith(6, 0);
    assertThat(tally.fleetCost).containsOnly(0);
  }

  @Test
  void aFleetPaysOnceForASharedLink() {
    // In each slot, each replication pays 2 for the shared link and 3 for the other.
    Tally tally = afterThreeSlots(Slots.sensorsOn("shared", "shared", ""), 2.0, 2.0, 3.0);

    assertThat(tally.fleetCost).startsWith(20, 10, 0);
    assertThat(tally.mostInASlot).isEqualTo(2);
  }
}
