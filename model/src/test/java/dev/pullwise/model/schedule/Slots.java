package dev.pullwise.model.schedule;

import static java.util.stream.Collectors.joining;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;

/** Runs a scheduler on links that answer at once, with no channel or source. */
public final class Slots {
  public final Polling polling;
  private final WindowAllowance allowance;
  private final int slots;
  private IntUnaryOperator levelOf = link -> 0;
  private boolean answers = true;

  public Slots(Roster roster, int replications, SpendingRules rules, int slots) {
    this.slots = slots;
    var links = new FleetLinks(1, 0, replications, roster);
    allowance = new WindowAllowance(rules, slots, replications);
    polling = new Polling(links, rules, allowance, new Knowledge(new int[links.count()]));
  }

  /** A group of one sensor for each name of a link. An empty name is a link of its own. */
  public static Roster sensorsOn(String... links) {
    return new Roster(
        IntStream.range(0, links.length)
            .mapToObj(at -> new Roster.Group("s" + at, 1, 1, 3, 1000L * at, links[at]))
            .toList());
  }

  /** A mean budget without a cap, and a cost for each group. */
  public static SpendingRules mean(double perSlot, Double... costs) {
    return new SpendingRules(
        List.of(costs), perSlot, SpendingRules.NO_WINDOW, SpendingRules.NO_CAP);
  }

  public static SpendingRules capped(int queriesPerSlot, SpendingRules rules) {
    return new SpendingRules(rules.costs(), rules.perSlot(), rules.windowSlots(), queriesPerSlot);
  }

  public Slots answering(IntUnaryOperator levelOfLink) {
    levelOf = levelOfLink;
    return this;
  }

  public Slots losingAll() {
    answers = false;
    return this;
  }

  /** The links that are asked in the next slot. */
  public int[] next(Scheduler scheduler) {
    Knowledge known = polling.known();
    known.open(known.slot() + 1, Knowledge.NO_HOUR);
    allowance.step();
    int[] chosen = new int[polling.links().count()];
    chosen = Arrays.copyOf(chosen, scheduler.choose(chosen));
    for (int link : chosen) {
      known.asked(link);
      if (answers) {
        known.take(scheduler, link, known.slot(), levelOf.applyAsInt(link), Double.NaN);
      }
    }
    return chosen;
  }

  /** A word for each slot: the digits of the links that it asks, or a dash for none. */
  public String run(Schedule schedule) {
    Scheduler scheduler = schedule.start(polling);
    return IntStream.range(0, slots)
        .mapToObj(
            slot -> Arrays.stream(next(scheduler)).mapToObj(Integer::toString).collect(joining()))
        .map(word -> word.isEmpty() ? "-" : word)
        .collect(joining(" "));
  }
}
