package dev.pullwise.model.solver;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth;
import org.apiguardian.api.API;

/**
 * What a slot scores under push, where the level seen is known beside the one held.
 *
 * @param byAge by the age and level held and by the send, as under pull
 * @param byPair added at {@code [held][seen]}, in a slot without a delivery
 * @param perWrongSlot whether that counts once for each slot in a row in which the two have
 *     differed
 * @param withinLevel added at {@code age - 1} where the two are the same; the last serves all
 *     greater ages
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent")
public record PushScores(
    Scores byAge, double[][] byPair, boolean perWrongSlot, double[] withinLevel) {
  public static PushScores of(Scores goe) {
    return new PushScores(goe, new double[goe.levels()][goe.levels()], false, new double[1]);
  }

  /** A measure of the truth, as negative scores. */
  public static PushScores of(Truth truth, Measure measure) {
    int levels = truth.readings().size();
    double[][] byPair = new double[levels][levels];
    double[] fresh = new double[levels];
    for (int held = 0; held < levels; held++) {
      double reading = truth.readings().get(held);
      fresh[held] = -truth.score(measure, 0, reading, reading);
      for (int seen = 0; seen < levels; seen++) {
        byPair[held][seen] =
            seen == held
                ? 0
                : -truth.score(measure, 1, truth.readings().get(seen), reading) - fresh[held];
      }
    }
    return new PushScores(
        new Scores(fresh, levels, Scored.EVERY_SLOT, 0),
        byPair,
        measure == Measure.AOII,
        new double[1]);
  }

  public PushScores withinLevel(double[] scores) {
    return new PushScores(byAge, byPair, perWrongSlot, scores);
  }

  double within(int age) {
    return withinLevel[Math.min(age, withinLevel.length) - 1];
  }
}
