package dev.pullwise.report.text;

import dev.pullwise.experiment.advice.Answers;
import dev.pullwise.experiment.advice.AtBudget;
import dev.pullwise.experiment.advice.Choice;
import dev.pullwise.experiment.advice.Curves;
import dev.pullwise.experiment.advice.Scored;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.stock.StockDevice;
import dev.pullwise.files.Text;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.commons.lang3.StringUtils;

/** What {@code advise} found at its budget, in words. The terminal and the page say the same. */
public final class AdviceText {
  /** Systems whose score or messages differ by more than this share are told apart. */
  private static final double ALIKE = 0.05;

  private final Answers answers;
  private final AdviceUnits units;

  public AdviceText(Answers answers) {
    this.answers = answers;
    units = new AdviceUnits(answers.study());
  }

  public String lead() {
    Scored timer = answers.of(Choice.TIMER);
    Scored retrying = answers.of(Choice.TIMER_WITH_RETRY);
    Scored best = answers.best();
    String spending = "With " + units.messages(answers.study().allowedPerSlot()) + ", ";
    String its = "its " + units.noun() + " is " + units.score(best.error());
    if (best.choice() == Choice.TIMER) {
      return "A plain timer is as good as anything here. " + spending + its + ". Keep the timer.";
    }
    if (best.choice() == Choice.TIMER_WITH_RETRY) {
      return "Keep the timer, and ask again after a loss. "
          + spending
          + its
          + ", against "
          + units.score(timer.error())
          + " without retries.";
    }
    Scored asking = answers.best(choice -> !choice.changesTheSensor());
    return spending
        + "the best choice is to "
        + StringUtils.uncapitalize(best.choice().label())
        + ": "
        + its
        + ", against "
        + units.score(timer.error())
        + " for a timer and "
        + units.score(retrying.error())
        + " for one that retries."
        + (!best.choice().changesTheSensor()
            ? ""
            : " If you can't change the sensor, " + instead(asking) + ".");
  }

  private String instead(Scored asking) {
    return switch (asking.choice()) {
      case TIMER -> "keep the timer";
      case TIMER_WITH_RETRY -> "keep the timer, and ask again after a loss";
      default ->
          StringUtils.uncapitalize(asking.choice().label()) + ": " + units.score(asking.error());
    };
  }

  public Listing choices() {
    return scores("Choice", Choice.PLAINEST_FIRST, Choice::label, answers::of);
  }

  public Listing devices() {
    return scores(
        "System", List.of(StockDevice.values()), StockDevice::label, answers.devices()::get);
  }

  private <T> Listing scores(
      String heading, List<T> rows, Function<T, String> label, Function<T, Scored> scored) {
    Map<String, Function<T, String>> columns = new LinkedHashMap<>();
    columns.put(heading, label);
    columns.put(units.axis(), scored.andThen(this::withInterval));
    columns.put(
        "Against the timer",
        scored.andThen(
            one ->
                one.choice() == Choice.TIMER || !Double.isFinite(one.changePercent())
                    ? ""
                    : Text.format("%+d%%", Math.round(one.changePercent()))));
    if (!units.isSwitch()) {
      columns.put("95% within", scored.andThen(one -> units.bareError(one.errorP95())));
      columns.put("Worst", scored.andThen(one -> units.bareError(one.errorWorst())));
    }
    columns.put(
        "Messages " + units.period(),
        scored.andThen(
            one ->
                units.count(one.messagesPerSlot())
                    + (answers.overspends(one) ? ", too many" : "")));
    return Listing.of(columns, rows);
  }

  private String withInterval(Scored scored) {
    return Text.rounded(units.scale() * scored.error(), 3)
        + (Double.isNaN(scored.ci95())
            ? ""
            : " ± " + Text.rounded(units.scale() * scored.ci95(), 1));
  }

  /** A sentence or two each. */
  public List<String> remarks() {
    List<String> remarks = new ArrayList<>();
    Scored best = answers.best();
    Scored fixed = answers.of(Choice.DEVICE_SETTINGS);
    if (answers.overspends(fixed)) {
      remarks.add(
          AtBudget.USUAL_DEVICE.label()
              + "'s fixed settings are not advised: on the replayed part they sent "
              + excess(fixed)
              + " more than the budget. A smaller budget gives settings that send less.");
    } else if (fixed.messagesPerSlot() < answers.study().allowedPerSlot() / 2) {
      remarks.add("On the replayed part, the fixed settings used less than half of the budget.");
    }
    answers
        .devices()
        .forEach(
            (device, scored) -> {
              if (differ(scored.error(), fixed.error())
                  || differ(scored.messagesPerSlot(), fixed.messagesPerSlot())) {
                remarks.add(
                    "The row for fixed settings is "
                        + AtBudget.USUAL_DEVICE.label()
                        + "'s. "
                        + device.label()
                        + " gives "
                        + units.score(scored.error())
                        + " with "
                        + units.messages(scored.messagesPerSlot())
                        + (best.choice() == Choice.DEVICE_SETTINGS && !answers.isWorthIt(scored)
                            ? overBudget(scored) + ", and is not advised."
                            : overBudget(scored) + "."));
              }
            });
    if (answers.choices().stream()
        .anyMatch(other -> other.error() < best.error() && !answers.overspends(other))) {
      remarks.add(
          "Another choice scores lower than the one advised, but it beats that one or a timer only"
              + " by a little or within chance.");
    }
    sendingNothing().ifPresent(remarks::add);
    RunResult.Alarms alarms = answers.study().own().run(Choice.TIMER).alarms();
    if (answers.study().scenario().policy().aim() == Measure.ALARM && alarms != null) {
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
          "The estimate doesn't count toward the "
              + units.noun()
              + ", so it changes nothing here.");
    }
    if (units.isByRange()) {
      remarks.add("Each sensor's error counts against the range of its own readings.");
    }
    remarks.add(
        (units.isSwitch()
                ? ""
                : "\"95% within\" is the error that was not passed for 95% of the time. ")
            + "The ± is the 95% interval for the luck of the link; other days may differ by more.");
    return remarks;
  }

  /**
   * What the timer would need to match the best choice. Empty if that is the timer, or no larger
   * budget was run.
   */
  public String timerNeeds(Curves curves) {
    List<Scored> curve = curves.of(Choice.TIMER);
    double most = curve.get(curve.size() - 1).messagesPerSlot();
    if (answers.best().choice() == Choice.TIMER
        || most <= answers.of(Choice.TIMER).messagesPerSlot()) {
      return "";
    }
    double needed = curves.timerNeeds(answers.best().error());
    return "To reach "
        + units.score(answers.best().error())
        + ", a plain timer would need "
        + (Double.isNaN(needed)
            ? "more than " + units.messages(most)
            : "about " + units.messages(needed))
        + ".\n";
  }

  private String overBudget(Scored scored) {
    return answers.overspends(scored) ? ", " + excess(scored) + " more than the budget" : "";
  }

  private String excess(Scored scored) {
    return Text.format(
        "%.0f%%", 100 * (scored.messagesPerSlot() / answers.study().allowedPerSlot() - 1));
  }

  /**
   * A switch that is seldom on is mostly right with no message at all, which a score must be set
   * against.
   */
  private Optional<String> sendingNothing() {
    Scenario scenario = answers.study().scenario();
    Replay replay = scenario.entries().get(0).replay();
    if (!units.isSwitch() || replay == null || scenario.policy().aim() != Measure.ERROR) {
      return Optional.empty();
    }
    int usual = scenario.sensors().get(0).source().transitions().stationary()[0] >= 0.5 ? 0 : 1;
    double wrong =
        IntStream.range(scenario.warmUp(), scenario.slots())
            .map(slot -> replay.levels().at(slot) == usual ? 0 : 1)
            .average()
            .orElse(0);
    return Optional.of(
            "With no messages, assuming the usual state would be wrong for "
                + units.score(wrong)
                + " of the time, but would never show a change.")
        .filter(unused -> answers.of(Choice.TIMER).error() > wrong / 2);
  }

  private static boolean differ(double one, double other) {
    return Math.abs(one - other) > ALIKE * Math.abs(other);
  }
}
