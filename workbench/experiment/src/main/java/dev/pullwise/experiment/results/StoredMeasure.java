package dev.pullwise.experiment.results;

import dev.pullwise.model.measure.DefinedMeasure;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What a summary says of a measure that is not built in, so that it can be read on its own. */
public record StoredMeasure(
    String key, String label, String meaning, boolean needsTruth, boolean moreIsBetter) {

  /** Null if all are built in. */
  static @Nullable List<StoredMeasure> of(List<NamedMeasure> measures) {
    List<StoredMeasure> own =
        measures.stream()
            .filter(measure -> !Measures.BUILT_IN.contains(measure))
            .map(
                measure ->
                    new StoredMeasure(
                        measure.key(),
                        measure.label(),
                        measure.meaning(),
                        measure.needsTruth(),
                        measure.direction() > 0))
            .toList();
    return own.isEmpty() ? null : own;
  }

  /** It names stored figures. Its formula is not kept, so it scores a slot as NaN. */
  NamedMeasure named() {
    return new DefinedMeasure(
        key,
        label,
        meaning,
        needsTruth ? Measure.Needs.TRUTH : Measure.Needs.NOTHING,
        moreIsBetter ? Set.of(DefinedMeasure.Trait.MORE_IS_BETTER) : Set.of(),
        slot -> Double.NaN);
  }
}
