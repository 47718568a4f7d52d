package dev.pullwise.report.text;

import dev.pullwise.experiment.advice.Study;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.model.Signal;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import org.apache.commons.lang3.StringUtils;

/** Writes a study's scores and messages in the user's units. */
public record AdviceUnits(Study study) {
  /** A log without times counts its messages by so many rows. */
  private static final int ROWS = 1000;

  /** What the scores are, with their unit. */
  public String axis() {
    return StringUtils.capitalize(noun()) + (aimsAtError() ? inBrackets(errorUnit()) : "");
  }

  /** What a score is multiplied by to be in that unit. */
  public double scale() {
    return aimsAtError() ? errorScale() : 1;
  }

  public String period() {
    return Double.isNaN(study.slotsPerDay()) ? "in " + Text.count(ROWS, "row") : "a day";
  }

  public double inPeriod(double perSlot) {
    return perSlot * (Double.isNaN(study.slotsPerDay()) ? ROWS : study.slotsPerDay());
  }

  public String messages(double perSlot) {
    return count(perSlot)
        + " messages "
        + period()
        + (study.scenario().roster().links() > 1 ? " for the whole fleet" : "");
  }

  String count(double perSlot) {
    double count = inPeriod(perSlot);
    return count >= 100 ? Text.count(Math.round(count)) : Text.rounded(count, 3);
  }

  /** The option that gives this budget. */
  String option(double perSlot) {
    return Double.isNaN(study.slotsPerDay())
        ? "--query-rate " + Text.rounded(perSlot / study.scenario().roster().links(), 10)
        : "--queries-per-day " + Text.rounded(perSlot * study.slotsPerDay(), 10);
  }

  String time(double slots) {
    return study.scenario().slotLength().isZero()
        ? Text.rounded(slots, 3) + " rows"
        : Durations.rough(slots * study.scenario().slotLength().toNanos() / 1e6);
  }

  /** The aim's, with its unit. */
  String score(double score) {
    return aimsAtError() ? error(score) : Text.rounded(score, 3);
  }

  String error(double error) {
    return bareError(error)
        + (errorUnit().isEmpty() || errorUnit().matches("%.*|°") ? "" : " ")
        + errorUnit();
  }

  String bareError(double error) {
    return Text.rounded(errorScale() * error, 3);
  }

  String noun() {
    NamedMeasure aim = study.scenario().policy().aim();
    return !aimsAtError() ? aim.noun() : isSwitch() ? "time in the wrong state" : "mean error";
  }

  boolean isByRange() {
    return study.scenario().listsSensors() && aimsAtError();
  }

  /** A lone switch, whose error in a slot is 0 or 1. */
  boolean isSwitch() {
    return !study.scenario().listsSensors()
        && study.scenario().sensors().get(0).truth().signal() == Signal.SWITCH;
  }

  private boolean aimsAtError() {
    return study.scenario().policy().aim() == Measure.ERROR;
  }

  private double errorScale() {
    return isByRange() || isSwitch() ? 100 : 1;
  }

  private String errorUnit() {

    return isByRange() ? "% of the range" : isSwitch() ? "%" : study.scenario().errorUnit();
  }

  private static String inBrackets(String unit) {
    return unit.isEmpty() ? "" : " (" + unit + ")";
  }
}
