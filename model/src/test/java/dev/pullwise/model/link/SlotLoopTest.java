package dev.pullwise.model.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.Problems;
import dev.pullwise.model.Table;
import dev.pullwise.model.estimate.LinkModels;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.policy.PeriodicPolicy;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.PushStates;
import dev.pullwise.model.push.PushTable;
import dev.pullwise.model.push.PushingSensors;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.schedule.Listening;
import dev.pullwise.model.schedule.PolicySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.LinkModel;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.BiConsumer;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small runs of one link, worked out on paper. Its level in slot 1, 2, 3 ... is 1, 2, 3 ... */
class SlotLoopTest {
  private static final FleetLinks ONE = new FleetLinks(1, 0, 1, Roster.ONE);
  private static final Truth TRUTH =
      new Truth(IntStream.range(0, 10).mapToObj(level -> (double) level).toList(), null, null);
  private static final Schedule ALWAYS = new PolicySchedule(new PeriodicPolicy(1));

  private static SensingRole ramp(FleetLinks links, double... readings) {
    return SensingRole.of(
        List.of(
            new SensingRole.Emulated(
                Problems.paper(1).source().transitions(),
                new Replay(new Recording(new byte[] {1, 2, 3, 4, 5, 6}), readings))),
        links);
  }

  private static ActuationRole receiver(Schedule schedule, FleetLinks links) {
    return new ActuationRole(
        new ActuationRole.Orders(
            schedule,
            List.of(Problems.paper(1).scores()),
            SpendingRules.ofQueries(6, 6),
            6,
            0,
            null),
        links);
  }

  private static ChannelStep channel(
      ChannelRole.Impairment impairment,
      boolean byTheClock,
      FleetLinks links,
      IntConsumer onSlotDone) {
    return new ChannelStep(
        new ChannelStep.Orders(
            List.of(impairment), new Referee(List.of(TRUTH), links, 0), byTheClock),
        links,
        onSlotDone);
  }

  private static SlotLoop loop(ChannelRole.Impairment impairment, FleetLinks links) {
    return new SlotLoop(
        new SensingStep(ramp(links), null, true, links),
        channel(impairment, false, links, slot -> {}),
        receiver(ALWAYS, links));
  }

  private static ChannelRole.Impairment losing(int delaySlots, double queryLoss, int... lost) {
    byte[] fates = new byte[6];
    Arrays.stream(lost).forEach(slot -> fates[slot - 1] = 1);
    return new ChannelRole.Impairment(
        new Loss.Replayed(new Recording(fates)), new Delay(delaySlots, delaySlots), queryLoss);
  }

  /** Runs six slots, and gives each count that is not 0. */
  private static Map<String, Long> counted(SlotLoop loop) {
    loop.runSlots(6);
    loop.finish();
    Map<String, Long> counts = new HashMap<>();
    loop.traffic()
        .forEach(
            role -> role.forEachTotal((flow, total) -> counts.merge(flow.key(), total, Long::sum)));
    counts.values().removeIf(total -> total == 0);
    return counts;
  }

  private static List<Integer> traced(BiConsumer<Integer, IntConsumer> role) {
    List<Integer> cells = new ArrayList<>();
    role.accept(0, cells::add);
    return cells;
  }

  @Test
  void eachHopCountsWhatPassesIt() {
    SlotLoop loop = loop(losing(2, 0, 2), ONE);

    assertThat(counted(loop))
        .isEqualTo(
            Map.of(
                "queries_sent",
                6L,
                "queries_forwarded",
                6L,
                "queries_received",
                6L,
                "updates_sent",
                6L,
                "updates_carried",
                6L,
                "updates_dropped",
                1L,
                "updates_forwarded",
                3L,
                "updates_left_in_flight",
                2L,
                "updates_delivered",
                3L));
    // It holds 0, 0, 1, 1, 3 and 4.
    assertThat(loop.channel().refereed().get("error")).containsExactly(1 + 2 + 2 + 3 + 2 + 2);
    assertThat(traced(loop.sensing()::trace)).containsExactly(6);
    assertThat(traced(loop.channel()::trace)).containsExactly(0, 2);
    assertThat(traced(loop.actuation()::trace)).containsExactly(1, 3, 3, 4);
    assertThat(loop.channel().slot()).isEqualTo(6);
  }

  @Test
  void aLostQueryIsPaidForAndBringsNoUpdate() {
    SlotLoop loop = loop(losing(0, 1), ONE);

    assertThat(counted(loop)).isEqualTo(Map.of("queries_sent", 6L, "queries_dropped", 6L));
    assertThat(loop.actuation().tally().queries).containsExactly(6);
    assertThat(traced(loop.channel()::trace)).containsExactly(1, 0);
  }

  @Test
  void queriesAreLostByLuckOfTheirOwn() {
    var links = new FleetLinks(1, 0, 10_000, Roster.ONE);
    Map<String, Long> counts =
        counted(
            loop(new ChannelRole.Impairment(new Loss.Independent(0.25), Delay.NONE, 0.25), links));

    // Four standard errors. With one stream for both, no update would be dropped.
    assertThat(counts.get("queries_dropped")).isCloseTo(15_000, within(425L));
    assertThat(counts.get("updates_dropped")).isCloseTo(11_250, within(385L));
  }

  @ParameterizedTest
  @CsvSource({"0, 2, acks_received", "1, 5, acks_dropped"})
  void aSensorWhoseAckIsLostSendsAgain(double queryLoss, long sends, String acksEndAs) {
    // It sends when it sees a level of 2 or more, unless it knows that 2 or 6 is held. It always
    // sends a 6.
    var states = new PushStates(10, false, 0);
    Table table =
        Table.of(
            1, 100, (age, cell) -> cell % 10 == 6 || (cell % 10 >= 2 && cell / 10 != 2) ? 1 : 0);
    var orders =
        new PushOrders(
            new PushTable(states, table),
            new Share(0, SpendingRules.NO_WINDOW, 0),
            TRUTH.readings(),
            0);
    var loop =
        new SlotLoop(
            new SensingStep(ramp(ONE), new PushingSensors(List.of(orders), ONE, 6), true, ONE),
            channel(losing(0, queryLoss), false, ONE, slot -> {}),
            receiver(new Listening(true), ONE));

    assertThat(counted(loop))
        .containsKeys("updates_pushed", "pushes_paid", "acks_sent", acksEndAs)
        .allSatisfy((name, count) -> assertThat(count).as(name).isEqualTo(sends));
    assertThat(loop.actuation().tally().queries).containsExactly((int) sends);
  }

  @Test
  void theTruthGoesNoFurtherThanTheChannel() {
    var sensors = new SensingStep(ramp(ONE, 1.5, 2, 3, 4, 5, 6), null, true, ONE);
    ChannelStep channel = channel(losing(0, 0, 1), false, ONE, slot -> {});
    Batch answered = sensors.answer(channel.toSensors(receiver(ALWAYS, ONE).ask()));

    assertThat(answered.truth().readings()).containsExactly(1.5);
    assertThat(channel.toReceiver(answered).truth().isPresent()).isFalse();
    List<Double> readings = new ArrayList<>();
    channel.traceReadings(0, readings::add);
    assertThat(readings).containsExactly(1.5, 0.0);
  }

  @Test
  void byTheClockAnUpdateCountsOnlyFromTheSlotInWhichItArrived() {
    List<Integer> scored = new ArrayList<>();
    ChannelStep channel = channel(losing(0, 0), true, ONE, scored::add);
    var sensors = new SensingStep(ramp(ONE), null, true, ONE);
    // The sensor stands still from slot 2 until slot 5 has begun, and is late again in slot 6.
    int[] missingBefore = {0, 0, 1, 2, 3, 0};
    Queue<Batch> waiting = new ArrayDeque<>();
    for (int slot = 1; slot <= 6; slot++) {
      var batch = new Batch();
      batch.setTick(slot, missingBefore[slot - 1]);
      batch.queries().add(0, slot);
      waiting.add(channel.toSensors(batch));
      while ((slot == 1 || slot >= 5) && !waiting.isEmpty()) {
        channel.toReceiver(sensors.answer(waiting.remove()));
      }
    }
    assertThat(scored).containsExactly(1, 2, 3, 4, 5);
    var closing = new Batch();
    closing.setTick(Batch.CLOSING, 1);
    channel.toSensors(closing);

    // It holds 1, 1, 1, 1, 5 and 5.
    assertThat(channel.refereed().get("error")).containsExactly(0 + 1 + 2 + 3 + 0 + 1);
    assertThat(scored).endsWith(6);
  }

  @Test
  void oneUpdateAtATimeMeetsTheSameChannel() {
    var role = new ChannelRole(List.of(losing(1, 0, 2)), new Referee(List.of(TRUTH), ONE, 0), ONE);
    SensingRole source = ramp(ONE);
    ActuationRole receiver = receiver(ALWAYS, ONE);
    for (int slot = 1; slot <= 6; slot++) {
      receiver.openSlot();
      source.step();
      role.step(receiver);
      if (slot == 4) {
        role.drop(receiver.queriedLink(0));
      } else {
        role.carry(0, source.level(0), receiver);
      }
      role.judge(source.truth());
    }

    assertThat(List.of(role.carried(), role.dropped(), role.forwarded()))
        .containsExactly(5L, 2L, 3L);
    assertThat(List.of(role.inFlight(), role.inFlightByLink()[0], role.droppedByLink()[0]))
        .containsExactly(1, 1, 2);
    // It holds 0, 1, 1, 3, 3 and 5.
    assertThat(role.refereed().get("error")).containsExactly(1 + 1 + 2 + 1 + 2 + 1);
    assertThat(traced(role::trace)).containsExactly(0, 1);
  }

  @Test
  void joinedRolesKeepTheirCounts() {
    var roles =
        new JoinedRoles(
            ramp(ONE),
            new ChannelRole(List.of(losing(0, 0, 2, 3)), null, ONE),
            receiver(ALWAYS, ONE));
    roles.runSlots(2);
    roles.runSlots(3);

    assertThat(List.of(roles.sensing().queriesReceived(), roles.sensing().updatesSent()))
        .containsOnly(5L);
    assertThat(roles.channel().droppedByLink()).containsExactly(2);
  }

  @Test
  void aLostQueryLeavesLessToLearnOfABurst() {
    LinkModel plain = LinkModels.of(new Loss.GilbertElliott(0.1, 0.1, 0, 1));
    LinkModel lossy = LinkModels.withLostQueries(plain, 0.5);

    assertThat(lossy.meanLoss()).isEqualTo(0.75);
    assertThat(lossy.afterSuccess().applyAsDouble(1)).isCloseTo(0.5 * 0.9, within(1e-12));
    // Two of three missing answers come from the bad state.
    assertThat(lossy.afterFailure().applyAsDouble(1))
        .isCloseTo(0.5 * (0.1 * 2 + 0.9) / 3, within(1e-12));
    assertThat(lossy.exact()).isFalse();
  }
}
