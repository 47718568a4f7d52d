package dev.pullwise.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.ExtensionRegistryLite;
import com.google.protobuf.WireFormat;
import dev.pullwise.model.internal.slot.TickTruth;
import dev.pullwise.proto.Slot;
import dev.pullwise.proto.SlotTruth;
import java.io.IOException;
import java.util.Arrays;

/** The truth on a tick, to and from the bytes of a {@link SlotTruth}. */
final class TruthBytes {
  private TruthBytes() {}

  static int sizeBound(TickTruth truth) {
    return truth.isPresent()
        ? 24 + truth.levels().length + Double.BYTES * truth.readings().length
        : 0;
  }

  static void write(TickTruth truth, CodedOutputStream out) throws IOException {
    int packed = Double.BYTES * truth.readings().length;
    out.writeTag(Slot.TRUTH_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt32NoTag(
        CodedOutputStream.computeByteArraySize(SlotTruth.LEVELS_FIELD_NUMBER, truth.levels())
            + (packed == 0 ? 0 : 1 + CodedOutputStream.computeUInt32SizeNoTag(packed) + packed));
    out.writeByteArray(SlotTruth.LEVELS_FIELD_NUMBER, truth.levels());
    if (packed > 0) {
      out.writeTag(SlotTruth.READINGS_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
      out.writeUInt32NoTag(packed);
      for (double reading : truth.readings()) {
        out.writeDoubleNoTag(reading);
      }
    }
  }

  static void read(CodedInputStream in, TickTruth truth) throws IOException {
    SlotTruth message =
        in.readMessage(SlotTruth.parser(), ExtensionRegistryLite.getEmptyRegistry());
    truth.start(message.getLevels().size(), message.getReadingsCount());
    message.getLevels().copyTo(truth.levels(), 0);
    Arrays.setAll(truth.readings(), message::getReadings);
  }
}
