package dev.pullwise.model;

import static java.util.stream.Collectors.joining;

import java.util.Arrays;
import java.util.BitSet;
import java.util.List;

/** The source's one-slot transition probabilities between levels. */
public final class Transitions {
  private static final String KEY = "source.transitions";

  private final double[][] rows;
  private final double[] stationary;

  private Transitions(double[][] rows) {
    this.rows = rows;
    List<List<Integer>> classes = closedClasses(rows);
    if (classes.size() > 1) {
      throw new ModelException(
          KEY,
          KEY
              + " has "
              + classes.size()
              + " closed classes of levels: "
              + classes.stream().map(List::toString).collect(joining(" and "))
              + ". The source never leaves the one it starts in, so there is no single long-run"
              + " answer. Join them with a small probability, or keep one.");
    }
    stationary = ReducedChain.stationaryLaw(rows);
  }

  /** Takes a square matrix whose rows each sum to 1, give or take 1e-9. */
  public static Transitions of(double[][] matrix) {
    checkLevels(matrix.length);
    double[][] rows = new double[matrix.length][];
    for (int from = 0; from < matrix.length; from++) {
      rows[from] = matrix[from].clone();
      double sum = 0;
      for (double probability : rows[from]) {
        ModelException.checkProbability(KEY, probability);
        sum += probability;
      }
      if (rows[from].length != matrix.length || Math.abs(sum - 1) > 1e-9) {
        throw new ModelException(
            KEY,
            KEY + " row " + (from + 1) + " needs " + matrix.length + " entries that sum to 1.");
      }
    }
    return new Transitions(rows);
  }

  /** Draws every slot's level afresh: the paper's memoryless source. */
  public static Transitions uniform(int levels) {
    return sticky(levels, 0);
  }

  /** Keeps the level with probability {@code keep}, else draws uniformly from all levels. */
  public static Transitions sticky(int levels, double keep) {
    checkLevels(levels);
    double[][] rows = new double[levels][levels];
    for (int level = 0; level < levels; level++) {
      Arrays.fill(rows[level], (1 - keep) / levels);
      rows[level][level] = Math.min(1, rows[level][level] + keep);
    }
    return of(rows);
  }

  /**
   * Steps up with {@code step} and down with {@code step}, and stays where that leaves the range.
   */
  public static Transitions walk(int levels, double step) {
    checkLevels(levels);
    double[][] rows = new double[levels][levels];
    for (int level = 0; level < levels; level++) {
      rows[level][Math.max(level - 1, 0)] += step;
      rows[level][Math.min(level + 1, levels - 1)] += step;
      rows[level][level] = Math.min(1, rows[level][level] + (1 - 2 * step));
    }
    return of(rows);
  }

  public int levels() {
    return rows.length;
  }

  /** A copy, with a row per level that the source leaves. */
  public double[][] matrix() {
    return Arrays.stream(rows).map(double[]::clone).toArray(double[][]::new);
  }

  /** The long-run share of slots at each level. */
  public double[] stationary() {
    return stationary.clone();
  }

  private static void checkLevels(int levels) {
    if (levels < 1 || levels > Limits.LEVELS) {
      throw new ModelException(
          "source.levels",
          "The source has " + levels + " levels. Give it from 1 to " + Limits.LEVELS + ".");
    }
  }

  private static List<List<Integer>> closedClasses(double[][] rows) {
    int levels = rows.length;
    BitSet[] reaches = new BitSet[levels];
    for (int from = 0; from < levels; from++) {
      reaches[from] = new BitSet();
      for (int to = 0; to < levels; to++) {
        reaches[from].set(to, to == from || rows[from][to] > 0);
      }
    }
    for (int via = 0; via < levels; via++) {
      for (BitSet reach : reaches) {
        if (reach.get(via)) {
          reach.or(reaches[via]);
        }
      }
    }
    return Arrays.stream(reaches)
        .distinct()
        .filter(reach -> reach.stream().allMatch(level -> reaches[level].equals(reach)))
        .map(reach -> reach.stream().boxed().toList())
        .toList();
  }
}
