package dev.pullwise.node.wire;

import static org.assertj.core.api.Assertions.assertThat;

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
    var frame = new SlotFrame();
    var listener =
        new Connection.Listener() {
          @Override
          public void onFrame(ByteBuf body) {
            frame.readFrom(body);
            heard.slots().add(message(frame));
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

  private static Slot message(SlotFrame frame) {
    var slot = Slot.newBuilder().setTick(Tick.newBuilder().setSlot(frame.tick()));
    for (int link : frame.queryLinks()) {
      slot.addQueries(Query.newBuilder().setLink(link));
    }
    for (int index = 0; index < frame.updates(); index++) {
      var update =
          slot.addUpdatesBuilder()
              .setLink(frame.updateLink(index))
              .setSlot(frame.updateSlot(index))
              .setLevel(frame.updateLevel(index))
              .setFailed(frame.updateFailed(index));
      if (!Double.isNaN(frame.updateReading(index))) {
        update.setReading(frame.updateReading(index));
      }
    }
    return slot.build();
  }

  private static SlotFrame randomFrame(Random random) {
    IntSupplier number = () -> random.nextInt(4) == 0 ? 0 : random.nextInt() >>> random.nextInt(32);
    var frame = new SlotFrame();
    frame.reset(number.getAsInt());
    for (int count = random.nextInt(40); count > 0; count--) {
      frame.addQuery(number.getAsInt());
      frame.addUpdate(
          number.getAsInt(),
          number.getAsInt(),
          number.getAsInt(),
          random.nextBoolean() ? Double.NaN : random.nextGaussian());
      if (random.nextInt(10) == 0) {
        frame.addFailure(number.getAsInt(), number.getAsInt());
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
    SlotFrame frame = randomFrame(new Random(seed));
    ByteBuf buffer = Unpooled.buffer();
    assertThat(frame.writeTo(buffer)).isEqualTo(4 + buffer.readInt());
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
    var frame = new SlotFrame();
    frame.reset(1);
    Arrays.fill(frame.truth().fill(200, new double[] {-1.5, Double.NaN}), (byte) 255);
    ByteBuf buffer = Unpooled.buffer();
    frame.writeTo(buffer);
    SlotTruth truth = Slot.parseFrom(ByteBufUtil.getBytes(buffer.skipBytes(4))).getTruth();
    assertThat(truth.getLevels().toByteArray()).hasSize(200).containsOnly(-1);
    assertThat(truth.getReadingsList()).containsExactly(-1.5, Double.NaN);
    var read = new SlotFrame();
    read.readFrom(buffer);
    assertThat(List.<Number>of(read.truth().level(199), read.truth().reading(0)))
        .containsExactly(255, -1.5);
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
    var frame = new SlotFrame();
    frame.readFrom(Unpooled.wrappedBuffer(bytes));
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
