package dev.pullwise.experiment.advice;

import dev.pullwise.experiment.store.SavedPoint;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** What a {@link Study} found. Its first point is at the scenario's own budget. */
public record Answers(Study study, List<SavedPoint> points) {
  public List<Study.Scored> choices() {
    return Stream.of(Choice.values()).map(this::of).toList();
  }

  public Study.Scored of(Choice choice) {
    return study.scored(choice, points.get(0));
  }

  /** By rising budget. */
  public List<Study.Scored> curveOf(Choice choice) {
    return points.stream()
        .map(point -> study.scored(choice, point))
        .sorted(Comparator.comparingDouble(Study.Scored::messagesPerSlot))
        .toList();
  }

  /** The plainest of these that none of the others clearly beats. */
  public Study.Scored best(List<Choice> among) {
    List<Study.Scored> scored = among.stream().map(this::of).toList();
    return scored.stream()
        .filter(one -> scored.stream().noneMatch(other -> other.clearlyBeats(one)))
        .findFirst()
        .orElseThrow();
  }

  /**
   * The messages a slot with which the timer gets down to this error, read off its curve. NaN if it
   * doesn't on the budgets that were run.
   */
  public double timerNeeds(double error) {
    List<Study.Scored> curve =
        curveOf(Choice.TIMER).stream()
            .filter(point -> point.messagesPerSlot() >= of(Choice.TIMER).messagesPerSlot())
            .toList();
    for (int at = 1; at < curve.size(); at++) {
      Study.Scored above = curve.get(at - 1);
      Study.Scored below = curve.get(at);
      if (below.error() <= error && error < above.error()) {
        return above.messagesPerSlot()
            * Math.pow(
                below.messagesPerSlot() / above.messagesPerSlot(),
                (above.error() - error) / (above.error() - below.error()));
      }
    }
    return Double.NaN;
  }
}
