package dev.pullwise.report.text;

import dev.pullwise.experiment.advice.Choice;
import dev.pullwise.experiment.advice.Needs;
import java.util.List;
import org.apache.commons.lang3.StringUtils;

/** The answer to {@code --within}, in words. */
record NeedsText(Needs needs, AdviceUnits units) {
  String lead() {
    String goal =
        units.isSwitch() && needs.tolerance() < 1
            ? "the state right for 95% of the time"
            : "the error within " + units.error(needs.tolerance()) + " for 95% of the time";
    return needs
        .best()
        .map(
            best ->
                "To keep "
                    + goal
                    + ", "
                    + StringUtils.uncapitalize(best.choice().label())
                    + ": that takes "
                    + units.messages(best.mostPerSlot())
                    + "."
                    + (best.choice() == Choice.TIMER
                        ? ""
                        : rival("A plain timer", needs.of(Choice.TIMER)))
                    + (best.choice().isTimer()
                        ? ""
                        : rival("One that retries", needs.of(Choice.TIMER_WITH_RETRY)))
                    + (units.isSwitch() && needs.tolerance() < 1
                        ? " A switch is either right or wrong, so every --within under 1 gives this"
                            + " answer."
                        : ""))
        .orElse("No choice keeps " + goal + ", even with a message in every slot.");
  }

  String nextStep() {
    return needs
        .best()
        .map(
            best ->
                "Budgets are tried in steps, so each may be up to a quarter more than is needed."
                    + " Run advise again with "
                    + units.option(best.messagesPerSlot())
                    + " in place of --within and any other budget. Its page then has the settings"
                    + " and the files for \""
                    + best.choice().label()
                    + "\". Keep to that choice, since that run's own advice goes by the mean"
                    + " error.")
        .orElse("Allow more with --within, or lose fewer messages.");
  }

  Listing listing() {
    return Listing.of(
        List.of("Choice", "Budget, in messages " + units.period(), "Really sent"),
        Choice.PLAINEST_FIRST.stream()
            .map(needs::of)
            .map(
                need ->
                    List.of(
                        need.choice().label(),
                        need.isMet() ? units.count(need.messagesPerSlot()) : "none will do",
                        need.isMet() ? units.count(need.sentPerSlot()) : "")));
  }

  private String rival(String name, Needs.Need need) {
    return " "
        + name
        + (need.isMet() ? " takes " + units.count(need.mostPerSlot()) + "." : " can't do it.");
  }
}
