package dev.pullwise.model.schedule;

import static dev.pullwise.model.schedule.Slots.mean;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.rank.Pace;
import dev.pullwise.model.rank.RankedScheduler;
import dev.pullwise.model.rank.Ranking;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.Test;

class AllowanceTest {
  private static final Roster TWO_AND_ONE =
      new Roster(List.of(new Roster.Group("a", 2, 1, 3, 0), new Roster.Group("b", 1, 1, 3, 9)));

  /** Notes who pays, and refuses nothing. */
  private static class Noting implements Allowance {
    final List<String> paid = new ArrayList<>();

    @Override
    public boolean take(int replication, int group) {
      return paid.add(replication + "/" + group);
    }

    @Override
    public double affordable(int replication) {
      return 1;
    }

    @Override
    public double slotsLeft() {
      return 1;
    }

    @Override
    public boolean expires() {
      return false;
    }
  }

  private static int[] firstSlot(Schedule schedule, FleetLinks links, Allowance allowance) {
    var known = new Knowledge(new int[links.count()]);
    known.open(1, Knowledge.NO_HOUR);
    int[] chosen = new int[links.count()];
    return Arrays.copyOf(
        chosen,
        schedule.start(new Polling(links, mean(1, 1.0, 1.0), allowance, known)).choose(chosen));
  }

  private static Scheduler everyLink(Polling polling) {
    return new RankedScheduler(polling, (link, group) -> Ranking.MUST, Pace.FREE);
  }

  @Test
  void aLinkPaysAsItsReplicationAndGroup() {
    var allowance = new Noting();
    firstSlot(AllowanceTest::everyLink, new FleetLinks(1, 0, 2, TWO_AND_ONE), allowance);

    assertThat(allowance.paid).containsExactly("0/0", "0/0", "0/1", "1/0", "1/0", "1/1");
  }

  @Test
  void anAllowanceCanRefuseOneLinkEvenUnderAMeanBudget() {
    var allowance =
        new Noting() {
          @Override
          public boolean pay(FleetLinks links, int link) {
            return link != 3;
          }
        };

    assertThat(firstSlot(AllowanceTest::everyLink, new FleetLinks(1, 0, 2, TWO_AND_ONE), allowance))
        .containsExactly(0, 1, 2, 4, 5);
    assertThat(
            firstSlot(
                new PolicySchedule(new PeriodicPolicy(1)),
                new FleetLinks(1, 0, 5, Roster.ONE),
                allowance))
        .containsExactly(0, 1, 2, 4);
  }
}
