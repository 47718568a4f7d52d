package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Set;
import java.util.function.ToDoubleFunction;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** A measure given by its parts. Two are equal if their keys are, as at two points of a sweep. */
@API(status = INTERNAL)
public record DefinedMeasure(
    String key,
    String label,
    String meaning,
    Measure.Needs needs,
    Set<Trait> traits,
    ToDoubleFunction<SlotEnd> formula)
    implements NamedMeasure {
  /** How a measure differs from the usual one, which is a plain number of which less is better. */
  public enum Trait {
    MORE_IS_BETTER,
    AIM,
    NEEDS_ESTIMATE,
    UNIT_OF_ERROR
  }

  @Override
  public boolean isAim() {
    return traits.contains(Trait.AIM);
  }

  @Override
  public int direction() {
    return traits.contains(Trait.MORE_IS_BETTER) ? 1 : -1;
  }

  @Override
  public boolean needsEstimate() {
    return traits.contains(Trait.NEEDS_ESTIMATE);
  }

  @Override
  public boolean hasUnitOfError() {
    return traits.contains(Trait.UNIT_OF_ERROR);
  }

  @Override
  public double score(SlotEnd slot) {
    return formula.applyAsDouble(slot);
  }

  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof DefinedMeasure defined && key.equals(defined.key);
  }

  @Override
  public int hashCode() {
    return key.hashCode();
  }
}
