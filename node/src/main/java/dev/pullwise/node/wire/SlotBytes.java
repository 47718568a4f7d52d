package dev.pullwise.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Messages;
import dev.pullwise.model.internal.slot.Updates;
import dev.pullwise.proto.Slot;
import dev.pullwise.proto.Update;
import io.netty.buffer.ByteBuf;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.Arrays;

/**
 * A {@link Batch} to and from the bytes of a {@link Slot}. Queries and updates come by the million,
 * so the usual ones are written and read in place, and protobuf's own streams take all else.
 */
public final class SlotBytes {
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

  private static final int ACK = Slot.ACKS_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  private static final int PUSHED =
      Slot.PUSHED_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  private static final int READING = Update.READING_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_FIXED64;

  private static final int FAILED = Update.FAILED_FIELD_NUMBER << 3;

  // The inner messages hold unsigned numbers in fields 1 to 3.
  private static final int FIRST = 1 << 3;

  private static final int SECOND = 2 << 3;

  private static final int THIRD = 3 << 3;

  private final int[] fields = new int[3];

  private final StateBytes states = new StateBytes();
  private final Batch incoming = new Batch();
  private byte[] bytes = new byte[64];

  static int sizeBound(Batch batch) {
    return 18
        + 8 * (batch.queries().size() + batch.pushed().size())
        + 14 * batch.acks().size()
        + 30 * batch.updates().size()
        + TruthBytes.sizeBound(batch.truth())
        + StateBytes.sizeBound(batch.states().get());
  }

  /** Appends the length and the message, and returns the bytes appended. */
  int write(Batch batch, ByteBuf buffer) {
    makeRoom(sizeBound(batch));
    int at = putLinks(0, QUERY, batch.queries());
    Messages acks = batch.acks();
    for (int index = 0; index < acks.size(); index++) {
      at = close(ACK, at, put(put(at + 2, FIRST, acks.link(index)), SECOND, acks.slot(index)));
    }
    at = putLinks(at, PUSHED, batch.pushed());
    try {
      Updates updates = batch.updates();
      for (int index = 0; index < updates.size(); index++) {
        at = close(UPDATE, at, putUpdate(at + 2, updates, index));
      }
      int end = put(at + 2, FIRST, batch.tick());
      at =
          close(TICK, at, batch.ticksMissing() == 0 ? end : put(end, SECOND, batch.ticksMissing()));
      if (batch.truth().isPresent()) {
        CodedOutputStream out = streamFrom(at);
        TruthBytes.write(batch.truth(), out);
        at += out.getTotalBytesWritten();
      }
      if (batch.states().get().length > 0) {
        CodedOutputStream out = streamFrom(at);
        StateBytes.write(batch.states().get(), out);
        at += out.getTotalBytesWritten();
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    buffer.writeInt(at).writeBytes(bytes, 0, at);
    return Protocol.LENGTH_BYTES + at;
  }

  /** The batch that it returns is filled again by the next call. */
  public Batch read(ByteBuf buffer) {
    int length = buffer.readableBytes();
    makeRoom(length);
    buffer.getBytes(buffer.readerIndex(), bytes, 0, length);
    incoming.reset(0);
    int usual = readUsual(length);
    CodedInputStream in = CodedInputStream.newInstance(bytes, usual, length - usual);
    try {
      for (int tag = in.readTag(); tag != 0; tag = in.readTag()) {
        if (isOfALink(tag) || tag == TICK) {
          readMessage(in, tag);
        } else if (tag == TRUTH) {
          TruthBytes.read(in, incoming.truth());
        } else if (tag == StateBytes.PACKED) {
          incoming.states().set(states.read(in));
        } else {
          in.skipField(tag);
        }
      }
    } catch (IOException e) {
      throw PeerException.brokeProtocol("it sent a frame that is no Slot message");
    }
    return incoming;
  }

  private int putLinks(int from, int tag, Messages messages) {
    int at = from;
    for (int index = 0; index < messages.size(); index++) {
      at = close(tag, at, put(at + 2, FIRST, messages.link(index)));
    }
    return at;
  }

  private int putUpdate(int from, Updates updates, int index) throws IOException {
    int at = put(from, FIRST, updates.link(index));
    at = put(at, SECOND, updates.slot(index));
    at = put(at, THIRD, updates.level(index));
    if (updates.failed(index)) {
      return put(at, FAILED, 1);
    }
    if (Double.isNaN(updates.reading(index))) {
      return at;
    }
    CodedOutputStream out = streamFrom(at);
    out.writeDouble(Update.READING_FIELD_NUMBER, updates.reading(index));
    return at + out.getTotalBytesWritten();
  }

  /** Writes an unsigned number, seven bits to a byte, and returns where it ends. */
  private int put(int from, int tag, int number) {
    int at = from;
    bytes[at++] = (byte) tag;
    for (; number >>> 7 != 0; number >>>= 7) {
      bytes[at++] = (byte) (number | 0x80);
    }
    bytes[at] = (byte) number;
    return at + 1;
  }

  /** Fills in the two bytes before a message's fields, and returns where it ends. */
  private int close(int tag, int start, int end) {
    bytes[start] = (byte) tag;
    bytes[start + 1] = (byte) (end - start - 2);
    return end;
  }

  private CodedOutputStream streamFrom(int at) {
    return CodedOutputStream.newInstance(bytes, at, bytes.length - at);
  }

  /**
   * Reads queries and updates for as long as they hold nothing but their numbers, in order. Returns
   * where it stopped.
   */
  private int readUsual(int length) {
    int start = 0;
    while (start + 2 <= length && isOfALink(bytes[start])) {
      int end = start + 2 + bytes[start + 1];
      if (end > length || readNumbers(start + 2, end) != end) {
        break;
      }
      take(bytes[start], Double.NaN);
      start = end;
    }
    return start;
  }

  /** Returns where it stopped, or -1 within a number. */
  private int readNumbers(int from, int end) {
    int at = from;
    for (int field = 0; field < fields.length; field++) {
      int number = 0;
      if (at < end && bytes[at] == (field + 1) * FIRST) {
        int shift = 0;
        do {
          if (++at == end || shift > 28) {
            return -1;
          }
          number |= (bytes[at] & 0x7f) << shift;
          shift += 7;
        } while (bytes[at] < 0);
        at++;
      }
      fields[field] = number;
    }
    return at;
  }

  private void readMessage(CodedInputStream in, int tag) throws IOException {
    double reading = Double.NaN;
    boolean failed = false;
    int outer = in.pushLimit(in.readRawVarint32());
    Arrays.fill(fields, 0);
    for (int inner = in.readTag(); inner != 0; inner = in.readTag()) {
      if (inner == FIRST || inner == SECOND || inner == THIRD) {
        fields[(inner >> 3) - 1] = in.readUInt32();
      } else if (inner == READING) {
        reading = in.readDouble();
      } else if (inner == FAILED) {
        failed |= in.readBool();
      } else {
        in.skipField(inner);
      }
    }
    in.popLimit(outer);
    take(tag, Double.isFinite(reading) ? reading : Double.NaN);
    if (failed && tag == UPDATE) {
      incoming.updates().failLast();
    }
  }

  private void take(int tag, double reading) {
    switch (tag) {
      case QUERY -> withRoom(incoming.queries()).add(fields[0], 0);
      case UPDATE -> withRoom(incoming.updates()).add(fields[0], fields[1], fields[2], reading);
      case ACK -> withRoom(incoming.acks()).add(fields[0], fields[1]);
      case PUSHED -> withRoom(incoming.pushed()).add(fields[0], 0);
      default -> incoming.setTick(fields[0], fields[1]);
    }
  }

  private static <T extends Messages> T withRoom(T messages) {
    if (messages.size() >= MOST_MESSAGES) {
      throw PeerException.brokeProtocol("it put over " + MOST_MESSAGES + " messages in one frame");
    }
    return messages;
  }

  private static boolean isOfALink(int tag) {
    return tag == QUERY || tag == UPDATE || tag == ACK || tag == PUSHED;
  }

  private void makeRoom(int length) {
    if (bytes.length < length) {
      bytes = new byte[length + length / 4];
    }
  }
}
