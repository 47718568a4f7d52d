package dev.pullwise.report.text;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.advice.Answers;
import dev.pullwise.experiment.advice.Needs;
import dev.pullwise.experiment.advice.NextSteps;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.fit.FitAccount;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * What {@code advise} says first: the answer, what was read and assumed, and the next step.
 *
 * @param needs null unless the user asked how few messages will do
 */
public record AdviceSummary(
    FitAccount account, Given given, Answers answers, @Nullable Needs needs, NextSteps files) {
  /** What the user has set, and so is no assumption. */
  public record Given(boolean budget, boolean loss) {}

  public String lead() {
    return within().map(NeedsText::lead).orElseGet(() -> new AdviceText(answers).lead());
  }

  public AdviceSteps.Step nextStep() {
    return within()
        .map(within -> new AdviceSteps.Step(within.nextStep(), "", List.of()))
        .orElseGet(() -> new AdviceSteps(answers.study(), files).of(answers.best().choice()));
  }

  public Optional<Listing> needed() {
    return within().map(NeedsText::listing);
  }

  /** A line each. */
  public List<String> read() {
    FitAccount.Seen seen = requireNonNull(account.readings());
    List<String> lines = new ArrayList<>();
    lines.add(
        Text.count(seen.used(), "reading")
            + " of "
            + (account.sensors().size() > 3
                ? Text.count(account.sensors().size(), "sensor")
                : Text.some(
                    account.sensors().stream().map(sensor -> Text.quote(sensor.name())).toList()))
            + ", from "
            + Text.rounded(seen.min(), 6)
            + " to "
            + Text.rounded(seen.max(), 6)
            + (Double.isNaN(seen.intervalSeconds())
                ? ""
                : ", every " + Text.rounded(seen.intervalSeconds(), 6) + " s")
            + (seen.missing() == 0 ? "" : "; " + Text.count(seen.missing()) + " missing"));
    lines.addAll(seen.read());
    return lines;
  }

  /** A line each, with the way to change it. */
  public List<String> assumed() {
    Scenario scenario = answers.study().scenario();
    var units = new AdviceUnits(answers.study());
    String loss =
        Text.percent(scenario.sensors().get(0).loss().mean()) + " of the messages are lost";
    List<String> lines = new ArrayList<>();
    if (!given.budget() && needs == null) {
      lines.add(
          "a budget of "
              + units.messages(answers.study().allowedPerSlot())
              + ", by default; set it with "
              + (Double.isNaN(answers.study().slotsPerDay())
                  ? "--query-rate SHARE"
                  : "--queries-per-day N")
              + ", or find it with --within X");
    }
    double interval = requireNonNull(account.readings()).intervalSeconds();
    if (!Double.isNaN(interval)
        && (units.isSwitch()
            || Math.abs(scenario.slotLength().toNanos() / 1e9 - interval) > interval / 100)) {
      lines.add(
          "slots of "
              + Durations.format(scenario.slotLength())
              + ", with one reading in each; set it with --slot");
    }
    lines.add(
        given.loss()
            ? loss + ", as you gave it"
            : loss + ", by default; set it with --set channel.loss=0.05, or give a --loss-log");
    lines.add(
        scenario.replays()
            ? "the future is like the log: each choice learned from its start, and was scored on"
                + " the rest (--holdout)"
            : "the future is like a model of the log, since --holdout left none to replay");
    return lines;
  }

  /** For a terminal. */
  public String text() {
    var words = new AdviceText(answers);
    AdviceSteps.Step step = nextStep();
    List<List<String>> rows = new ArrayList<>();
    add(rows, "Read as", read());
    add(rows, "Assumed", assumed());
    add(rows, "Next step", (step.text() + "\n" + step.code()).lines().toList());
    add(rows, "", step.notes());
    return lead()
        + "\n\n"
        + new Listing(rows).text()
        + "\n"
        + needed()
            .map(Listing::text)
            .orElseGet(
                () -> words.choices().text() + "\n" + String.join("\n", words.remarks()) + "\n");
  }

  private Optional<NeedsText> within() {
    return Optional.ofNullable(needs)
        .map(asked -> new NeedsText(asked, new AdviceUnits(answers.study())));
  }

  private static void add(List<List<String>> rows, String label, List<String> lines) {
    for (int at = 0; at < lines.size(); at++) {
      rows.add(List.of(at == 0 ? label : "", lines.get(at)));
    }
  }
}
