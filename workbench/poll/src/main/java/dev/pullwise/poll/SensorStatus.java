package dev.pullwise.poll;

import dev.pullwise.scenario.SensorEntry;
import java.util.ArrayDeque;
import java.util.Deque;

/** What the poller has seen of one sensor since it started. */
final class SensorStatus {
  private static final int SHOWN_READINGS = 400;

  /** A reading, at a time on the ledger's clock. */
  record Point(long at, double reading) {}

  final String name;
  final DeviceState link;

  /** Its number in its pool. */
  final int index;

  final Deque<Point> recent = new ArrayDeque<>();
  long failures;
  String lastCause = "";

  private final int kept;

  /** Only a sensor that has a chart keeps more than its last reading. */
  SensorStatus(String name, DeviceState link, int index, boolean charted) {
    this.name = name;
    this.link = link;
    this.index = index;
    kept = charted ? SHOWN_READINGS : 1;
  }

  SensorEntry entry() {
    return link.pool.scenario().entries().get(index);
  }

  double reading() {
    return recent.isEmpty() ? Double.NaN : recent.getLast().reading();
  }

  void add(long at, double reading) {
    recent.addLast(new Point(at, reading));
    if (recent.size() > kept) {
      recent.removeFirst();
    }
    lastCause = "";
  }

  void fail(String cause) {
    failures++;
    lastCause = cause;
  }
}
