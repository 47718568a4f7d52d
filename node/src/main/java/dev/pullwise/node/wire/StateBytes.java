package dev.pullwise.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.WireFormat;
import dev.pullwise.model.Limits;
import dev.pullwise.proto.Slot;
import java.io.IOException;
import java.util.Arrays;

/** The states on a tick, to and from the packed numbers of {@code Slot.states}. */
final class StateBytes {
  static final int PACKED = Slot.STATES_FIELD_NUMBER << 3 | WireFormat.WIRETYPE_LENGTH_DELIMITED;

  /** What a read fills, and hands on as long as the count stays the same. */
  private int[] states = new int[0];

  static int sizeBound(int[] states) {
    return states.length == 0 ? 0 : 6 + 5 * states.length;
  }

  static void write(int[] states, CodedOutputStream out) throws IOException {
    int length = 0;
    for (int state : states) {
      length += CodedOutputStream.computeUInt32SizeNoTag(state);
    }
    out.writeUInt32NoTag(PACKED);
    out.writeUInt32NoTag(length);
    for (int state : states) {
      out.writeUInt32NoTag(state);
    }
  }

  int[] read(CodedInputStream in) throws IOException {
    int outer = in.pushLimit(in.readUInt32());
    int count = 0;
    for (; !in.isAtEnd(); count++) {
      if (count == states.length) {
        states = Arrays.copyOf(states, Math.min(Limits.LINKS + 1, 2 * count + 1));
      }
      if (count == Limits.LINKS) {
        throw PeerException.brokeProtocol("its tick has more states than there can be links");
      }
      states[count] = in.readUInt32();
    }
    in.popLimit(outer);
    states = count == states.length ? states : Arrays.copyOf(states, count);
    return states;
  }
}
