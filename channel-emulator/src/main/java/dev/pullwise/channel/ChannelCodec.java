package dev.pullwise.channel;

import com.google.protobuf.ByteString;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.estimator.Estimates;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.ChannelStep;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.node.Codecs;
import dev.pullwise.proto.ChannelSetup;
import dev.pullwise.proto.Setup;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The channel emulator's part of a scenario, on the wire. */
public final class ChannelCodec {
  private ChannelCodec() {}

  /** Adds a scenario's own measures to a part that has a truth for each group. */
  public static ChannelSetup withMeasures(
      ChannelSetup part, List<FormulaMeasure> measures, List<List<Double>> values) {
    ChannelSetup.Builder all = part.toBuilder();
    measures.forEach(
        measure -> all.addMeasuresBuilder().setName(measure.key()).setFormula(measure.text()));
    for (int group = 0; !measures.isEmpty() && group < values.size(); group++) {
      (group == 0 ? all : all.getOthersBuilder(group - 1)).addAllValues(values.get(group));
    }
    return all.build();
  }

  /** Takes a truth for each group, or none if the channel scores nothing. */
  public static ChannelSetup encode(
      List<ChannelRole.Impairment> impairments,
      List<Truth> truths,
      Estimates.@Nullable Setting estimating) {
    var firstWith = new IdentityHashMap<Loss, Integer>();
    List<ChannelSetup> parts = new ArrayList<>();
    for (ChannelRole.Impairment impairment : impairments) {
      var part =
          ChannelSetup.newBuilder()
              .setMinDelaySlots(impairment.delay().minSlots())
              .setMaxDelaySlots(impairment.delay().maxSlots())
              .setQueryLoss(impairment.queryLoss());
      if (estimating != null && estimating.chains().containsKey(parts.size())) {
        part.addAllTransitions(Codecs.encode(estimating.chains().get(parts.size())));
      }
      Integer earlier = firstWith.putIfAbsent(impairment.loss(), parts.size());
      if (earlier != null) {
        part.setSameAs(earlier);
      } else {
        encode(impairment.loss(), part);
      }
      parts.add(
          (truths.isEmpty() ? part : part.setTruth(Codecs.encode(truths.get(parts.size()))))
              .build());
    }
    ChannelSetup.Builder all =
        parts.get(0).toBuilder().addAllOthers(parts.subList(1, parts.size()));
    return (estimating == null ? all : all.setEstimate(EstimateCodec.encode(estimating))).build();
  }

  private static void encode(Loss loss, ChannelSetup.Builder part) {
    if (loss instanceof Loss.Independent independent) {
      part.setIndependent(independent.mean());
    } else if (loss instanceof Loss.GilbertElliott bursty) {
      part.getBurstyBuilder()
          .setGoodToBad(bursty.goodToBad())
          .setBadToGood(bursty.badToGood())
          .setWhenGood(bursty.whenGood())
          .setWhenBad(bursty.whenBad());
    } else if (loss instanceof Loss.Replayed replayed) {
      part.setReplay(ByteString.copyFrom(replayed.losses().bytes()));
    } else {
      throw new IllegalArgumentException(loss + " has no form on the wire.");
    }
  }

  /** Those that the channel scores: the built-in ones of the truth, and the scenario's own. */
  static List<NamedMeasure> measures(Setup setup, List<StateSpace> states) {
    List<ChannelSetup> parts = Codecs.parts(setup.getChannel(), setup.getChannel().getOthersList());
    List<NamedMeasure> measures = new ArrayList<>();
    if (setup.getTruth()) {
      measures.addAll(
          Measures.given(
              parts.stream().anyMatch(part -> part.getTruth().hasAlarm())
                  ? Measure.Needs.ALARM
                  : Measure.Needs.TRUTH,
              true));
    }
    List<FormulaMeasure.Subject> subjects =
        IntStream.range(0, parts.size())
            .mapToObj(
                group ->
                    new FormulaMeasure.Subject(
                        parts.get(group).getValuesList(),
                        parts.get(group).getTruth().getReadingsList(),
                        states.get(group)))
            .toList();
    setup
        .getChannel()
        .getMeasuresList()
        .forEach(
            own ->
                measures.add(new FormulaMeasure(own.getName(), own.getFormula(), false, subjects)));
    return measures;
  }

  static ChannelStep.Orders decode(
      Setup setup, FleetLinks links, List<StateSpace> states, List<NamedMeasure> measures) {
    Map<Integer, Transitions> chains = new HashMap<>();
    List<ChannelSetup> parts = Codecs.parts(setup.getChannel(), setup.getChannel().getOthersList());
    List<ChannelRole.Impairment> impairments = new ArrayList<>();
    for (ChannelSetup part : parts) {
      ChannelSetup.Bursty bursty = part.getBursty();
      Loss loss =
          switch (part.getLossCase()) {
            case INDEPENDENT -> new Loss.Independent(part.getIndependent());
            case BURSTY ->
                new Loss.GilbertElliott(
                    bursty.getGoodToBad(),
                    bursty.getBadToGood(),
                    bursty.getWhenGood(),
                    bursty.getWhenBad());
            case REPLAY -> new Loss.Replayed(new Recording(part.getReplay().toByteArray()));
            case SAME_AS -> impairments.get(part.getSameAs()).loss();
            case LOSS_NOT_SET ->
                throw new IllegalArgumentException(
                    "The setup names no loss that this agent knows.");
          };
      if (part.getTransitionsCount() > 0) {
        chains.put(
            impairments.size(),
            Codecs.transitions(part.getTransitionsList(), part.getTruth().getReadingsCount()));
      }
      impairments.add(
          new ChannelRole.Impairment(
              loss,
              new Delay(part.getMinDelaySlots(), part.getMaxDelaySlots()),
              part.getQueryLoss(),
              states.get(impairments.size())));
    }
    Referee referee =
        !measures.isEmpty()
            ? new Referee(
                parts.stream().map(part -> Codecs.decode(part.getTruth())).toList(),
                links,
                setup.getWarmUp(),
                setup.getChannel().hasEstimate()
                    ? EstimateCodec.decode(setup.getChannel().getEstimate(), chains)
                    : null,
                measures)
            : null;
    return new ChannelStep.Orders(impairments, referee, setup.getTellsOverruns());
  }
}
