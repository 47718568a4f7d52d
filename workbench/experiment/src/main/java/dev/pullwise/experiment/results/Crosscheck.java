package dev.pullwise.experiment.results;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Capabilities;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Warns where a policy loses to a timer, and names what does better. It goes by the runs that have
 * finished. Where the policy is not solved for the link or the log, it also makes trials of the
 * others, on the scenario's own readings and seed.
 */
public final class Crosscheck {
  private static final List<PolicyKind> TIMERS =
      List.of(PolicyKind.PERIODIC, PolicyKind.PERIODIC_RETRY);
  private static final long MOST_LINK_SLOTS = 2_000_000;
  private static final int MOST_REPLICATIONS = 100;
  private static final int WANTED_REPLICATIONS = 8;
  private static final int LEAST_REPLICATIONS = 4;
  private static final double SAME_COST = 1.01;

  /** A rival that did better beyond chance, with the means of both. */
  private record Winner(PolicyKind kind, double theirs, double ours, boolean inATrial) {
    double lead() {
      return Math.abs(theirs - ours);
    }

    String figures() {
      return Text.figure(theirs)
          + " against "
          + Text.figure(ours)
          + (inATrial ? " in a trial" : "");
    }
  }

  private final Planner planner;
  private final Scenario scenario;
  private final Plan plan;
  private final NamedMeasure aim;
  private final List<MeasuredRun> finished;
  private final BooleanSupplier stopRequested;
  private final int replications;
  private @Nullable MeasuredRun ownTrial;

  /** The finished runs are whole ones of the planner's scenario, and may include the plan's own. */
  public Crosscheck(
      Planner planner, Plan plan, List<MeasuredRun> finished, BooleanSupplier stopRequested) {
    this.planner = planner;
    this.plan = plan;
    this.finished = finished;
    this.stopRequested = stopRequested;
    scenario = planner.scenario();
    aim = plan.aim();
    replications =
        (int)
            Math.min(
                MOST_LINK_SLOTS / scenario.slots() / scenario.roster().sensors(),
                Math.max(
                    WANTED_REPLICATIONS, Math.min(MOST_REPLICATIONS, scenario.replications())));
  }

  public Optional<String> warning() {
    var capabilities = new Capabilities(plan.kind());
    if (capabilities.alternatives().isEmpty()) {
      return Optional.empty();
    }
    Optional<String> unsolved = capabilities.unsolvedIn(plan);
    Optional<Winner> timer =
        best(TIMERS.stream().filter(kind -> unsolved.isPresent() || finishedRun(kind).isPresent()));
    Optional<Winner> other =
        timer.isPresent() || capabilities.ignoresPartOf(scenario)
            ? best(
                Stream.concat(
                        capabilities.alternatives().stream(),
                        finished.stream().map(run -> run.plan().kind()))
                    .distinct()
                    .filter(kind -> kind != plan.kind() && !TIMERS.contains(kind)))
            : Optional.empty();
    List<Winner> winners =
        Stream.concat(timer.stream(), other.stream())
            .sorted(Comparator.comparingDouble(Winner::lead).reversed())
            .toList();
    Optional<String> cause =
        unsolved.map(traits -> plan.name() + " is not solved for " + traits + ". ");
    if (!winners.isEmpty()) {
      return Optional.of(cause.orElse("") + sentence(winners));
    }
    return cause
        .filter(
            unused ->
                replications < LEAST_REPLICATIONS && finishedRun(PolicyKind.PERIODIC).isEmpty())
        .map(
            start ->
                start
                    + "A timer may do better, and the scenario is too large for a trial. pullwise"
                    + " compare will show.");
  }

  private String sentence(List<Winner> winners) {
    Winner best = winners.get(0);
    return "Here "
        + best.kind()
        + " does better than "
        + plan.name()
        + ": its "
        + (scenario.isWeighted() ? "weighted " : "")
        + aim.noun()
        + " is "
        + best.figures()
        + "."
        + (winners.size() == 1
            ? ""
            : " So does " + winners.get(1).kind() + ", with " + winners.get(1).figures() + ".")
        + " Try policy.kind: "
        + best.kind()
        + ".";
  }

  private Optional<Winner> best(Stream<PolicyKind> rivals) {
    return rivals
        .flatMap(kind -> winner(kind).stream())
        .max(Comparator.comparingDouble(Winner::lead));
  }

  private Optional<Winner> winner(PolicyKind kind) {
    Optional<MeasuredRun> ours = finishedRun(plan.kind());
    Optional<MeasuredRun> theirs = finishedRun(kind);
    if (ours.isPresent() && theirs.isPresent()) {
      return judged(ours.get(), theirs.get(), false);
    }
    if (replications < LEAST_REPLICATIONS
        || stopRequested.getAsBoolean()
        || new Capabilities(kind).leftOutOf(scenario).isPresent()) {
      return Optional.empty();
    }
    MeasuredRun own =
        ours.filter(run -> run.replications() >= replications).orElseGet(this::ownTrial);
    // As in a comparison, a timer gets all of a hard budget, and else what the policy spent.
    double rate =
        scenario.budget().isHard()
            ? scenario.evenRate()
            : Math.min(scenario.evenRate(), own.evenRate());
    Plan rival;
    try {
      rival = TIMERS.contains(kind) ? planner.atTheCostOf(kind, rate) : planner.plan(kind);
    } catch (ModelException | InputException refused) {
      return Optional.empty();
    }
    return judged(own, trial(rival), true);
  }

  /** Pairs the rival's replications with our first ones. A rival that overspent doesn't win. */
  private Optional<Winner> judged(MeasuredRun own, MeasuredRun rival, boolean inATrial) {
    if (own.isPartial()
        || rival.isPartial()
        || (Spending.of(rival).verdict() == Spending.Verdict.OVERSPENT
            && rival.evenRate() > SAME_COST * own.evenRate())) {
      return Optional.empty();
    }
    double[] theirs = rival.samples(aim);
    double[] ours = Arrays.copyOf(own.samples(aim), theirs.length);
    MeanWithInterval percent = MeanWithInterval.gainPercent(ours, theirs);
    MeanWithInterval gain =
        Double.isFinite(percent.mean()) ? percent : MeanWithInterval.difference(ours, theirs);
    return gain.times(aim.direction()).isClearlyNegative()
        ? Optional.of(
            new Winner(
                rival.plan().kind(),
                MeanWithInterval.of(theirs).mean(),
                MeanWithInterval.of(ours).mean(),
                inATrial))
        : Optional.empty();
  }

  private Optional<MeasuredRun> finishedRun(PolicyKind kind) {
    return finished.stream().filter(run -> run.plan().kind() == kind).findFirst();
  }

  private MeasuredRun ownTrial() {
    ownTrial = ownTrial != null ? ownTrial : trial(plan);
    return ownTrial;
  }

  private MeasuredRun trial(Plan tried) {
    try (var engine = new InProcessEngine(new Metrics(Role.LAUNCHER), stopRequested)) {
      return new MeasuredRun(
          tried,
          engine.run(tried.trial(aim.needsTruth(), replications), Engine.Observer.NONE),
          true);
    }
  }
}
