package dev.pullwise.report.text;

import dev.pullwise.experiment.advice.Answers;
import dev.pullwise.experiment.advice.Choice;
import dev.pullwise.experiment.advice.Study;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.apache.commons.lang3.StringUtils;

/** The answer of {@code advise} in words. The terminal and the page say the same. */
public record AdviceText(Answers answers) {
  private static final List<Choice> ASKING =
      List.of(Choice.TIMER, Choice.POLL, Choice.POLL_AND_ESTIMATE);

  /** A log without times counts its messages by so many rows. */
  private static final int ROWS = 1000;

  public String lead() {
    Study.Scored timer = answers.of(Choice.TIMER);
    Study.Scored best = answers.best(List.of(Choice.values()));
    String spending =
        "With "
            + messages(scenario().budget().perSlot() / scenario().budget().costs().get(0))
            + ", ";
    if (best.choice() == Choice.TIMER) {
      return "A plain timer is as good as anything here. "
          + spending
          + "its "
          + noun()
          + " is "
          + figure(timer.error())
          + ".";
    }
    Study.Scored asking = answers.best(ASKING);
    return spending
        + "the best choice is to "
        + StringUtils.uncapitalize(best.choice().label())
        + ": its "
        + noun()
        + " is "
        + figure(best.error())
        + ", against "
        + figure(timer.error())
        + " for a timer."
        + (best.choice() != Choice.SEND_ON_CHANGE
            ? ""
            : asking.choice() == Choice.TIMER
                ? " If you can't change the sensor, keep the timer."
                : " If you can't change the sensor, "
                    + StringUtils.uncapitalize(asking.choice().label())
                    + ": "
                    + figure(asking.error())
                    + ".");
  }

  public Listing choices() {
    Map<String, Function<Study.Scored, String>> columns = new LinkedHashMap<>();
    columns.put("Choice", scored -> scored.choice().label());
    columns.put(
        axis(),
        scored ->
            Text.rounded(scale() * scored.error(), 3)
                + (Double.isNaN(scored.ci95())
                    ? ""
                    : " ± " + Text.rounded(scale() * scored.ci95(), 1)));
    columns.put(
        "Against the timer",
        scored ->
            scored.choice() == Choice.TIMER || !Double.isFinite(scored.changePercent())
                ? ""
                : Text.format("%+d%%", Math.round(scored.changePercent())));
    columns.put("Messages " + period(), scored -> count(scored.messagesPerSlot()));
    columns.put("What it needs", scored -> scored.choice().needs());
    return Listing.of(columns, answers.choices());
  }

  /** A sentence or two each. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    Study.Scored best = answers.best(List.of(Choice.values()));
    if (answers.choices().stream().anyMatch(other -> other.error() < best.error())) {
      remarks.add(
          "Another choice scores lower than the one advised, but only by a little or within"
              + " chance.");
    }
    List<Study.Scored> curve = answers.curveOf(Choice.TIMER);
    if (best.choice() != Choice.TIMER
        && curve.get(curve.size() - 1).messagesPerSlot()
            > answers.of(Choice.TIMER).messagesPerSlot()) {
      double needed = answers.timerNeeds(best.error());
      remarks.add(
          "To do as well, a timer would need "
              + (Double.isNaN(needed)
                  ? "more than " + messages(curve.get(curve.size() - 1).messagesPerSlot())
                  : "about " + messages(needed))
              + ".");
    }
    NamedMeasure aim = scenario().policy().aim();
    RunResult.Alarms alarms = timer().figures().alarms();
    if (aim == Measure.ALARM && alarms != null) {
      remarks.add(
          alarms.occurred() == 0
              ? "No alarm occurs in the part of the log that was replayed, so it says little about"
                  + " alarms."
              : "The alarm score is the share of the time with an alarm unseen, weighted as worse,"
                  + " plus the share with a false one. It rests on the "
                  + Text.count(Math.round(alarms.occurred()), "alarm")
                  + " in the replayed part.");
    }
    if (!answers.study().scoresTheEstimate()) {
      remarks.add(
          "The estimate doesn't count toward the " + noun() + ", so it changes nothing here.");
    }
    if (isByRange()) {
      remarks.add("Each sensor's error counts against the range of its own readings.");
    }
    remarks.add(
        (scenario().replays()
                ? "It learned from the start of the log, and was tried on the rest"
                : "It was tried on a model of the log")
            + ", with "
            + Text.percent(scenario().sensors().get(0).loss().mean())
            + " of the messages lost; --set channel.loss changes that. The ± is the 95% interval"
            + " for that luck; other days may differ by more.");
    return remarks;
  }

  public String text() {
    return lead() + "\n\n" + choices().text() + "\n" + String.join("\n", remarks()) + "\n";
  }

  /** What the scores are, with their unit. */
  public String axis() {
    return StringUtils.capitalize(noun()) + (unit().isEmpty() ? "" : " (" + unit() + ")");
  }

  /** What a score is multiplied by to be in that unit. */
  public double scale() {
    return isByRange() ? 100 : 1;
  }

  public String period() {
    return Double.isNaN(answers.study().slotsPerDay()) ? "in " + Text.count(ROWS, "row") : "a day";
  }

  public double inPeriod(double perSlot) {
    return perSlot
        * (Double.isNaN(answers.study().slotsPerDay()) ? ROWS : answers.study().slotsPerDay());
  }

  private String messages(double perSlot) {
    return count(perSlot)
        + " messages "
        + period()
        + (scenario().roster().links() > 1 ? " for the whole fleet" : "");
  }

  private String count(double perSlot) {
    double count = inPeriod(perSlot);
    return count >= 100 ? Text.count(Math.round(count)) : Text.rounded(count, 3);
  }

  private String figure(double score) {
    return Text.rounded(scale() * score, 3) + (unit().isEmpty() || isByRange() ? "" : " ") + unit();
  }

  private String noun() {
    NamedMeasure aim = scenario().policy().aim();
    return aim == Measure.ERROR ? "mean error" : aim.noun();
  }

  private String unit() {
    return isByRange()
        ? "% of the range"
        : Headline.unit(timer(), scenario().policy().aim()).strip();
  }

  private boolean isByRange() {
    return scenario().listsSensors() && scenario().policy().aim() == Measure.ERROR;
  }

  private RunResult timer() {
    return answers.study().resultOf(Choice.TIMER, answers.points().get(0));
  }

  private Scenario scenario() {
    return answers.study().scenario();
  }
}
