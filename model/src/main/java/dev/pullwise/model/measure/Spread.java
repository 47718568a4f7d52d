package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * How large the scores of single slots get, in memory that doesn't grow with their number. It
 * counts them in bins that are at most 0.4% wide and keeps the largest of each, so a quantile is a
 * score that occurred, and is never too low.
 */
@API(status = INTERNAL)
public final class Spread {
  private static final int FRACTION_BITS = 52;
  private static final int BIN_BITS = 8;
  private static final int BINS = 1 << BIN_BITS;

  /** The bins from one power of two to the next. */
  private static final class Octave {
    final long[] counts = new long[BINS];
    final double[] largest = new double[BINS];
  }

  /** By a double's exponent, and null until a score falls there. */
  private final @Nullable Octave[] octaves = new Octave[1 << 11];

  /** A score under 0 counts as 0. */
  public void add(double score) {
    add(score > 0 ? score : 0, 1);
  }

  public void addAll(Spread other) {
    for (Octave octave : other.octaves) {
      for (int bin = 0; octave != null && bin < BINS; bin++) {
        if (octave.counts[bin] > 0) {
          add(octave.largest[bin], octave.counts[bin]);
        }
      }
    }
  }

  /**
   * What this share of the scores stay within. A share of 1 gives the worst. NaN without a score.
   */
  public double quantile(double share) {
    long all = 0;
    for (Octave octave : octaves) {
      all += octave == null ? 0 : Arrays.stream(octave.counts).sum();
    }
    long left = Math.max(1, (long) Math.ceil(share * all));
    for (Octave octave : octaves) {
      for (int bin = 0; octave != null && bin < BINS; bin++) {
        left -= octave.counts[bin];
        if (left <= 0) {
          return octave.largest[bin];
        }
      }
    }
    return Double.NaN;
  }

  private void add(double score, long times) {
    long bits = Double.doubleToRawLongBits(score);
    int exponent = (int) (bits >>> FRACTION_BITS);
    Octave octave = octaves[exponent];
    if (octave == null) {
      octave = new Octave();
      octaves[exponent] = octave;
    }
    int bin = (int) (bits >>> (FRACTION_BITS - BIN_BITS)) & (BINS - 1);
    octave.counts[bin] += times;
    if (score > octave.largest[bin]) {
      octave.largest[bin] = score;
    }
  }
}
