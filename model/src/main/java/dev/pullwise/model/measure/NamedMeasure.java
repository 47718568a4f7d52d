package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import org.apiguardian.api.API;

/**
 * A name, and a way to score a slot. A run reports the mean per slot of each measure in its
 * scenario's list. {@link Measures} has the built-in ones.
 */
@API(status = INTERNAL)
public interface NamedMeasure {
  /** The name in scenarios, files and metrics. No two measures of a scenario share one. */
  String key();

  String label();

  /** In plain words, for a reader who has never met it. */
  String meaning();

  Measure.Needs needs();

  /** Whether a policy can be solved for it. */
  boolean isAim();

  /** 1 where more is better, and -1 where less is. */
  int direction();

  /** It must not keep the view, which moves on to the next link. */
  double score(SlotEnd slot);

  /** The label within a sentence. */
  default String noun() {
    String bare = label().replace(" (slots)", "");
    return bare.matches("[A-Z][a-z' ]*") ? bare.toLowerCase(Locale.ROOT) : bare;
  }

  default boolean needsTruth() {
    return needs() != Measure.Needs.NOTHING;
  }

  /** Whether only a run that keeps an estimate has it. */
  default boolean needsEstimate() {
    return false;
  }

  /** Whether it is in the unit of {@code truth.error}, which is usually that of the readings. */
  default boolean hasUnitOfError() {
    return false;
  }

  /** Whether the receiver adds it up as it runs. The {@link Referee} scores all others. */
  default boolean isTallied() {
    return false;
  }

  /** What one sensor's figure counts in a fleet's. */
  default double shareOf(double weight, double sensors) {
    return weight / sensors;
  }
}
