package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.plan.LongRunFigures;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;

/** Warns where a plan's figures depend on taking the age and the source as they are at max_age. */
final class MaxAgeWarning {
  private MaxAgeWarning() {}

  /** Names the first sensor for which that matters. */
  static Plan addedTo(Plan plan) {
    List<WaitTable> tables = plan.decision().tables();
    if (!(plan.kind().isBaseline() ? plan.predicts() : plan.forecast().exact())
        || tables.isEmpty()
        || (!plan.scenario().hasVariables()
            && FormulaMeasure.among(plan.scenario().measures()).isEmpty())) {
      return plan;
    }
    return IntStream.range(0, plan.forecast().planned().size())
        .filter(
            group ->
                !tables.get(group).isTimer() && !plan.forecast().planned().get(group).isEmpty())
        .mapToObj(group -> of(plan, group))
        .flatMap(Optional::stream)
        .findFirst()
        .map(plan::warning)
        .orElse(plan);
  }

  private static Optional<String> of(Plan plan, int group) {
    Sensor sensor = plan.models().get(group).sensor();
    var figures = new LongRunFigures(plan.models().get(group));
    String whose =
        plan.kind() + (plan.scenario().isFleet() ? " for " + Text.quote(sensor.name()) : "");
    if (plan.kind() == PolicyKind.EFFECT_AWARE
        && figures.stopsForGood(plan.decision().tables().get(group).first())) {
      return Optional.of(
          "Under "
              + whose
              + ", only_if ("
              + sensor.states().variables().onlyIf()
              + ") ends up 0 for good. The long run then has no pull, so the table and its"
              + " predictions say nothing of how to use the pulls before that. Let the variables"
              + " recover. To spread a fixed number of pulls over a run, use budget.enforce: hard"
              + " in their place.");
    }
    return figures
        .maxAgeEffect(plan.decision().tables().get(group), plan.forecast().planned().get(group))
        .map(
            effect ->
                Double.isInfinite(effect.longer())
                    ? "Under "
                        + whose
                        + ", "
                        + effect.measure().key()
                        + " has no finite mean, since it grows faster with the age than long waits"
                        + " become rare. Its prediction takes every age past goe.max_age as "
                        + sensor.goe().maxAge()
                        + ". Bound the formula with min(...), or lower channel.loss."
                    : "Under "
                        + whose
                        + ", the age passes goe.max_age "
                        + sensor.goe().maxAge()
                        + " often enough to matter. "
                        + effect.measure().key()
                        + " is "
                        + Text.figure(effect.atMaxAge())
                        + " with the age and the source taken as they are there, and "
                        + Text.figure(effect.longer())
                        + " with them followed up to age "
                        + figures.longerAge()
                        + ". Raise goe.max_age. If the figure keeps growing, it has no finite"
                        + " mean.");
  }
}
