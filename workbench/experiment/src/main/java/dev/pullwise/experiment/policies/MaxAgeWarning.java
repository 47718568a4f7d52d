package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.OwnFigures;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.wait.WaitTable;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;

/** Warns where a plan's figures depend on taking the age and the source as they are at max_age. */
final class MaxAgeWarning {
  private MaxAgeWarning() {}

  /** Names the first sensor for which that matters. */
  static Plan addedTo(Plan plan) {
    List<WaitTable> tables = plan.decision().tables();
    if (!plan.forecast().exact()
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
    var own = new OwnFigures(plan.models().get(group));
    Map<NamedMeasure, Double> planned = plan.forecast().planned().get(group);
    Map<NamedMeasure, Double> moved =
        own.beyondMaxAge(plan.decision().tables().get(group), planned);
    if (moved.isEmpty()) {
      return Optional.empty();
    }
    String start =
        "The figures of "
            + plan.kind()
            + (plan.scenario().isFleet() ? " for " + Text.quote(sensor.name()) : "")
            + " take the age and the source as they are at goe.max_age "
            + sensor.goe().maxAge()
            + ", and that matters here. ";
    NamedMeasure worst =
        moved.containsKey(plan.aim()) ? plan.aim() : moved.keySet().iterator().next();
    double longer = requireNonNull(moved.get(worst));
    return Optional.of(
        start
            + (Double.isInfinite(longer)
                ? worst.key()
                    + " has no finite mean, since it grows faster with the age than long waits"
                    + " become rare. Bound it with min(...), or lower channel.loss."
                : "Followed up to age "
                    + own.longerAge()
                    + ", "
                    + worst.key()
                    + " is "
                    + Text.figure(longer)
                    + " and not "
                    + Text.figure(requireNonNull(planned.get(worst)))
                    + ". Raise goe.max_age. If the figure keeps growing, it has no finite mean."));
  }
}
