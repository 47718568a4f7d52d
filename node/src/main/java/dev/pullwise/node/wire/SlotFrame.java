package dev.pullwise.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import dev.pullwise.proto.Slot;
import dev.pullwise.proto.Update;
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

  private static final int TRUTH =
      Slot.TRUTH_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;
  private static final int READING = Update.READING_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED64;
  private static final int FAILED = Update.FAILED_FIELD_NUMBER << 3;

  /** Stands in the place of the reading of an update that failed. */
  private static final double NO_ANSWER = Double.NEGATIVE_INFINITY;

  // The inner messages hold unsigned numbers in fields 1 to 3.
  private static final int FIRST = 1 << 3;
  private static final int SECOND = 2 << 3;
  private static final int THIRD = 3 << 3;

  private final int[] fields = new int[3];
  private byte[] scratch = new byte[64];
  private int[] queries = new int[16];
  private int[] updates = new int[48];
  private double[] readings = new double[16];
  private final TickTruth truth = new TickTruth();
  private int queryCount;
  private int updateCount;
  private int tick;

  public void reset(int slot) {
    tick = slot;
    truth.clear();
    queryCount = 0;
    updateCount = 0;
  }

  public void addQuery(int link) {
    if (queryCount == queries.length) {
      queries = grown(queries, queryCount);
    }
    queries[queryCount++] = link;
  }

  /** Answers a query that the device did not. */
  public void addFailure(int link, int slot) {
    addUpdate(link, slot, 0, NO_ANSWER);
  }

  /** Takes NaN for no reading. */
  public void addUpdate(int link, int slot, int level, double reading) {
    int at = 3 * updateCount;
    if (at == updates.length) {
      updates = grown(updates, updateCount);
      readings = Arrays.copyOf(readings, 2 * updateCount);
    }
    readings[updateCount] = reading;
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

  /** NaN for none. */
  public double updateReading(int index) {
    return Double.isFinite(readings[index]) ? readings[index] : Double.NaN;
  }

  public boolean updateFailed(int index) {
    return readings[index] == NO_ANSWER;
  }

  public TickTruth truth() {
    return truth;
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
  public void checkIsUpdates(int dueSlot, int links, int[] levelsBySensor) {
    PeerException.checkTick(tick, dueSlot);
    if (queryCount > 0) {
      throw PeerException.brokeProtocol("it sent a query toward the actuation agent");
    }
    for (int index = 0; index < updateCount; index++) {
      PeerException.checkBelow("link", updateLink(index), links);
      PeerException.checkBelow(
          "level",
          updateLevel(index),
          levelsBySensor[
              levelsBySensor.length == 1 ? 0 : updateLink(index) % levelsBySensor.length]);
    }
  }

  int sizeBound() {
    return 12 + 8 * queryCount + 30 * updateCount + truth.sizeBound();
  }

  /** Appends the length and the message, and returns the bytes appended. */
  int writeTo(ByteBuf buffer) {
    CodedOutputStream out = CodedOutputStream.newInstance(scratch(sizeBound()));
    try {
      for (int index = 0; index < queryCount; index++) {
        writeSingle(out, QUERY, queries[index]);
      }
      for (int index = 0; index < updateCount; index++) {
        writeUpdate(out, updateLink(index), updateSlot(index), updateLevel(index), readings[index]);
      }
      writeSingle(out, TICK, tick);
      truth.writeTo(out);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    int length = out.getTotalBytesWritten();
    buffer.writeInt(length).writeBytes(scratch, 0, length);
    return Protocol.LENGTH_BYTES + length;
  }

  public void readFrom(ByteBuf frame) {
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
      if (tag == TRUTH) {
        truth.readFrom(in);
      } else {
        in.skipField(tag);
      }
      return;
    }
    double reading = Double.NaN;
    int outer = in.pushLimit(in.readRawVarint32());
    fields[0] = fields[1] = fields[2] = 0;
    for (int inner = in.readTag(); inner != 0; inner = in.readTag()) {
      if (inner == FIRST || inner == SECOND || inner == THIRD) {
        fields[(inner >> 3) - 1] = in.readUInt32();
      } else if (inner == READING) {
        double given = in.readDouble();
        reading = reading == NO_ANSWER || !Double.isFinite(given) ? reading : given;
      } else if (inner == FAILED) {
        reading = in.readBool() ? NO_ANSWER : reading;
      } else {
        in.skipField(inner);
      }
    }
    in.popLimit(outer);
    switch (tag) {
      case QUERY -> addQuery(fields[0]);
      case UPDATE -> addUpdate(fields[0], fields[1], fields[2], reading);
      default -> tick = fields[0];
    }
  }

  private static void writeSingle(CodedOutputStream out, int tag, int number) throws IOException {
    out.write((byte) tag);
    out.write((byte) fieldSize(number));
    writeField(out, FIRST, number);
  }

  private static void writeUpdate(
      CodedOutputStream out, int link, int slot, int level, double reading) throws IOException {
    int more = Double.isNaN(reading) ? 0 : reading == NO_ANSWER ? 2 : 1 + Double.BYTES;
    out.write((byte) UPDATE);
    out.write((byte) (fieldSize(link) + fieldSize(slot) + fieldSize(level) + more));
    writeField(out, FIRST, link);
    writeField(out, SECOND, slot);
    writeField(out, THIRD, level);
    if (reading == NO_ANSWER) {
      out.writeBool(Update.FAILED_FIELD_NUMBER, true);
    } else if (more > 0) {
      out.writeDouble(Update.READING_FIELD_NUMBER, reading);
    }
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
