package dev.pullwise.model.internal.variables;

/** What a slot brought a link, as a number from 0 to 3: 1 for a pull, plus 2 for a delivery. */
final class Outcome {
  static final int SILENT = 0;
  static final int LOST = 1;

  /** The answer to an earlier slot's query arrived. */
  static final int LATE = 2;

  static final int DELIVERED = 3;
  static final int COUNT = 4;

  private Outcome() {}

  static int of(int pulled, int delivered) {
    return pulled + 2 * delivered;
  }

  static int pulled(int outcome) {
    return outcome & 1;
  }

  static int delivered(int outcome) {
    return outcome >> 1;
  }
}
