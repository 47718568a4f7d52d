package dev.pullwise.model.internal.variables;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Scores;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The mean score of a slot, by how it ends. The last age stands for all greater ones.
 *
 * @param silent without a pull, at {@code (age - 1) * columns + column}, for the age at the slot's
 *     end
 * @param lost after a pull that brought nothing, likewise
 * @param delivered by column, for the level that has arrived
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent")
public record Rewards(double[] silent, double[] lost, double[] delivered) {
  /** Scores each pull by its column, and nothing else. */
  public static Rewards perPull(int columns, IntToDoubleFunction ofColumn) {
    double[] pulled = IntStream.range(0, columns).mapToDouble(ofColumn).toArray();
    return new Rewards(new double[columns], pulled, pulled);
  }

  /** Takes the score of each way to end a slot. */
  public static Rewards of(int ages, int columns, Score score) {
    var rewards =
        new Rewards(new double[ages * columns], new double[ages * columns], new double[columns]);
    Arrays.setAll(rewards.silent, cell -> score.at(cell / columns + 1, cell % columns, 0));
    Arrays.setAll(rewards.lost, cell -> score.at(cell / columns + 1, cell % columns, 1));
    Arrays.setAll(rewards.delivered, column -> score.at(1, column, 1));
    return rewards;
  }

  /** The score of a slot that ends at this age and column, after 0 or 1 queries. */
  @FunctionalInterface
  public interface Score {
    double at(int age, int column, int queries);
  }

  public Rewards times(int sign) {
    UnaryOperator<double[]> signed =
        scores -> Arrays.stream(scores).map(score -> sign * score).toArray();
    return sign == 1
        ? this
        : new Rewards(signed.apply(silent), signed.apply(lost), signed.apply(delivered));
  }

  /**
   * The same as a run or a link solver takes it, for which a slot that ends at age 1 had a
   * delivery.
   */
  public Scores asScores() {
    double[] pulled = lost.clone();
    System.arraycopy(delivered, 0, pulled, 0, delivered.length);
    return Scores.of(silent, pulled, delivered.length);
  }

  /** Where the scores of a slot that ends at this age begin. */
  int row(int age) {
    return Math.min((age - 1) * delivered.length, silent.length - delivered.length);
  }
}
