package dev.pullwise.channel;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.internal.slot.Updates;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.ChannelStep;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.Agent;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Session;
import dev.pullwise.node.VariablesCodec;
import dev.pullwise.node.metrics.Publishing;
import dev.pullwise.node.metrics.TruthMetrics;
import dev.pullwise.node.wire.BatchChecks;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;
import java.util.ArrayDeque;
import java.util.List;
import java.util.Queue;
import java.util.stream.IntStream;

/**
 * One run of the channel emulator. It also holds the sensing agent to the protocol, as its only
 * neighbour.
 */
final class ChannelRun implements Agent.Run {
  private final Setup setup;
  private final Session session;
  private final BatchChecks checks;
  private final int[] statesBySensor;
  private final ChannelStep step;
  private final Publishing publishing;

  /** The links queried in each slot whose tick the sensing agent holds. */
  private final Queue<int[]> unanswered = new ArrayDeque<>();

  private boolean closing;
  private int scored;

  ChannelRun(Setup setup, Session session, TruthMetrics truthMetrics) {
    this.setup = setup;
    this.session = session;
    FleetLinks links = Codecs.links(setup);
    checks = new BatchChecks(links);
    List<StateSpace> states =
        VariablesCodec.decode(setup.getVariablesList(), links.roster().groups().size());
    statesBySensor =
        IntStream.range(0, links.sensors())
            .map(sensor -> states.get(links.groupOf(sensor)).size())
            .toArray();
    List<NamedMeasure> measures = ChannelCodec.measures(setup, states);
    step =
        new ChannelStep(
            ChannelCodec.decode(setup, links, states, measures), links, this::afterSlot);
    truthMetrics.startRun(measures);
    publishing =
        new Publishing(
            setup.getWarmUp(),
            () ->
                truthMetrics.publish(step.refereed(), links.roster(), scored - setup.getWarmUp()));
  }

  @Override
  public void onSlot(Role from, Batch batch) {
    if (from == Role.ACTUATION_AGENT) {
      toSensors(batch);
    } else {
      toReceiver(batch);
    }
  }

  private void toSensors(Batch batch) {
    int ticksSoFar = step.slot() + unanswered.size();
    closing =
        batch.isClosing() && unanswered.isEmpty() && (setup.getPush() || setup.getTellsOverruns());
    checks.towardSensors(batch, closing ? Batch.CLOSING : ticksSoFar + 1);
    // A tick that this agent has not sent back is surely missing.
    if (setup.getTellsOverruns()
        && (batch.ticksMissing() < unanswered.size() || batch.ticksMissing() > ticksSoFar)) {
      throw PeerException.brokeProtocol(
          "it missed "
              + Integer.toUnsignedString(batch.ticksMissing())
              + " of "
              + ticksSoFar
              + " ticks, which can't be");
    }
    if (setup.getVariablesCount() == 0) {
      batch.states().clear();
    } else if (!closing) {
      checks.hasStates(batch, statesBySensor);
    }
    Batch passed = step.toSensors(batch);
    if (closing && !setup.getPush()) {
      // Sensors that are pulled have nothing more to hear.
      session.send(Role.ACTUATION_AGENT, step.toReceiver(passed));
    } else {
      passed.setTick(passed.tick(), 0);
      unanswered.add(passed.queries().copyOfLinks());
      session.send(Role.SENSING_AGENT, passed);
    }
  }

  private void toReceiver(Batch batch) {
    checkAnswers(batch);
    batch.pushed().clear();
    if (setup.getPush()) {
      batch.pushed().addAll(batch.updates(), batch.tick());
    }
    Batch passed = step.toReceiver(batch);
    if (!setup.getReadings()) {
      passed.updates().removeReadings();
    }
    session.send(Role.ACTUATION_AGENT, passed);
  }

  private void checkAnswers(Batch batch) {
    int[] asked = unanswered.poll();
    if (asked == null) {
      throw PeerException.brokeProtocol("it sent a tick that it had not been given");
    }
    checks.towardReceiver(batch, closing ? Batch.CLOSING : step.slot() + 1);
    Updates updates = batch.updates();
    for (int index = 0; index < updates.size(); index++) {
      boolean inPlace =
          (setup.getPush() && !closing)
              ? (index == 0 || updates.link(index) > updates.link(index - 1))
              : (index < asked.length && updates.link(index) == asked[index]);
      if (!inPlace) {
        throw PeerException.brokeProtocol(
            "it sent an unasked or misplaced update for link " + updates.link(index));
      }
      if (updates.slot(index) != batch.tick()) {
        throw PeerException.brokeProtocol(
            "it answered slot " + batch.tick() + " with an update of slot " + updates.slot(index));
      }
    }
    if (updates.size() < asked.length) {
      throw PeerException.brokeProtocol(
          "it left the query of link " + asked[updates.size()] + " unanswered");
    }
    if (!setup.getTruth()) {
      batch.truth().clear();
    } else if (!closing) {
      checks.hasTruth(batch);
    }
  }

  private void afterSlot(int slot) {
    scored = slot;
    session.trace().add(slot, step::trace, step::traceReadings);
    publishing.afterSlot(slot);
  }

  @Override
  public Traffic traffic() {
    return step.traffic();
  }

  @Override
  public void describe(Status.Builder status) {
    publishing
        .totalsAt(step.slot())
        .forEach((measure, total) -> status.addTruthSums(Codecs.column(measure.key(), total)));
    status
        .setSlot(step.slot())
        .setWaitingOn(unanswered.isEmpty() ? Role.ROLE_UNSPECIFIED : Role.SENSING_AGENT);
  }

  @Override
  public void finish(Result.Builder result) {
    step.finish();
    publishing.now(scored);
    step.refereed().forEach((name, sums) -> result.addRefereed(Codecs.column(name, sums)));
  }
}
