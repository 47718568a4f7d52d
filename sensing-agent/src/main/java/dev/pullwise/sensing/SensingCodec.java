package dev.pullwise.sensing;

import com.google.protobuf.ByteString;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.link.SensingStep;
import dev.pullwise.model.measure.Quantizer;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.PushingSensors;
import dev.pullwise.node.Codecs;
import dev.pullwise.proto.SensingSetup;
import dev.pullwise.proto.Setup;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/** The sensing agent's part of a scenario, on the wire. */
public final class SensingCodec {
  private SensingCodec() {}

  /**
   * Takes a quantizer for each group for an agent with devices, and orders for each if the sensors
   * push. Otherwise those lists are empty.
   */
  public static SensingSetup encode(
      List<SensingRole.Emulated> sources,
      boolean withReadings,
      List<Quantizer> quantizers,
      List<PushOrders> pushes) {
    List<SensingSetup> parts =
        IntStream.range(0, sources.size())
            .mapToObj(
                group -> {
                  var part =
                      SensingSetup.newBuilder()
                          .addAllTransitions(Codecs.encode(sources.get(group).transitions()));
                  if (!quantizers.isEmpty()) {
                    Quantizer quantizer = quantizers.get(group);
                    part.addAllEdges(quantizer.edges())
                        .addAllLevelOrder(
                            quantizer.risesWithTheReading() ? List.of() : quantizer.levels());
                  }
                  if (!pushes.isEmpty()) {
                    part.setPush(PushCodec.encode(pushes.get(group)));
                  }
                  Replay replay = sources.get(group).replay();
                  if (replay != null) {
                    part.setReplay(ByteString.copyFrom(replay.levels().bytes()));
                    Arrays.stream(replay.readings())
                        .filter(reading -> withReadings)
                        .forEach(part::addReplayReadings);
                  }
                  return part.build();
                })
            .toList();
    return parts.get(0).toBuilder().addAllOthers(parts.subList(1, parts.size())).build();
  }

  static Quantizer quantizer(SensingSetup part) {
    return part.getLevelOrderCount() == 0
        ? Quantizer.byEdges(part.getEdgesList())
        : new Quantizer(part.getEdgesList(), part.getLevelOrderList());
  }

  static List<SensingSetup> parts(Setup setup) {
    return Codecs.parts(setup.getSensing(), setup.getSensing().getOthersList());
  }

  static SensingStep decode(Setup setup, FleetLinks links) {
    PushingSensors pushing =
        setup.getSensing().hasPush()
            ? new PushingSensors(
                parts(setup).stream().map(part -> PushCodec.decode(part.getPush())).toList(),
                links,
                setup.getSlots())
            : null;
    return new SensingStep(
        SensingRole.of(sources(setup, links.roster()), links), pushing, setup.getTruth(), links);
  }

  private static List<SensingRole.Emulated> sources(Setup setup, Roster roster) {
    List<SensingSetup> parts = parts(setup);
    return IntStream.range(0, parts.size())
        .mapToObj(
            group -> {
              SensingSetup part = parts.get(group);
              return new SensingRole.Emulated(
                  Codecs.transitions(
                      part.getTransitionsList(), roster.groups().get(group).levels()),
                  part.getReplay().isEmpty()
                      ? null
                      : new Replay(
                          new Recording(part.getReplay().toByteArray()),
                          Codecs.array(part.getReplayReadingsList())));
            })
        .toList();
  }
}
