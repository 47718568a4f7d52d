package dev.pullwise.model.push;

import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.JoinedRoles;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.schedule.Listening;
import dev.pullwise.model.schedule.Slots;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;

/** Runs pushing sensors on given readings. A reading's level is its whole part, modulo 3. */
final class Pushes {
  private final List<PushOrders> orders = new ArrayList<>();
  private final List<SensingRole.Emulated> sources = new ArrayList<>();
  private final List<String> linkNames = new ArrayList<>();
  private final byte[] lost = new byte[4000];
  private int delaySlots;
  private int slots;

  Pushes delayed(int by) {
    delaySlots = by;
    return this;
  }

  Pushes losing(int slot) {
    lost[slot - 1] = 1;
    return this;
  }

  Pushes sensor(String link, PushRule rule, Share share, double... readings) {
    slots = readings.length;
    byte[] levels = new byte[slots];
    IntStream.range(0, slots).forEach(at -> levels[at] = (byte) ((long) readings[at] % 3));
    sources.add(
        new SensingRole.Emulated(
            Transitions.uniform(3), new Replay(new Recording(levels), readings)));
    orders.add(new PushOrders(rule, share, List.of(0.0, 1.0, 2.0), delaySlots));
    linkNames.add(link);
    return this;
  }

  /** The slots in which a lone sensor sends. */
  List<Integer> sends(PushRule rule, Share share, double... readings) {
    return sensor("", rule, share, readings).sendsOf(0);
  }

  List<Integer> sendsOf(int sensor) {
    var links = new FleetLinks(1, 0, 1, Slots.sensorsOn(linkNames.toArray(String[]::new)));
    int groups = orders.size();
    var channel =
        new ChannelRole.Impairment(
            new Loss.Replayed(new Recording(lost)), new Delay(delaySlots, delaySlots));
    var receiver =
        new ActuationRole(
            new ActuationRole.Orders(
                new Listening(orders.get(0).rule().acknowledged()),
                Collections.nCopies(groups, new Scores(new double[3], 3, Scored.EVERY_SLOT, 1)),
                Slots.mean(1, Collections.nCopies(groups, 1.0).toArray(Double[]::new)),
                slots,
                0,
                null),
            links);
    var roles =
        new JoinedRoles(
            SensingRole.of(sources, links),
            new ChannelRole(Collections.nCopies(groups, channel), null, links),
            receiver,
            new PushingSensors(orders, links, slots));
    List<Integer> sends = new ArrayList<>();
    for (int slot = 1; slot <= slots; slot++) {
      roles.runSlots(1);
      if (receiver.tally().queries[sensor] > sends.size()) {
        sends.add(slot);
      }
    }
    return sends;
  }
}
