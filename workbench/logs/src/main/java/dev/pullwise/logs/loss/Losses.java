package dev.pullwise.logs.loss;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.link.Recording;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;

/**
 * The fate of each packet in a log, in the order sent, and any that are known only by their totals.
 */
final class Losses {
  private final Path path;
  private final BitSet lost = new BitSet();
  private int ordered;
  private long unordered;
  private long unorderedLost;

  Losses(Path path) {
    this.path = path;
  }

  /** Adds packets that are lost until they {@link #arrive}, and returns the index of the first. */
  int extend(long packets) {
    checkRoom(packets);
    lost.set(ordered, ordered + (int) packets);
    ordered += (int) packets;
    return ordered - (int) packets;
  }

  void add(boolean isLost) {
    lost.set(extend(1), isLost);
  }

  void addTotals(long packets, long lostOfThem) {
    if (lostOfThem < 0 || lostOfThem > packets) {
      throw error(
          "has totals of "
              + Text.count(packets)
              + " sent and "
              + Text.count(packets - lostOfThem)
              + " received, which cannot be. Measure again, to a single host.");
    }
    unordered += packets;
    unorderedLost += lostOfThem;
  }

  /** Returns false for a duplicate. */
  boolean arrive(int packet) {
    boolean fresh = lost.get(packet);
    lost.clear(packet);
    return fresh;
  }

  long sent() {
    return ordered + unordered;
  }

  void checkRoom(long packets) {
    if (ordered + packets > Limits.RECORDING_SLOTS) {
      throw error(
          "counts over the limit of "
              + Text.count(Limits.RECORDING_SLOTS, "packet")
              + ". Check that any --loss-column is the packet counter, or split the log.");
    }
  }

  InputException error(String message) {
    return new InputException(path.toString(), message);
  }

  InputException disagreement(long sent, long replies, long totalSent, long totalReceived) {
    return error(
        "its lines show "
            + Text.count(replies)
            + " replies to "
            + Text.count(sent, "request")
            + ", but its totals say "
            + Text.count(totalReceived)
            + " to "
            + Text.count(totalSent)
            + ", so some lines are missing or unreadable. Give the whole output, or keep only the"
            + " totals to take the loss as independent.");
  }

  LossLog log(List<String> remarks, List<String> warnings) {
    if (sent() == 0) {
      throw error(
          "tells of no packets. Give it the output of ping, fping or iperf, a table with"
              + " --loss-column, or a list of 0s and 1s.");
    }
    byte[] slots = new byte[ordered];
    lost.stream().forEach(packet -> slots[packet] = 1);
    return new LossLog(
        sent(),
        lost.cardinality() + unorderedLost,
        unordered > 0 ? null : new Recording(slots),
        remarks,
        warnings);
  }
}
