package dev.pullwise.experiment.advice;

import dev.pullwise.model.plan.FleetSolver;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Stream;

/** What each choice gives at smaller and larger budgets. No answer depends on it. */
public record Curves(Answers answers, List<Scored> points) {
  /** As multiples of the study's own. */
  private static final double[] BUDGETS = {0.25, 0.5, 2, 4, 8};

  private static final int RUNS_AT_A_BUDGET = 5;
  private static final int LEAST_MESSAGES = 10;

  /**
   * A large fleet's mean is steady in few replications, so a curve runs only as many as make so
   * many links.
   */
  private static final int ENOUGH_LINKS = 400;

  public static Curves of(Answers answers) {
    Study study = answers.study();
    double own = study.scenario().evenRate();
    double[] rates =
        Arrays.stream(BUDGETS)
            .map(times -> times * own)
            .filter(
                rate ->
                    rate <= 1 + 1e-9
                        && (rate > own || rate * study.scenario().slots() >= LEAST_MESSAGES))
            .toArray();
    int replications =
        Math.min(
            study.scenario().replications(),
            Math.max(2, (ENOUGH_LINKS - 1) / study.scenario().roster().links() + 1));
    // Much of the planning uses one core, so the budgets are worked on side by side.
    List<List<Scored>> others =
        study.withProgress(
            RUNS_AT_A_BUDGET * rates.length,
            () ->
                FleetSolver.each(
                    rates.length,
                    at ->
                        Stream.of(Choice.values())
                            .map(study.at(rates[at], replications)::scored)
                            .toList()));
    return new Curves(
        answers,
        Stream.concat(answers.choices().stream(), others.stream().flatMap(List::stream)).toList());
  }

  /** With the study's own budget alone. */
  public static Curves none(Answers answers) {
    return new Curves(answers, answers.choices());
  }

  /** By rising messages. */
  public List<Scored> of(Choice choice) {
    return points.stream()
        .filter(point -> point.choice() == choice)
        .sorted(Comparator.comparingDouble(Scored::messagesPerSlot))
        .toList();
  }

  /**
   * The messages a slot with which the timer gets down to this error, read off its curve. NaN if it
   * doesn't on the budgets that were run.
   */
  public double timerNeeds(double error) {
    List<Scored> curve =
        of(Choice.TIMER).stream()
            .filter(point -> point.messagesPerSlot() >= answers.of(Choice.TIMER).messagesPerSlot())
            .toList();
    for (int at = 1; at < curve.size(); at++) {
      Scored above = curve.get(at - 1);
      Scored below = curve.get(at);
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
