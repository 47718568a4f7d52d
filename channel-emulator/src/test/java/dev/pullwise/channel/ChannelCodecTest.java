package dev.pullwise.channel;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.UpdateSink;
import dev.pullwise.proto.Setup;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class ChannelCodecTest {
  private static final FleetLinks LINKS =
      new FleetLinks(
          5,
          0,
          2,
          new Roster(
              IntStream.range(0, 4)
                  .mapToObj(group -> new Roster.Group("s" + group, 1, 1, 2, group))
                  .toList()));

  /** Sends an update on every link in every slot, and lists those that arrive. */
  private static List<List<Integer>> deliveries(ChannelRole role) {
    List<List<Integer>> delivered = new ArrayList<>();
    for (int slot = 1; slot <= 100; slot++) {
      int now = slot;
      UpdateSink sink =
          (link, sampledSlot, level) -> delivered.add(List.of(now, link, sampledSlot));
      role.step(sink);
      IntStream.range(0, LINKS.count()).forEach(link -> role.carry(link, 0, sink));
    }
    return delivered;
  }

  @Test
  void everyKindOfLinkHasTheSameLuckAfterTheWire() {
    var replayed = new Loss.Replayed(new Recording(new byte[] {0, 1, 1, 0, 0}));
    List<ChannelRole.Impairment> links =
        List.of(
            new ChannelRole.Impairment(new Loss.Independent(0.3), Delay.NONE, 0.25),
            new ChannelRole.Impairment(replayed, new Delay(1, 4)),
            new ChannelRole.Impairment(
                new Loss.GilbertElliott(0.1, 0.3, 0.05, 0.9), new Delay(2, 2)),
            new ChannelRole.Impairment(replayed, Delay.NONE));
    Setup setup =
        Setup.newBuilder()
            .setSlots(100)
            .setChannel(ChannelCodec.encode(links, List.of(), null))
            .build();

    assertThat(
            deliveries(
                new ChannelRole(
                    ChannelCodec.decode(
                            setup,
                            LINKS,
                            Collections.nCopies(links.size(), StateSpace.NONE),
                            List.of())
                        .impairments(),
                    null,
                    LINKS)))
        .hasSizeBetween(400, 700)
        .isEqualTo(deliveries(new ChannelRole(links, null, LINKS)));
    assertThat(
            ChannelCodec.decode(
                    setup, LINKS, Collections.nCopies(links.size(), StateSpace.NONE), List.of())
                .impairments()
                .get(0))
        .isEqualTo(links.get(0));
  }

  @Test
  void aRecordingThatSensorsShareTravelsOnce() {
    byte[] losses = new byte[10_000];
    var impairment =
        new ChannelRole.Impairment(new Loss.Replayed(new Recording(losses)), Delay.NONE);

    assertThat(
            ChannelCodec.encode(Collections.nCopies(4, impairment), List.of(), null)
                .getSerializedSize())
        .isLessThan(losses.length + 100);
  }
}
