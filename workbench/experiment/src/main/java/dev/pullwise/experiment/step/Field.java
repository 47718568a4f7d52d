package dev.pullwise.experiment.step;

import dev.pullwise.model.fleet.Roster;
import java.util.Locale;

/**
 * The arrays of a reply, in the order in which they are sent. Each has a row for each replication.
 */
enum Field {
  READING(Double.BYTES, Width.SENSORS, false),
  BUDGET_LEFT(Double.BYTES, Width.ONE, false),
  REWARD(Double.BYTES, Width.ONE, true),
  COST(Double.BYTES, Width.ONE, false),
  AGE(Integer.BYTES, Width.SENSORS, false),
  LEVEL(Integer.BYTES, Width.SENSORS, false),
  WAIT(Integer.BYTES, Width.SENSORS, false),
  SLOTS_LEFT(Integer.BYTES, Width.ONE, false),
  REFUSED(Byte.BYTES, Width.LINKS, false);

  /** What a row has an entry for. */
  enum Width {
    ONE,
    SENSORS,
    LINKS;

    int in(Roster roster) {
      return this == ONE ? 1 : this == SENSORS ? roster.sensors() : roster.links();
    }
  }

  final int bytes;
  final Width width;

  /** Whether it may give the truth away, and so is kept from a policy that is being compared. */
  final boolean tellsTruth;

  Field(int bytes, Width width, boolean tellsTruth) {
    this.bytes = bytes;
    this.width = width;
    this.tellsTruth = tellsTruth;
  }

  String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  String type() {
    return bytes == Double.BYTES ? "float64" : bytes == Integer.BYTES ? "int32" : "uint8";
  }
}
