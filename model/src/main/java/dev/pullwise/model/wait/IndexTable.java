package dev.pullwise.model.wait;

import dev.pullwise.model.ModelException;
import java.util.Arrays;

/**
 * The index of each state: the highest price at which a pull still pays. It is infinite where the
 * link must ask, and minus infinity where no price is low enough.
 *
 * <p>Ages and waits are kept on a grid that is exact for small ones and grows coarser, like
 * floating-point numbers, so that a table stays small on the wire and in firmware.
 *
 * @param leastWait no query leaves sooner after an unanswered one; 0 if the index ignores the wait
 * @param first while no query is unanswered, by step of age and then level
 * @param retry while one is, by step of the age at which it left, step of wait, and level
 */
@SuppressWarnings("ArrayRecordComponent")
public record IndexTable(int levels, int maxAge, int leastWait, double[] first, double[] retry) {
  public static final int FINE_BITS = 5;
  public static final int COARSE_BITS = 2;

  /** An index as a function of the state. */
  @FunctionalInterface
  public interface Rule {
    double at(int age, int level, int wait);
  }

  public IndexTable {
    int side = leastWait == 0 ? 0 : side(maxAge);
    if (first.length != (step(maxAge, FINE_BITS) + 1) * levels
        || retry.length != side * side * levels) {
      throw new ModelException(
          "policy", "The index does not fit " + levels + " levels and " + maxAge + " ages.");
    }
  }

  public static IndexTable of(int levels, int maxAge, int leastWait, Rule rule) {
    double[] first = new double[(step(maxAge, FINE_BITS) + 1) * levels];
    Arrays.setAll(
        first,
        cell ->
            rule.at(
                Math.max(1, Math.min(maxAge - 1, middle(cell / levels, FINE_BITS))),
                cell % levels,
                0));
    int side = leastWait == 0 ? 0 : side(maxAge);
    double[] retry = new double[side * side * levels];
    Arrays.setAll(
        retry,
        cell -> {
          int sentAt = leastWait - 1 + middle(cell / levels / side, COARSE_BITS);
          int wait = leastWait - 1 + middle(cell / levels % side, COARSE_BITS);
          return rule.at(sentAt + wait, cell % levels, wait);
        });
    return new IndexTable(levels, maxAge, leastWait, first, retry);
  }

  public double at(int age, int level, int wait) {
    if (wait == 0 || leastWait == 0) {
      return age >= maxAge
          ? Double.POSITIVE_INFINITY
          : first[step(age, FINE_BITS) * levels + level];
    }
    if (wait < leastWait) {
      return Double.NEGATIVE_INFINITY;
    }
    if (wait >= maxAge) {
      return Double.POSITIVE_INFINITY;
    }
    int side = side(maxAge);
    int row = Math.min(side - 1, step(Math.max(1, age - wait - leastWait + 1), COARSE_BITS));
    return retry[(row * side + step(wait - leastWait + 1, COARSE_BITS)) * levels + level];
  }

  /** The steps along each edge of {@link #retry}. */
  public static int side(int maxAge) {
    return step(maxAge, COARSE_BITS) + 2;
  }

  /** Numbers the grid from 0, with 2^bits steps to each doubling. */
  private static int step(int slots, int bits) {
    int shift = Math.max(0, 31 - Integer.numberOfLeadingZeros(slots) - bits);
    return (shift << bits) + (slots >> shift) - 1;
  }

  private static int middle(int step, int bits) {
    int shift = Math.max(0, ((step + 1) >> bits) - 1);
    return ((step + 1 - (shift << bits)) << shift) + ((1 << shift) >> 1);
  }
}
