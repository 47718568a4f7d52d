package dev.pullwise.logs.table;

import java.util.stream.IntStream;

/** How often a column's numbers go up from one row to the next, and how often down. */
public record Moves(long rises, long falls) {
  public static Moves of(double[] numbers) {
    return new Moves(
        IntStream.range(1, numbers.length).filter(at -> numbers[at] > numbers[at - 1]).count(),
        IntStream.range(1, numbers.length).filter(at -> numbers[at] < numbers[at - 1]).count());
  }

  public long all() {
    return rises + falls;
  }

  /** Those against the way that most of them go. */
  public long contrary() {
    return Math.min(rises, falls);
  }
}
