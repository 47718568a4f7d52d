package dev.pullwise.logs.loss;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.link.Recording;
import java.nio.file.Path;
import java.util.BitSet;

/** The fate of each packet in a log, in the order sent. */
final class Losses {
  private final BitSet lost = new BitSet();
  private int sent;

  /** Adds packets that are lost until they {@link #arrive}, and returns the index of the first. */
  int extend(Path path, long packets) {
    if (sent + packets > Limits.RECORDING_SLOTS) {
      throw new InputException(
          path.toString(),
          "counts over the limit of "
              + Text.count(Limits.RECORDING_SLOTS, "packet")
              + ". Check that --loss-column is the packet counter, or split the log.");
    }
    lost.set(sent, sent + (int) packets);
    sent += (int) packets;
    return sent - (int) packets;
  }

  void add(Path path, boolean isLost) {
    lost.set(extend(path, 1), isLost);
  }

  /** Returns false for a duplicate. */
  boolean arrive(int packet) {
    boolean fresh = lost.get(packet);
    lost.clear(packet);
    return fresh;
  }

  int sent() {
    return sent;
  }

  Recording recording() {
    byte[] slots = new byte[sent];
    lost.stream().forEach(packet -> slots[packet] = 1);
    return new Recording(slots);
  }
}
