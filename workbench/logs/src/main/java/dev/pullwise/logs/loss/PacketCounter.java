package dev.pullwise.logs.loss;

import dev.pullwise.files.Text;
import dev.pullwise.logs.table.LongList;
import java.util.stream.IntStream;

/**
 * Reads losses from the numbers on the packets that arrived, through duplicates, reordering,
 * wrap-around and resets.
 */
final class PacketCounter {
  /** No outage is taken to be longer than this many packets. */
  private static final long LONGEST_GAP = 1_000_000;

  private static final int LOOKAHEAD = 4;

  private final LongList numbers;
  private final Losses losses;
  private final long longestStep;
  private final long modulus;
  private int duplicates;
  private int reordered;
  private int wraps;
  private int resets;

  /** Takes the numbers oldest first, and changes them. */
  PacketCounter(LongList numbers, Losses losses) {
    this.numbers = numbers;
    this.losses = losses;
    long top = numbers.stream().max().orElse(0);
    modulus =
        IntStream.of(8, 10, 12, 16, 24, 32, 62)
            .mapToLong(bits -> 1L << bits)
            .filter(size -> size > top)
            .findFirst()
            .orElseThrow();
    longestStep =
        IntStream.range(1, numbers.size())
            .mapToLong(at -> numbers.get(at) - numbers.get(at - 1))
            .filter(step -> step < modulus / 2)
            .max()
            .orElse(1);
  }

  /**
   * Appends a slot for each packet from the first to the last that was seen, and says what it met.
   */
  String append() {
    unwrap();
    int start = 0;
    long highest = numbers.get(0);
    long lowest = highest;
    for (int at = 1; at < numbers.size(); at++) {
      long number = numbers.get(at);
      if (isReset(at, lowest, highest)) {
        appendStretch(start, at, lowest, highest);
        resets++;
        start = at;
        lowest = number;
        highest = number;
      }
      lowest = Math.min(lowest, number);
      highest = Math.max(highest, number);
    }
    appendStretch(start, numbers.size(), lowest, highest);
    return Text.count(duplicates, "duplicate")
        + ", "
        + Text.count(reordered)
        + " out of order, "
        + Text.count(wraps, "wrap-around")
        + ", "
        + Text.count(resets, "reset");
  }

  /**
   * A fall from the top of the counter's range to its bottom, over a gap like the log's others, is
   * a wrap.
   */
  private void unwrap() {
    long tolerance = Math.min(modulus / 4, Math.max(32, 4 * longestStep));
    long turns = 0;
    long previous = numbers.get(0);
    for (int at = 1; at < numbers.size(); at++) {
      long number = numbers.get(at);
      turns +=
          previous - number >= modulus - tolerance
              ? 1
              : number - previous >= modulus - tolerance ? -1 : 0;
      wraps = (int) Math.max(wraps, turns);
      previous = number;
      numbers.set(at, number + turns * modulus);
    }
  }

  /**
   * A late packet is followed by the count that it broke into. After a reset the count goes on from
   * below.
   */
  private boolean isReset(int at, long lowest, long highest) {
    long number = numbers.get(at);
    long fall = highest - number;
    if (fall <= 1) {
      return -fall > LONGEST_GAP;
    }
    boolean goesOn =
        IntStream.range(
                at + 1, Math.min(numbers.size(), at + 1 + (int) Math.min(LOOKAHEAD, fall / 2)))
            .noneMatch(next -> numbers.get(next) >= highest);
    boolean fromTheStart = Math.floorMod(number, modulus) < Math.min(fall, 64 + 4 * longestStep);
    return lowest - number > 1000
        || (goesOn && fall > LOOKAHEAD && (fromTheStart || lowest - number > 64));
  }

  private void appendStretch(int from, int to, long lowest, long highest) {
    int offset = losses.extend(highest - lowest + 1);
    long latest = lowest;
    for (int at = from; at < to; at++) {
      long number = numbers.get(at);
      boolean fresh = losses.arrive(offset + (int) (number - lowest));
      duplicates += fresh ? 0 : 1;
      reordered += fresh && number < latest ? 1 : 0;
      latest = Math.max(latest, number);
    }
  }
}
