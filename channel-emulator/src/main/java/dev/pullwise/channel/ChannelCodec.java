package dev.pullwise.channel;

import com.google.protobuf.ByteString;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.estimator.Estimates;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.ChannelStep;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.node.Codecs;
import dev.pullwise.proto.ChannelSetup;
import dev.pullwise.proto.Setup;
import java.util.ArrayList;
import java.util.IdentityHashMap;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The channel emulator's part of a scenario, on the wire. */
public final class ChannelCodec {
  private ChannelCodec() {}

  /** Takes a truth for each group, or none if the run doesn't measure it. */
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

  static ChannelStep.Orders decode(Setup setup, FleetLinks links) {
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
      impairments.add(
          new ChannelRole.Impairment(
              loss,
              new Delay(part.getMinDelaySlots(), part.getMaxDelaySlots()),
              part.getQueryLoss()));
    }
    Referee referee =
        setup.getTruth()
            ? new Referee(
                parts.stream().map(part -> Codecs.decode(part.getTruth())).toList(),
                links,
                setup.getWarmUp(),
                setup.getChannel().hasEstimate()
                    ? EstimateCodec.decode(setup.getChannel().getEstimate())
                    : null)
            : null;
    return new ChannelStep.Orders(impairments, referee, setup.getTellsOverruns());
  }
}
