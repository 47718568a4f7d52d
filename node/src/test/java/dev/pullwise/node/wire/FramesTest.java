package dev.pullwise.node.wire;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.measure.Referee;
import dev.pullwise.proto.Query;
import dev.pullwise.proto.Slot;
import dev.pullwise.proto.SlotTruth;
import dev.pullwise.proto.Tick;
import io.netty.buffer.ByteBuf;
import io.netty.buffer.ByteBufUtil;
import io.netty.buffer.Unpooled;
import io.netty.buffer.UnpooledByteBufAllocator;
import io.netty.channel.embedded.EmbeddedChannel;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Function;
import java.util.function.IntSupplier;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

public class FramesTest {
  /** What a trusted connection made of a stream of bytes. */
  record Heard(List<Slot> slots, List<String> closings) {}

  /** The fuzzer's way in; see bench/fuzz. */
  public static void fuzzerTestOneInput(byte[] bytes) {
    assertClearEnd(feed(bytes, new Random(bytes.length)));
    try {
      Connection.parse(Unpooled.wrappedBuffer(bytes));
    } catch (PeerException refused) {
      assertThat(refused).hasMessageStartingWith("broke the protocol");
    }
  }

  /** Feeds the bytes in random pieces, hangs up, and checks that every buffer was given back. */
  private static Heard feed(byte[] bytes, Random random) {
    var heard = new Heard(new ArrayList<>(), new ArrayList<>());
    var allocator = new UnpooledByteBufAllocator(false);
    var channel = new EmbeddedChannel();
    channel.config().setAllocator(allocator);
    var reader = new SlotBytes();
    var listener =
        new Connection.Listener() {
          @Override
          public void onFrame(ByteBuf body) {
            heard.slots().add(message(reader.read(body)));
          }

          @Override
          public void onClosed(String reason) {
            heard.closings().add(reason);
          }
        };
    new Connection(channel, null).open(listener).trust(listener);
    for (int at = 0; at < bytes.length && channel.isOpen(); ) {
      int piece = 1 + random.nextInt(bytes.length - at);
      channel.writeInbound(allocator.heapBuffer().writeBytes(bytes, at, piece));
      at += piece;
    }
    channel.finishAndReleaseAll();
    assertThat(allocator.metric().usedHeapMemory()).as("bytes leaked").isZero();
    return heard;
  }

  private static void assertClearEnd(Heard heard) {
    assertThat(heard.closings())
        .singleElement()
        .asString()
        .matches("died or hung up|broke the protocol: .*");
  }

  private static Slot message(Batch frame) {
    var slot =
        Slot.newBuilder()
            .setTick(Tick.newBuilder().setSlot(frame.tick()).setTicksMissing(frame.ticksMissing()));
    for (int link : frame.queries().copyOfLinks()) {
      slot.addQueries(Query.newBuilder().setLink(link));
    }
    for (int index = 0; index < frame.updates().size(); index++) {
      var update =
          slot.addUpdatesBuilder()
              .setLink(frame.updates().link(index))
              .setSlot(frame.updates().slot(index))
              .setLevel(frame.updates().level(index))
              .setFailed(frame.updates().failed(index));
      if (Double.isFinite(frame.updates().reading(index))) {
        update.setReading(frame.updates().reading(index));
      }
    }
    return slot.build();
  }

  private static Batch randomFrame(Random random) {
    IntSupplier number = () -> random.nextInt(4) == 0 ? 0 : random.nextInt() >>> random.nextInt(32);
    var frame = new Batch();
    frame.setTick(number.getAsInt(), number.getAsInt());
    for (int count = random.nextInt(40); count > 0; count--) {
      frame.queries().add(number.getAsInt(), 0);
      frame
          .updates()
          .add(
              number.getAsInt(),
              number.getAsInt(),
              number.getAsInt(),
              random.nextBoolean() ? Double.NaN : random.nextGaussian());
      if (random.nextInt(10) == 0) {
        frame.updates().addFailure(number.getAsInt(), number.getAsInt());
      }
    }
    return frame;
  }

  private static byte[] stream(List<Slot> slots) {
    ByteBuf all = Unpooled.buffer();
    slots.forEach(slot -> all.writeInt(slot.getSerializedSize()).writeBytes(slot.toByteArray()));
    return ByteBufUtil.getBytes(all);
  }

  private static List<Slot> randomSlots(Random random) {
    return Stream.generate(() -> message(randomFrame(random))).limit(4).toList();
  }

  @Property(tries = 200, seed = "1")
  void theGeneratedClassReadsWhatIsWritten(@ForAll long seed) throws IOException {
    Batch frame = randomFrame(new Random(seed));
    ByteBuf buffer = Unpooled.buffer();
    assertThat(new SlotBytes().write(frame, buffer)).isEqualTo(4 + buffer.readInt());
    assertThat(Slot.parseFrom(ByteBufUtil.getBytes(buffer))).isEqualTo(message(frame));
  }

  @Property(tries = 200, seed = "2")
  void readsWhatTheGeneratedClassWritesHoweverItIsSplit(@ForAll long seed) {
    var random = new Random(seed);
    List<Slot> slots = randomSlots(random);
    assertThat(feed(stream(slots), random).slots()).isEqualTo(slots);
  }

  @Property(tries = 200, seed = "3")
  void aCutStreamYieldsOnlyItsWholeFrames(@ForAll long seed) {
    var random = new Random(seed);
    List<Slot> slots = randomSlots(random);
    byte[] bytes = stream(slots);
    Heard heard = feed(Arrays.copyOf(bytes, random.nextInt(bytes.length)), random);
    assertThat(heard.slots()).hasSizeLessThan(4).isEqualTo(slots.subList(0, heard.slots().size()));
    assertClearEnd(heard);
  }

  @Property(tries = 500, seed = "4")
  void damagedAndRandomBytesEndInAClearError(@ForAll long seed) {
    var random = new Random(seed);
    byte[] bytes = stream(randomSlots(random));
    for (int hits = 1 << random.nextInt(10); hits > 0; hits--) {
      bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    }
    fuzzerTestOneInput(bytes);
  }

  @Property(tries = 50, seed = "5")
  void refusesAnOversizedFrameOnItsLengthAlone(@ForAll long seed) {
    var random = new Random(seed);
    byte[] length =
        ByteBuffer.allocate(4)
            .putInt((int) random.nextLong(Protocol.FRAME_BYTES + 1L, 1L << 32))
            .array();
    assertThat(feed(length, random).closings())
        .singleElement()
        .asString()
        .contains("over the limit");
  }

  @Test
  void theTruthOnATickIsWhatTheGeneratedClassReads() throws IOException {
    var frame = new Batch();
    frame.reset(1);
    frame.truth().start(200, 2);
    Arrays.fill(frame.truth().levels(), (byte) 255);
    Arrays.setAll(frame.truth().readings(), group -> group == 0 ? -1.5 : Double.NaN);
    ByteBuf buffer = Unpooled.buffer();
    new SlotBytes().write(frame, buffer);
    SlotTruth truth = Slot.parseFrom(ByteBufUtil.getBytes(buffer.skipBytes(4))).getTruth();
    assertThat(truth.getLevels().toByteArray()).hasSize(200).containsOnly(-1);
    assertThat(truth.getReadingsList()).containsExactly(-1.5, Double.NaN);
    Referee.Sources read = new SlotBytes().read(buffer).truth().asSources(new int[200]);
    assertThat(List.<Number>of(read.level(199), read.reading(0))).containsExactly(255, -1.5);
  }

  @Property(tries = 2000, seed = "6")
  void aDamagedFrameThatIsStillAMessageHasTheGeneratedClassesNumbers(@ForAll long seed) {
    var random = new Random(seed);
    byte[] bytes = message(randomFrame(random)).toByteArray();
    bytes[random.nextInt(bytes.length)] = (byte) random.nextInt();
    Slot expected;
    try {
      expected = Slot.parseFrom(bytes);
    } catch (IOException noMessage) {
      return;
    }
    Batch frame = new SlotBytes().read(Unpooled.wrappedBuffer(bytes));
    Slot read = message(frame);

    assertThat(read.getQueriesList().stream().map(Query::getLink))
        .containsExactlyElementsOf(expected.getQueriesList().stream().map(Query::getLink).toList());
    Function<Slot, List<List<Integer>>> numbers =
        slot ->
            slot.getUpdatesList().stream()
                .map(update -> List.of(update.getLink(), update.getSlot(), update.getLevel()))
                .toList();
    assertThat(numbers.apply(read)).isEqualTo(numbers.apply(expected));
  }
}
