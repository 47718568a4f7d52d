package dev.pullwise.model.internal.variables;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.SlotEnd;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * A measure that a scenario defines. Two are equal if their keys are, as at two points of a sweep.
 */
@API(status = INTERNAL)
public final class FormulaMeasure implements NamedMeasure {
  private static final Pattern READS_TRUTH = Pattern.compile("\\b(?:truth|held)\\b");

  /**
   * What a formula may read of one group of sensors: each level's value and typical reading, and
   * the variables.
   */
  public record Subject(List<Double> values, List<Double> readings, StateSpace space) {}

  private final String key;
  private final String text;
  private final boolean maximized;
  private final boolean needsTruth;
  private final MeasureTable[] byGroup;

  /** Less of it counts as better, unless it is {@code maximized}. */
  public FormulaMeasure(String key, String text, boolean maximized, List<Subject> groups) {
    this.key = key;
    this.text = text;
    this.maximized = maximized;
    needsTruth = readsTruth(text);
    Map<Subject, MeasureTable> alike = new HashMap<>();
    byGroup =
        groups.stream()
            .map(
                group ->
                    alike.computeIfAbsent(
                        group, unused -> new MeasureTable("measures." + key, text, group)))
            .toArray(MeasureTable[]::new);
  }

  /** Whether a formula needs a run that measures the truth. */
  public static boolean readsTruth(String text) {
    return READS_TRUTH.matcher(text).find();
  }

  /** Those among some measures that a scenario defines. */
  public static List<FormulaMeasure> among(List<NamedMeasure> measures) {
    return measures.stream()
        .filter(FormulaMeasure.class::isInstance)
        .map(FormulaMeasure.class::cast)
        .toList();
  }

  /** Whether a measure is a formula that reads this name. */
  public static boolean reads(NamedMeasure measure, String name) {
    return measure instanceof FormulaMeasure own && own.byGroup[0].formula.uses(name);
  }

  /** Refuses a formula that gives no number for this sensor, at some age up to this one. */
  public static void check(String key, String text, Subject sensor, int maxAge) {
    new MeasureTable("measures." + key, text, sensor).check(maxAge);
  }

  @Override
  public String key() {
    return key;
  }

  @Override
  public String label() {
    return key;
  }

  @Override
  public String noun() {
    return key;
  }

  @Override
  public String meaning() {
    return "the mean per slot of " + text;
  }

  public String text() {
    return text;
  }

  @Override
  public Measure.Needs needs() {
    return needsTruth ? Measure.Needs.TRUTH : Measure.Needs.NOTHING;
  }

  @Override
  public boolean isAim() {
    return true;
  }

  @Override
  public int direction() {
    return maximized ? 1 : -1;
  }

  @Override
  public double score(SlotEnd slot) {
    return byGroup[slot.group()].score(slot);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof FormulaMeasure own && key.equals(own.key);
  }

  @Override
  public int hashCode() {
    return key.hashCode();
  }
}
