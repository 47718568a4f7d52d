package dev.pullwise.poll;

import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.OptionalLong;
import java.util.concurrent.CompletableFuture;

/** What the poller has seen of one sensor since it started. */
final class Watched {
  private static final int SHOWN_READINGS = 400;

  /** A reading, at a time on the ledger's clock. */
  record Point(long at, double reading) {}

  final Device device;
  final Deque<Point> recent = new ArrayDeque<>();
  long queries;
  long failures;
  int failuresInARow;
  String lastCause = "";

  /** The ledger's ticket for the query that is out, if one is. */
  OptionalLong ticket = OptionalLong.empty();

  int askedSlot;
  CompletableFuture<Answer> read = new CompletableFuture<>();

  Watched(Device device) {
    this.device = device;
  }

  void add(long at, double reading) {
    recent.addLast(new Point(at, reading));
    if (recent.size() > SHOWN_READINGS) {
      recent.removeFirst();
    }
    failuresInARow = 0;
  }

  void fail(String cause) {
    failures++;
    failuresInARow++;
    lastCause = cause;
  }
}
