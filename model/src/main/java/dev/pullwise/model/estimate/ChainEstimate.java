package dev.pullwise.model.estimate;

import dev.pullwise.model.Transitions;
import dev.pullwise.model.algebra.Matrices;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A source's transitions, estimated from updates that came some slots apart.
 * Expectation-maximization fills in the steps between them. Only the latest updates count, the
 * newest most.
 */
public final class ChainEstimate {
  private static final int KEPT = 1024;

  /** Each update's weight against the next one's: it halves over about 350. */
  private static final double KEEP = 0.998;

  /** Longer gaps tell little, and count as this long. */
  private static final int MOST_GAP = 128;

  /**
   * How many steps out of each level the prior is worth, and how many the steps of other levels
   * are.
   */
  private static final double PRIOR_STEPS = 30;

  private static final double POOLED_STEPS = 100;

  private final int levels;
  private final double[][] prior;
  private final int[] updates = new int[KEPT];
  private double[][] step;
  private long seen;

  /** With no prior, it starts from a source that mostly stays, and else moves near or far alike. */
  public ChainEstimate(int levels, @Nullable Transitions given) {
    this.levels = levels;
    prior = Transitions.sticky(levels, 0.8).matrix();
    double[][] other = (given != null ? given : Transitions.walk(levels, 0.1)).matrix();
    double trust = given != null ? 0.99 : 0.5;
    for (int from = 0; from < levels; from++) {
      for (int to = 0; to < levels; to++) {
        prior[from][to] += trust * (other[from][to] - prior[from][to]);
      }
    }
    step = prior;
  }

  public void add(int levelBefore, int gapSlots, int levelNow) {
    updates[(int) (seen++ % KEPT)] =
        (Math.min(gapSlots, MOST_GAP) << 16) | (levelBefore << 8) | levelNow;
  }

  public long updates() {
    return seen;
  }

  /** Goes on from the last estimate for so many rounds. */
  public Transitions refine(int rounds) {
    if (seen > 0) {
      double[][][] counts = countsByGap();
      for (int round = 0; round < rounds; round++) {
        step = smoothed(expectedSteps(counts));
      }
    }
    return Transitions.of(step);
  }

  private double[][][] countsByGap() {
    double[][][] counts = new double[Arrays.stream(updates).max().orElse(0) >> 16][levels][levels];
    double weight = 1;
    for (long index = seen - 1; index >= Math.max(0, seen - KEPT); index--, weight *= KEEP) {
      int update = updates[(int) (index % KEPT)];
      counts[(update >> 16) - 1][(update >> 8) & 255][update & 255] += weight;
    }
    return counts;
  }

  /**
   * A step's expected count is its probability times the log-likelihood's slope, which one pass
   * back through the powers gives.
   */
  private double[][] expectedSteps(double[][][] counts) {
    double[][][] powers = new double[counts.length + 1][][];
    powers[0] = Matrices.identity(levels);
    for (int gap = 1; gap <= counts.length; gap++) {
      powers[gap] = Matrices.multiply(powers[gap - 1], step);
    }
    double[][] back = Matrices.transposed(step);
    double[][] pull = new double[levels][levels];
    double[][] steps = new double[levels][levels];
    for (int gap = counts.length; gap >= 1; gap--) {
      pull = Matrices.multiply(pull, back);
      for (int from = 0; from < levels; from++) {
        for (int to = 0; to < levels; to++) {
          pull[from][to] += counts[gap - 1][from][to] / powers[gap][from][to];
        }
      }
      double[][] slope = Matrices.multiply(Matrices.transposed(powers[gap - 1]), pull);
      for (int from = 0; from < levels; from++) {
        for (int to = 0; to < levels; to++) {
          steps[from][to] += slope[from][to] * step[from][to];
        }
      }
    }
    return steps;
  }

  /**
   * A level that was seldom seen leans on the prior, and on how far the other levels step. Both
   * fade as its own steps come in.
   */
  private double[][] smoothed(double[][] steps) {
    double[] moved = new double[levels];
    double[] expected = new double[levels];
    for (int from = 0; from < levels; from++) {
      double visits = Arrays.stream(steps[from]).sum();
      for (int to = 0; to < levels; to++) {
        moved[Math.abs(to - from)] += steps[from][to];
        expected[Math.abs(to - from)] += visits * prior[from][to];
      }
    }
    double[][] next = new double[levels][levels];
    for (int from = 0; from < levels; from++) {
      for (int to = 0; to < levels; to++) {
        int distance = Math.abs(to - from);
        double pooled = prior[from][to] * (moved[distance] + 0.5) / (expected[distance] + 0.5);
        next[from][to] =
            steps[from][to]
                + POOLED_STEPS * pooled
                + PRIOR_STEPS * prior[from][to] / (1 + seen / 100.0)
                + 1e-9;
      }
    }
    return Matrices.normalized(next);
  }
}
