package dev.pullwise.experiment.step;

import dev.pullwise.model.fleet.Roster;
import java.util.List;
import java.util.stream.Stream;

/**
 * One array of a reply. It has a row for each replication.
 *
 * @param tellsTruth whether it may give the truth away, and so is kept from a policy that is being
 *     compared
 */
record Field(String key, int bytes, Width width, boolean tellsTruth) {
  static final Field READING = new Field("reading", Double.BYTES, Width.SENSORS, false);
  static final Field BUDGET_LEFT = new Field("budget_left", Double.BYTES, Width.ONE, false);
  static final Field REWARD = new Field("reward", Double.BYTES, Width.ONE, true);
  static final Field COST = new Field("cost", Double.BYTES, Width.ONE, false);
  static final Field AGE = new Field("age", Integer.BYTES, Width.SENSORS, false);
  static final Field LEVEL = new Field("level", Integer.BYTES, Width.SENSORS, false);
  static final Field WAIT = new Field("wait", Integer.BYTES, Width.SENSORS, false);
  static final Field SLOTS_LEFT = new Field("slots_left", Integer.BYTES, Width.ONE, false);
  static final Field REFUSED = new Field("refused", Byte.BYTES, Width.LINKS, false);

  /** What a row has an entry for. */
  enum Width {
    ONE,
    SENSORS,
    LINKS;

    int in(Roster roster) {
      return this == ONE ? 1 : this == SENSORS ? roster.sensors() : roster.links();
    }
  }

  static Field ofVariable(String name) {
    return new Field(name, Integer.BYTES, Width.SENSORS, false);
  }

  /**
   * In the order in which they are sent. The wider numbers come first, so that each array is
   * aligned.
   */
  static Stream<Field> all(List<String> variables) {
    return Stream.of(
            Stream.of(READING, BUDGET_LEFT, REWARD, COST, AGE, LEVEL, WAIT, SLOTS_LEFT),
            variables.stream().map(Field::ofVariable),
            Stream.of(REFUSED))
        .flatMap(fields -> fields);
  }

  String type() {
    return bytes == Double.BYTES ? "float64" : bytes == Integer.BYTES ? "int32" : "uint8";
  }
}
