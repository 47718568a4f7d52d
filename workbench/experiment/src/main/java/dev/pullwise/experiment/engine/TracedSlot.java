package dev.pullwise.experiment.engine;

import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.SensorModel;
import org.jspecify.annotations.Nullable;

/**
 * One slot of one link, as the three roles saw it.
 *
 * @param trueLevel {@link #UNKNOWN} if the sensing agent doesn't trace
 * @param paid whether a query was sent, or under push an update
 * @param delaySlots that this slot's update met
 * @param delivered updates that arrived in this slot
 * @param judged null without a referee
 */
public record TracedSlot(
    int slot,
    int link,
    int trueLevel,
    boolean paid,
    boolean dropped,
    int delaySlots,
    int delivered,
    int age,
    int heldLevel,
    @Nullable Judged judged) {
  public static final int UNKNOWN = -1;

  /** What the referee saw. The estimate is NaN if it keeps none. */
  public record Judged(double trueReading, double heldReading, double estimate, int wrongSlots) {}

  /** This slot's figure for any measure; NaN for one that needs a referee and has none. */
  public double score(Measure measure, SensorModel model) {
    int queries = paid ? 1 : 0;
    return switch (measure) {
      case GOE -> model.goeScores().goe(age, heldLevel, queries);
      case NGOE -> model.goeScores().ngoe(age, heldLevel, queries);
      case AGE -> age;
      case QUERY_RATE -> queries;
      default ->
          judged == null
              ? Double.NaN
              : model
                  .sensor()
                  .truth()
                  .score(measure, judged.wrongSlots(), judged.trueReading(), judged.heldReading());
    };
  }
}
