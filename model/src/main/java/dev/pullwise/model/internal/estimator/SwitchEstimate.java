package dev.pullwise.model.internal.estimator;

import dev.pullwise.model.Signal;
import java.util.Arrays;
import java.util.function.Supplier;
import java.util.stream.IntStream;

/**
 * A switch is in one state or the other, and never between. A door that was seen open is soon shut
 * again, so the rarer state is given up at the age by which it had mostly ended in the past.
 */
final class SwitchEstimate extends SignalEstimate {
  /** The share of the time that the usual state must have, and must have been back by an age. */
  private static final double MOSTLY = 0.7;

  private static final int LEAST_SPELLS = 8;

  /** So many updates in a row that find the rare state still there undo what the past has shown. */
  private static final int MOST_LEAD = 2;

  private final double usual;
  private final long endedBy;
  private int lead = MOST_LEAD;

  private SwitchEstimate(int wait, double usual, long endedBy) {
    super(Signal.SWITCH, wait, 2);
    this.usual = usual;
    this.endedBy = endedBy;
  }

  static Supplier<SignalEstimate> fittedTo(double[] past, int wait) {
    double usual = past.length == 0 ? 0 : Arrays.stream(past).sorted().toArray()[past.length / 2];
    int[] rare = IntStream.range(0, past.length).filter(slot -> past[slot] != usual).toArray();
    long spells = Arrays.stream(rare).filter(slot -> slot > 0 && past[slot - 1] == usual).count();
    long endedBy =
        spells < LEAST_SPELLS || rare.length > (1 - MOSTLY) * past.length
            ? Long.MAX_VALUE
            : IntStream.iterate(1, age -> age < past.length / 2, age -> age + 1 + age / 8)
                .filter(
                    age ->
                        Arrays.stream(rare)
                                .filter(
                                    slot -> slot + age < past.length && past[slot + age] == usual)
                                .count()
                            >= MOSTLY * rare.length)
                .asLongStream()
                .findFirst()
                .orElse(Long.MAX_VALUE);
    return () -> new SwitchEstimate(wait, usual, endedBy);
  }

  @Override
  double guess(int which, long ageSlots) {
    return which == 0 || ageSlots < endedBy ? held : usual;
  }

  @Override
  void learn(double reading, long gapSlots) {
    if (guess(1, gapSlots) != held) {
      lead = Math.max(-MOST_LEAD, Math.min(MOST_LEAD, lead + (reading == usual ? 1 : -1)));
    }
  }

  /** Goes by the history, which has every slot, since updates catch a rare state too seldom. */
  @Override
  int best() {
    return lead > 0 ? 1 : 0;
  }
}
