package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Objective;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The measures that the link solvers know, each a mean per slot. A run may have more. */
public enum Measure implements NamedMeasure {
  GOE(
      "GoE",
      "the grade of effectiveness, by default the value of the update held over its age",
      Needs.NOTHING,
      true),
  NGOE("NGoE", "exp(GoE less the slot's cost)", Needs.NOTHING, true),
  AGE("Age (slots)", "how old the update held is", Needs.NOTHING, false),
  QUERY_RATE("Query rate", "the queries sent per slot", Needs.NOTHING, false),
  ERROR("Error", "how far the reading held is from the true one, on average", Needs.TRUTH, true),
  WRONG(
      "Wrong level",
      "the share of slots in which the level held is not the true one",
      Needs.TRUTH,
      true),
  AOII("AoII (slots)", "for how long the level held has been wrong", Needs.TRUTH, true),
  UNSEEN_ALARM(
      "Unseen alarm",
      "the share of slots with an alarm that the reading held doesn't show",
      Needs.ALARM,
      false),
  FALSE_ALARM(
      "False alarm", "the share of slots in which it shows one that is over", Needs.ALARM, false),
  ALARM("Alarm score", "unseen alarm times miss_weight, plus false alarm", Needs.ALARM, true);

  /** What a scenario must ask for, to have a measure. Each includes those before it. */
  public enum Needs {
    NOTHING,
    TRUTH,
    ALARM
  }

  private final String label;
  private final String meaning;
  private final Needs needs;
  private final boolean aim;

  Measure(String label, String meaning, Needs needs, boolean aim) {
    this.meaning = meaning;
    this.label = label;
    this.needs = needs;
    this.aim = aim;
  }

  public static List<Measure> given(Needs asked) {
    return Stream.of(values()).filter(measure -> measure.needs.compareTo(asked) <= 0).toList();
  }

  public static Optional<Measure> named(String key) {
    return Stream.of(values()).filter(measure -> measure.key().equals(key)).findFirst();
  }

  /** The name in scenarios, files and metrics. */
  @Override
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }

  @Override
  public String label() {
    return label;
  }

  /** The label within a sentence. */
  @Override
  public String noun() {
    return NamedMeasure.super.noun();
  }

  /** In plain words, for a reader who has never met it. */
  @Override
  public String meaning() {
    return meaning;
  }

  @Override
  public Needs needs() {
    return needs;
  }

  @Override
  public boolean needsTruth() {
    return NamedMeasure.super.needsTruth();
  }

  /** Whether a policy can be solved for it. */
  @Override
  public boolean isAim() {
    return aim;
  }

  /** Which of a slot's two scores a solver adds up for this aim. */
  public Objective objective() {
    return this == NGOE ? Objective.NGOE : Objective.GOE;
  }

  /** 1 where more is better, and -1 where less is. */
  @Override
  public int direction() {
    return this == GOE || this == NGOE ? 1 : -1;
  }

  /**
   * What one sensor's figure counts in a fleet's. A query rate counts all queries, and any other is
   * a weighted mean.
   */
  @Override
  public double shareOf(double weight, double sensors) {
    return this == QUERY_RATE ? 1 : NamedMeasure.super.shareOf(weight, sensors);
  }

  @API(status = INTERNAL)
  @Override
  public boolean hasUnitOfError() {
    return this == ERROR;
  }

  @API(status = INTERNAL)
  @Override
  public boolean isTallied() {
    return !needsTruth();
  }

  @API(status = INTERNAL)
  @Override
  public double score(SlotEnd slot) {
    return switch (this) {
      case GOE -> slot.goe();
      case NGOE -> slot.ngoe();
      case AGE -> slot.age();
      case QUERY_RATE -> slot.pulled() ? 1 : 0;
      case ERROR, WRONG, AOII, UNSEEN_ALARM, FALSE_ALARM, ALARM ->
          slot.rules().score(this, slot.wrongSlots(), slot.truth(), slot.held());
    };
  }
}
