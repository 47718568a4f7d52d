package dev.pullwise.report.paper;

import dev.pullwise.experiment.store.SavedPoint;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Finds the points of {@code reproduce} by the study that they belong to. */
record Studies(List<Studied> points) {
  /** Takes every point, in the order of {@link PaperStudy#allPoints}. */
  static Studies of(List<SavedPoint> saved) {
    List<PaperPoint> planned = PaperStudy.allPoints();
    return new Studies(
        IntStream.range(0, planned.size())
            .mapToObj(index -> new Studied(planned.get(index), saved.get(index)))
            .toList());
  }

  List<Studied> of(PaperStudy study) {
    return points.stream().filter(each -> each.point().study() == study).toList();
  }

  List<Studied> ratesAt(double cost) {
    return of(PaperStudy.RATES).stream().filter(point -> point.cost() == cost).toList();
  }

  /** The comparisons with the baselines, under each reading of the paper. */
  List<Studied> readings() {
    return Stream.concat(of(PaperStudy.DISTRIBUTION).stream(), of(PaperStudy.GAINS).stream())
        .toList();
  }
}
