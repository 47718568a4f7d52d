package dev.pullwise.model.rank;

import static dev.pullwise.model.schedule.Slots.capped;
import static dev.pullwise.model.schedule.Slots.mean;
import static dev.pullwise.model.schedule.Slots.sensorsOn;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Slots;
import dev.pullwise.model.schedule.SpendingRules;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class RankedSchedulerTest {
  private static final Roster THREE = sensorsOn("", "", "");
  private static final SpendingRules ALIKE = mean(1, 1.0, 1.0, 1.0);

  private static Schedule ranked(Pace pace, double... ranks) {
    return polling -> new RankedScheduler(polling, (link, group) -> ranks[link], pace);
  }

  private static Pace priced(double price) {
    return new Pace() {
      @Override
      public double price(int replication) {
        return price;
      }
    };
  }

  private static String oneSlot(Roster roster, SpendingRules rules, Schedule schedule) {
    return new Slots(roster, 1, rules, 1).run(schedule);
  }

  @Test
  void aSharedLinkRanksByTheSumOfItsSensors() {
    Roster roster = sensorsOn("a", "", "a");
    SpendingRules one = capped(1, ALIKE);

    assertThat(oneSlot(roster, one, ranked(Pace.FREE, 2, 4, 3))).isEqualTo("02");
    assertThat(oneSlot(roster, one, ranked(Pace.FREE, 2, 6, 3))).isEqualTo("1");
  }

  @Test
  void aSensorThatWantsNothingDoesNotHoldItsLinkBack() {
    Roster roster = sensorsOn("a", "", "a");
    SpendingRules one = capped(1, ALIKE);

    assertThat(oneSlot(roster, one, ranked(Pace.FREE, Ranking.NEVER, 4, 5))).isEqualTo("02");
    assertThat(oneSlot(roster, one, ranked(Pace.FREE, 5, 4, Ranking.NEVER))).isEqualTo("02");
  }

  @Test
  void aRankMustReachThePriceTimesTheCost() {
    assertThat(oneSlot(THREE, mean(1, 1.0, 2.0, 4.0), ranked(priced(3), 3, 5.9, 12)))
        .isEqualTo("02");
  }

  @Test
  void theCapGoesToTheGreatestSurplusOverThePrice() {
    // The surpluses are 5 - 3, 7 - 6 and 13 - 12.
    assertThat(oneSlot(THREE, capped(1, mean(1, 1.0, 2.0, 4.0)), ranked(priced(3), 5, 7, 13)))
        .isEqualTo("0");
  }

  @Test
  void ofLinksThatMustAskTheOldestGoFirstAndThenTheLowestNumber() {
    assertThat(
            new Slots(THREE, 1, capped(1, ALIKE), 4)
                .run(ranked(Pace.FREE, 1e200, Ranking.MUST, Ranking.MUST)))
        .isEqualTo("1 2 1 2");
  }

  @Test
  void passesOverAQueryThatTheAllowanceRefuses() {
    // Of the 4 to spend, the first link takes 2, which leaves too little for the second.
    assertThat(oneSlot(THREE, mean(4, 2.0, 3.0, 1.0).withWindow(1), ranked(Pace.FREE, 3, 2, 1)))
        .isEqualTo("02");
  }

  @Test
  void eachReplicationHasItsOwnRanksAndCap() {
    assertThat(new Slots(THREE, 2, capped(2, ALIKE), 1).run(ranked(Pace.FREE, 1, 2, 3, 5, 4, 6)))
        .isEqualTo("1235");
  }

  @Property(tries = 50, seed = "5")
  void takesWhatAStableSortWould(@ForAll long seed) {
    var random = new Random(seed);
    double[] ranks = random.ints(1 + random.nextInt(20), 0, 6).asDoubleStream().toArray();
    int cap = 1 + random.nextInt(ranks.length);
    var slots =
        new Slots(
            new Roster(List.of(new Roster.Group("s", ranks.length, 1, 2, 0))),
            1,
            capped(cap, mean(1, 1.0)),
            1);

    assertThat(slots.next(ranked(Pace.FREE, ranks).start(slots.polling)))
        .containsExactly(
            IntStream.range(0, ranks.length)
                .boxed()
                .sorted(Comparator.comparingDouble(link -> -ranks[link]))
                .limit(cap)
                .mapToInt(link -> link)
                .sorted()
                .toArray());
  }

  @Test
  void tellsTheRankingOfEachSlotAndUpdate() {
    List<String> heard = new ArrayList<>();
    var ranking =
        new Ranking() {
          @Override
          public double rank(int link, int group) {
            return link == 1 ? MUST : NEVER;
          }

          @Override
          public void openSlot() {
            heard.add("open");
          }

          @Override
          public void hear(int link, int sampledSlot, int level, double reading) {
            heard.add(link + " in " + sampledSlot);
          }
        };
    new Slots(THREE, 1, ALIKE, 2).run(polling -> new RankedScheduler(polling, ranking, Pace.FREE));

    assertThat(heard).containsExactly("open", "1 in 1", "open", "1 in 2");
  }

  @Test
  void foreseesWhenAGrowingRankReachesThePrice() {
    Polling polling = new Slots(THREE, 2, mean(1, 1.0, 2.0, 1.0), 10).polling;
    Knowledge known = polling.known();
    Ranking byAge = (link, group) -> known.age(link);
    var scheduler = new RankedScheduler(polling, byAge, priced(3));
    known.open(4, Knowledge.NO_HOUR);
    known.take(scheduler, 4, 2, 0, Double.NaN);

    // Link 4 costs 2 and is 2 slots old, so it is worth a price of 3 at the age of 6.
    assertThat(scheduler.dueIn(4, 4)).hasValue(4);
    assertThat(scheduler.dueIn(4, 3)).isEmpty();
    assertThat(new RankedScheduler(polling, byAge, Pace.FREE).dueIn(4, 4)).isEmpty();
    assertThat(known.slot()).isEqualTo(4);
  }

  @Test
  void stopsOnceThePaceHasNoMoreRoom() {
    var roomForTwo =
        new Pace() {
          @Override
          public double room(int replication) {
            return 2;
          }
        };

    assertThat(oneSlot(THREE, ALIKE, ranked(roomForTwo, 1, 2, 3))).isEqualTo("12");
  }

  @Test
  void foreseesByThePriceOfTheLinksOwnReplication() {
    Polling polling = new Slots(THREE, 2, ALIKE, 10).polling;
    var pace =
        new Pace() {
          @Override
          public double price(int replication) {
            return 3 + replication;
          }
        };
    var scheduler = new RankedScheduler(polling, (link, group) -> polling.known().age(link), pace);

    assertThat(scheduler.dueIn(2, 100)).hasValue(3);
    assertThat(scheduler.dueIn(3, 100)).hasValue(4);
  }
}
