package dev.pullwise.node.wire;

import com.google.protobuf.CodedInputStream;
import com.google.protobuf.CodedOutputStream;
import com.google.protobuf.ExtensionRegistryLite;
import com.google.protobuf.WireFormat;
import dev.pullwise.proto.Slot;
import dev.pullwise.proto.SlotTruth;
import java.io.IOException;
import java.util.Arrays;

/** The truth that rides on a tick, from the sensing agent to the referee. */
public final class TickTruth {
  private byte[] levels = new byte[0];
  private double[] readings = new double[0];
  private boolean present;

  /**
   * Gives the arrays to fill, with a level for each link and a reading for each group or for none.
   * They are reused.
   */
  public byte[] fill(int links, double[] groupReadings) {
    present = true;
    readings = groupReadings;
    levels = levels.length == links ? levels : new byte[links];
    return levels;
  }

  public int level(int link) {
    return Byte.toUnsignedInt(levels[link]);
  }

  /** NaN for none. */
  public double reading(int group) {
    return readings.length == 0 ? Double.NaN : readings[group];
  }

  /** Refuses a tick without a level in range for every link. */
  public void check(int links, int[] levelsBySensor, int groups) {
    if (!present || levels.length != links || (readings.length != 0 && readings.length != groups)) {
      throw PeerException.brokeProtocol("its tick lacks the truth of some links");
    }
    for (int link = 0, sensor = 0; link < links; link++) {
      PeerException.checkBelow("level", level(link), levelsBySensor[sensor]);
      sensor = sensor + 1 == levelsBySensor.length ? 0 : sensor + 1;
    }
  }

  void clear() {
    present = false;
  }

  int sizeBound() {
    return present ? 24 + levels.length + Double.BYTES * readings.length : 0;
  }

  void writeTo(CodedOutputStream out) throws IOException {
    if (!present) {
      return;
    }
    int packed = Double.BYTES * readings.length;
    out.writeTag(Slot.TRUTH_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
    out.writeUInt32NoTag(
        CodedOutputStream.computeByteArraySize(SlotTruth.LEVELS_FIELD_NUMBER, levels)
            + (packed == 0 ? 0 : 1 + CodedOutputStream.computeUInt32SizeNoTag(packed) + packed));
    out.writeByteArray(SlotTruth.LEVELS_FIELD_NUMBER, levels);
    if (packed > 0) {
      out.writeTag(SlotTruth.READINGS_FIELD_NUMBER, WireFormat.WIRETYPE_LENGTH_DELIMITED);
      out.writeUInt32NoTag(packed);
      for (double reading : readings) {
        out.writeDoubleNoTag(reading);
      }
    }
  }

  void readFrom(CodedInputStream in) throws IOException {
    SlotTruth truth = in.readMessage(SlotTruth.parser(), ExtensionRegistryLite.getEmptyRegistry());
    double[] read = new double[truth.getReadingsCount()];
    Arrays.setAll(read, truth::getReadings);
    truth.getLevels().copyTo(fill(truth.getLevels().size(), read), 0);
  }
}
