package dev.pullwise.experiment.results;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Why a policy did no better than the timer, as far as the run can tell, and what to try. */
public final class Advice {
  private Advice() {}

  /** Null where it clearly won. */
  public static @Nullable String of(MeasuredRun ours, MeasuredRun timer) {
    Measure aim = ours.aim();
    RunResult.Gain gain = ours.gainOver(timer);
    if (gain == null || gain.in(aim).isClearlyPositive()) {
      return null;
    }
    Plan plan = ours.plan();

    boolean replays = plan.scenario().replays();
    if (Stream.of(ours, timer).allMatch(run -> Estimate.of(run.samples(aim)).mean() == 0)) {
      return aim.needsTruth()
          ? "Nothing that it measures happened in this run. Replay a longer log, or check the"
              + " alarm's threshold."
          : "Every level that they held has a value of 0"
              + (replays
                  ? ": the replayed readings stay at the worthless end of the fitted range. Check"
                      + " --useful, fit with a smaller --holdout, or use --minimize error."
                  : ". Check source.values and goe.formula.");
    }
    if (plan.runsTimer()) {
      return "It ran the timer itself, since no table beats one on this link. A shorter delay, a"
          + " longer window or a smaller budget would leave a table more to gain.";
    }
    if (plan.kind() != PolicyKind.EFFECT_AWARE && plan.kind() != PolicyKind.ADAPTIVE) {
      return "It is not solved for this aim and this link. Set it beside effect-aware, which is.";
    }
    if (timer.evenRate() > 0.9) {
      return "The budget buys nearly every slot, which leaves nothing to choose. Lower"
          + " budget.per_slot to see what the queries saved would cost.";
    }
    if (replays && plan.kind() == PolicyKind.EFFECT_AWARE) {
      return "The likely cause is a replay that strays from the fitted model, so that queries are"
          + " saved for spells that never come. Try --set policy.kind=adaptive, which learns"
          + " as it polls, or --set budget.window=100, which saves less.";
    }
    if (gain.percent(aim).ci95() > 3) {
      return "The likely cause is too short a run to tell. Raise replications"
          + (replays ? ", or replay a longer log." : " or slots.");
    }
    return plan.kind() == PolicyKind.ADAPTIVE
        ? "The likely cause is a source that changes at an even pace, or too few updates to learn"
            + " from. Try a longer warm_up or log; if that changes nothing, the timer will do."
        : "The likely cause is that what is held says little about when to ask, or that goe.max_age"
            + " takes most of the budget. Try --set goe.max_age=auto; if that changes nothing,"
            + " the timer will do.";
  }
}
