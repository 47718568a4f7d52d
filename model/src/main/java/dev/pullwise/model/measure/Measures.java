package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.measure.DefinedMeasure.Trait;
import java.util.Collection;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The catalogue of built-in measures. A new one is an entry here, and not a constant of {@link
 * Measure}, where it would break a user's {@code switch}.
 */
@API(status = INTERNAL)
public final class Measures {
  public static final NamedMeasure ESTIMATE_ERROR =
      new DefinedMeasure(
          "estimate_error",
          "Estimate's error",
          "how far the estimate between updates is from the true reading, on average",
          Measure.Needs.TRUTH,
          Set.of(Trait.AIM, Trait.NEEDS_ESTIMATE, Trait.UNIT_OF_ERROR),
          slot -> slot.rules().errorOf(slot.truth(), slot.estimate()));

  /** In the order of the columns of every file. */
  public static final List<NamedMeasure> BUILT_IN =
      Stream.<NamedMeasure>concat(Stream.of(Measure.values()), Stream.of(ESTIMATE_ERROR)).toList();

  private Measures() {}

  /** The built-in measures of a scenario that asks for this much. */
  public static List<NamedMeasure> given(Measure.Needs asked, boolean estimates) {
    return BUILT_IN.stream()
        .filter(measure -> measure.needs().compareTo(asked) <= 0)
        .filter(measure -> estimates || !measure.needsEstimate())
        .toList();
  }

  /** The built-in ones in their order, and then the others as they came, each once. */
  public static List<NamedMeasure> inOrder(Collection<? extends NamedMeasure> measures) {
    return Stream.<NamedMeasure>concat(
            BUILT_IN.stream().filter(measures::contains), measures.stream())
        .distinct()
        .toList();
  }

  /** Those that the link solvers can predict. */
  public static List<Measure> predictable(List<NamedMeasure> measures) {
    return measures.stream().filter(Measure.class::isInstance).map(Measure.class::cast).toList();
  }

  /** An aim as the link solvers take it. */
  public static Measure solvable(NamedMeasure aim) {
    if (aim instanceof Measure known) {
      return known;
    }
    String key = aim.direction() > 0 ? "policy.maximize" : "policy.minimize";
    throw new ModelException(
        key, key + " is " + aim.key() + ", which this policy can't aim at. Choose another aim.");
  }
}
