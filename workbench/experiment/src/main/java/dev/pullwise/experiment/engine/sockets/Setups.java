package dev.pullwise.experiment.engine.sockets;

import dev.pullwise.actuation.ActuationCodec;
import dev.pullwise.channel.ChannelCodec;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.Signal;
import dev.pullwise.model.internal.estimator.Estimates;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.measure.Quantizer;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Feature;
import dev.pullwise.node.VariablesCodec;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.TraceRequest;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.sensing.SensingCodec;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * A job as each agent is told it, given what the agents offer. No agent gets a field that it would
 * ignore.
 */
record Setups(Job job, Watch watch, TraceRequest trace) {
  /** Fails the run, naming the agent, if it needs a feature that the agent lacks. */
  Control.Builder of(Peer peer) {
    var setup =
        Setup.newBuilder()
            .setSeed(job.scenario().seed())
            .setSlots(job.slots())
            .setReplications(job.replications())
            .setLevels(job.roster().groups().get(0).levels())
            .setTrace(trace)
            .addAllGroups(Codecs.encode(job.roster()));
    Set<Feature> needed = EnumSet.noneOf(Feature.class);
    switch (peer.role) {
      case SENSING_AGENT -> sensing(setup, peer, needed);
      case CHANNEL_EMULATOR -> channel(setup, needed);
      default -> actuation(setup, peer, needed);
    }
    if (peer.role != Role.SENSING_AGENT && job.scenario().hasVariables()) {
      setup.addAllVariables(VariablesCodec.encode(job.scenario().states()));
      needed.add(Feature.VARIABLES);
    }
    if (!job.pushes().isEmpty()) {
      needed.add(Feature.PUSH);
    }
    if (setup.getGroupsCount() > 0) {
      needed.add(Feature.FLEET);
    }
    if (job.roster().sharesLinks()) {
      needed.add(Feature.LINKS);
    }
    List<String> lacking =
        Stream.concat(
                needed.stream().map(Feature::key),
                ActuationCodec.namedFeatureOf(setup.getActuation()).stream())
            .filter(feature -> !peer.offers(feature))
            .toList();
    if (!lacking.isEmpty()) {
      throw watch.failure(
          peer.role,
          "lacks what this run needs: "
              + String.join(", ", lacking)
              + "; start a later release of it, or leave its option out");
    }
    Control.Builder message = Control.newBuilder().setSetup(setup);
    if (message.build().getSerializedSize() > Protocol.FRAME_BYTES) {
      throw new InputException(
          "The "
              + Protocol.name(peer.role)
              + "'s part of the scenario is over a frame's limit of "
              + Text.count(Protocol.FRAME_BYTES, "byte")
              + ". Add --in-process, or use shorter replays, fewer unlike sensors or a lower"
              + " goe.max_age.");
    }
    return message;
  }

  private void sensing(Setup.Builder setup, Peer peer, Set<Feature> needed) {
    List<Quantizer> quantizers =
        peer.offers(Feature.DEVICES)
            ? job.scenario().entries().stream().map(SensorEntry::quantizer).toList()
            : List.of();
    if (!quantizers.stream().allMatch(Quantizer::risesWithTheReading)) {
      needed.add(Feature.LEVEL_ORDER);
    }
    if (job.pushes().stream()
        .anyMatch(
            orders ->
                orders.rule() instanceof OnChange rule
                    && Set.of(Signal.ANGLE, Signal.SWITCH).contains(rule.signal()))) {
      needed.add(Feature.SIGNAL);
    }
    setup
        .setTruth(job.refereed())
        .setReadings(hasReadings())
        .setSensing(SensingCodec.encode(job.sources(), hasReadings(), quantizers, job.pushes()));
  }

  private void channel(Setup.Builder setup, Set<Feature> needed) {
    List<FormulaMeasure> own = FormulaMeasure.among(job.measures());
    Estimates.Setting estimating = job.estimating();
    setup
        .setPush(!job.pushes().isEmpty())
        .setTellsOverruns(tellsOverruns())
        .setChannel(
            ChannelCodec.withMeasures(
                ChannelCodec.encode(job.impairments(), job.truths(), estimating),
                own,
                job.scenario().sensors().stream().map(sensor -> sensor.source().values()).toList()))
        .setReadings(hasReadings() && watch.peer(Role.ACTUATION_AGENT).offers(Feature.READINGS));
    if (job.refereed()) {
      setup.setTruth(true).setWarmUp(job.scenario().warmUp());
      needed.add(Feature.TRUTH);
    }
    if (!own.isEmpty()) {
      setup.setWarmUp(job.scenario().warmUp());
      needed.add(Feature.MEASURES);
    }
    if (estimating != null) {
      needed.add(estimating.chains().isEmpty() ? Feature.ESTIMATE : Feature.BEST_GUESS);
    }
    // A switch and a counter are scored as a level is, and differ only in their estimates.
    boolean learns = estimating != null && estimating.history() != null;
    if (job.truths().stream()
        .map(Truth::signal)
        .anyMatch(signal -> signal == Signal.ANGLE || (learns && signal != Signal.LEVEL))) {
      needed.add(Feature.SIGNAL);
    }
    if (job.impairments().stream().anyMatch(each -> each.queryLoss() > 0)) {
      needed.add(Feature.QUERY_LOSS);
    }
    if (hasReadings()) {
      needed.add(Feature.READINGS);
    }
  }

  private void actuation(Setup.Builder setup, Peer peer, Set<Feature> needed) {
    setup
        .setActuation(
            peer.offers(Feature.TIMERS)
                ? ActuationCodec.encode(job.plan())
                : ActuationCodec.withoutPhases(job.plan(), job.roster()))
        .setTellsOverruns(tellsOverruns())
        .setWarmUp(job.scenario().warmUp());
    if (!peer.offers(Feature.RESERVE) && setup.getActuation().hasIndex()) {
      // An older agent runs the same index as it always did.
      setup.getActuationBuilder().getIndexBuilder().clearKeepsReserve();
    }
    needed.addAll(ActuationCodec.featuresOf(setup.getActuation()));
    if (setup.getWarmUp() > 0) {
      needed.add(Feature.WARM_UP);
    }
  }

  /** Older agents score by the wall clock as if every update had come in time. */
  private boolean tellsOverruns() {
    return job.scoresAtTheChannel()
        && !job.plan().slotDuration().isZero()
        && watch.peer(Role.CHANNEL_EMULATOR).offers(Feature.OVERRUNS)
        && watch.peer(Role.ACTUATION_AGENT).offers(Feature.OVERRUNS);
  }

  /** Whether the sensing agent has more to tell than levels. */
  private boolean hasReadings() {
    Peer sensing = watch.peer(Role.SENSING_AGENT);
    return sensing.offers(Feature.READINGS)
        && (sensing.offers(Feature.DEVICES)
            || job.sources().stream()
                .anyMatch(source -> source.replay() != null && source.replay().hasReadings()));
  }
}
