package dev.pullwise.experiment.results;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Why a policy did no better than the timer, and what to try. Each cause is given only where the
 * run shows it.
 */
public final class Advice {
  private Advice() {}

  /** Null where it clearly won, or where no cause is known. */
  public static @Nullable String of(MeasuredRun ours, MeasuredRun timer) {
    NamedMeasure aim = ours.aim();
    RunResult.Gain gain = ours.gainOver(timer);
    if (gain == null || gain.judged(aim).isClearlyPositive()) {
      return null;
    }
    Plan plan = ours.plan();
    boolean bothScoreNothing =
        Stream.of(ours, timer).allMatch(run -> MeanWithInterval.of(run.samples(aim)).mean() == 0);
    if (bothScoreNothing && aim == Measure.ALARM && ours.alarmsOccurred() == 0) {
      return "No alarm occurred in this run. Run for longer, or check the alarm's threshold.";
    }
    if (bothScoreNothing && aim == Measure.GOE) {
      return plan.scenario().entries().stream().allMatch(Advice::replaysOnlyWorthlessLevels)
          ? "Every level that is replayed has a value of 0: the readings stay at the worthless end"
              + " of the fitted range. Check --useful, or fit with --minimize error."
          : null;
    }
    if (plan.decision() instanceof Decision.Timer) {
      return "It ran the timer itself, since on its own model that beats its best table.";
    }
    if (plan.kind().isBaseline()
        || plan.kind().isThePapersOwn()
        || plan.kind() == PolicyKind.TABLE
        || plan.kind() == PolicyKind.OWN) {
      return plan.name()
          + " is not the optimum for this aim and link. Set it beside effect-aware, which is solved"
          + " for them.";
    }
    if (timer.evenRate() > 0.9) {
      return "The timer asks in nearly every slot, which leaves nothing to choose. Lower"
          + " budget.per_slot to see what the queries saved would cost.";
    }
    if (!gain.judged(aim).isClearlyNegative() && gain.percent(aim).ci95() > 3) {
      return "The interval is too wide to show a gain or a loss of a few percent. More replications"
          + " would narrow it.";
    }
    return null;
  }

  private static boolean replaysOnlyWorthlessLevels(SensorEntry entry) {
    Replay replay = entry.replay();
    return replay != null
        && replay.levels().stream()
            .allMatch(level -> entry.sensor().source().values().get(level) == 0);
  }
}
