package dev.pullwise.node;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import dev.pullwise.proto.Slot;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;

/**
 * A reusable {@link dev.pullwise.proto.Slot}. It streams the same bytes as the generated class, but
 * into arrays, because an object for each query and update would cost more than all else in a slot.
 */
public final class SlotFrame {
  /** Twice the most replications, since jitter can bunch updates up. */
  private static final int MOST_MESSAGES = 2_000_000;

  private static final int QUERY =
      Slot.QUERIES_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int UPDATE =
      Slot.UPDATES_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int TICK =
      Slot.TICK_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  // The inner messages hold unsigned numbers alone, in fields 1 to 3.
  private static final int FIRST = 1 << 3;
  private static final int SECOND = 2 << 3;
  private static final int THIRD = 3 << 3;

  private final int[] fields = new int[3];
  private byte[] scratch = new byte[64];
  private int[] queries = new int[16];
  private int[] updates = new int[48];
  private int queryCount;
  private int updateCount;
  private int tick;

  public void reset(int slot) {
    tick = slot;
    queryCount = 0;
    updateCount = 0;
  }

  public void addQuery(int link) {
    if (queryCount == queries.length) {
      queries = grown(queries, queryCount);
    }
    queries[queryCount++] = link;
  }

  public void addUpdate(int link, int slot, int level) {
    int at = 3 * updateCount;
    if (at == updates.length) {
      updates = grown(updates, updateCount);
    }
    updates[at] = link;
    updates[at + 1] = slot;
    updates[at + 2] = level;
    updateCount++;
  }

  public int tick() {
    return tick;
  }

  public int queries() {
    return queryCount;
  }

  public int queryLink(int index) {
    return queries[index];
  }

  public int[] queryLinks() {
    return Arrays.copyOf(queries, queryCount);
  }

  public int updates() {
    return updateCount;
  }

  public int updateLink(int index) {
    return updates[3 * index];
  }

  public int updateSlot(int index) {
    return updates[3 * index + 1];
  }

  public int updateLevel(int index) {
    return updates[3 * index + 2];
  }

  /** Refuses anything but the queries of the slot that is due, for links in rising order. */
  public void checkIsQueries(int dueSlot, int links) {
    PeerException.checkTick(tick, dueSlot);
    if (updateCount > 0) {
      throw PeerException.brokeProtocol("it sent an update toward the sensing agent");
    }
    for (int index = 0; index < queryCount; index++) {
      PeerException.checkBelow("link", queries[index], links);
      if (index > 0 && queries[index] <= queries[index - 1]) {
        throw PeerException.brokeProtocol("its queries are not in rising order of link");
      }
    }
  }

  /** Refuses anything but updates within range, with the tick that is due. */
  public void checkIsUpdates(int dueSlot, int links, int levels) {
    PeerException.checkTick(tick, dueSlot);
    if (queryCount > 0) {
      throw PeerException.brokeProtocol("it sent a query toward the actuation agent");
    }
    for (int index = 0; index < updateCount; index++) {
      PeerException.checkBelow("link", updateLink(index), links);
      PeerException.checkBelow("level", updateLevel(index), levels);
    }
  }

  int sizeBound() {
    return 12 + 8 * queryCount + 20 * updateCount;
  }

  /** Appends the length and the message, and returns the bytes appended. */
  int writeTo(ByteBuf buffer) {
    CodedOutputStream out = CodedOutputStream.newInstance(scratch(sizeBound()));
    try {
      for (int index = 0; index < queryCount; index++) {
        writeSingle(out, QUERY, queries[index]);
      }
      for (int index = 0; index < updateCount; index++) {
        writeUpdate(out, updateLink(index), updateSlot(index), updateLevel(index));
      }
      writeSingle(out, TICK, tick);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    int length = out.getTotalBytesWritten();
    buffer.writeInt(length).writeBytes(scratch, 0, length);
    return Protocol.LENGTH_BYTES + length;
  }

  void readFrom(ByteBuf frame) {
    int length = frame.readableBytes();
    frame.getBytes(frame.readerIndex(), scratch(length), 0, length);
    CodedInputStream in = CodedInputStream.newInstance(scratch, 0, length);
    reset(0);
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        readPart(in, tag);
      }
    } catch (IOException e) {
      throw PeerException.brokeProtocol("it sent a frame that is no Slot message");
    }
  }

  private void readPart(CodedInputStream in, int tag) throws IOException {
    if (tag != QUERY && tag != UPDATE && tag != TICK) {
      in.skipField(tag);
      return;
    }
    int outer = in.pushLimit(in.readRawVarint32());
    fields[0] = fields[1] = fields[2] = 0;
    for (int inner = in.readTag(); inner != 0; inner = in.readTag()) {
      if (inner == FIRST || inner == SECOND || inner == THIRD) {
        fields[(inner >> 3) - 1] = in.readUInt32();
      } else {
        in.skipField(inner);
      }
    }
    in.popLimit(outer);
    switch (tag) {
      case QUERY -> addQuery(fields[0]);
      case UPDATE -> addUpdate(fields[0], fields[1], fields[2]);
      default -> tick = fields[0];
    }
  }

  private static void writeSingle(CodedOutputStream out, int tag, int number) throws IOException {
    out.write((byte) tag);
    out.write((byte) fieldSize(number));
    writeField(out, FIRST, number);
  }

  private static void writeUpdate(CodedOutputStream out, int link, int slot, int level)
      throws IOException {
    out.write((byte) UPDATE);
    out.write((byte) (fieldSize(link) + fieldSize(slot) + fieldSize(level)));
    writeField(out, FIRST, link);
    writeField(out, SECOND, slot);
    writeField(out, THIRD, level);
  }

  private static int fieldSize(int number) {
    return 1 + CodedOutputStream.computeUInt32SizeNoTag(number);
  }

  private static void writeField(CodedOutputStream out, int tag, int number) throws IOException {
    out.write((byte) tag);
    out.writeUInt32NoTag(number);
  }

  private byte[] scratch(int length) {
    if (scratch.length < length) {
      scratch = new byte[length + length / 4];
    }
    return scratch;
  }

  private static int[] grown(int[] array, int messages) {
    if (messages >= MOST_MESSAGES) {
      throw PeerException.brokeProtocol("it put over " + MOST_MESSAGES + " messages in one frame");
    }
    return Arrays.copyOf(array, 2 * array.length);
  }
}
