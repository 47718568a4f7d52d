package dev.pullwise.experiment.advice;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.experiment.store.FinishedPoint;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.scenario.keys.RunKeys;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.BiConsumer;
import java.util.function.DoubleFunction;
import java.util.function.Supplier;

/**
 * A fitted scenario under each {@link Choice}, at its own budget or at any other. It runs in
 * virtual time.
 */
public final class Study {
  private static final double DAY_SECONDS = 86_400;

  /** One choice for each policy that a scenario can name. The first leads. */
  private static final List<Choice> SAVED =
      List.of(Choice.POLL, Choice.SEND_ON_CHANGE, Choice.TIMER, Choice.TIMER_WITH_RETRY);

  private final ScenarioFile file;
  private final DoubleFunction<List<Assignment>> fittedAt;
  private final BiConsumer<LiveState, Runnable> watcher;
  private final Trials trials = new Trials();
  private final Scenario scenario;
  private final Experiment experiment;
  private final AtBudget own;

  /**
   * Plans the scenario's own budget.
   *
   * @param fittedAt what a fit for another query rate would set otherwise, beside the budget
   * @param watcher is to run the work that it is given
   */
  public Study(
      Path fitted,
      DoubleFunction<List<Assignment>> fittedAt,
      BiConsumer<LiveState, Runnable> watcher) {
    this.fittedAt = fittedAt;
    this.watcher = watcher;
    file = ScenarioFile.open(fitted);
    scenario = file.read(List.of());
    experiment =
        new Experiment(
            Experiment.Kind.SWEEP,
            List.of(
                new GridPoint(
                    file,
                    virtualTime(),
                    List.of(budgetOf(scenario.budget().perSlot())),
                    SAVED.stream().map(this::kindOf).toList())));
    own = new AtBudget(this, experiment.planner(0), trials, true);
  }

  public Scenario scenario() {
    return scenario;
  }

  public AtBudget own() {
    return own;
  }

  /** The same as a study of a fit for this rate on each link would find at its own budget. */
  AtBudget at(double rate) {
    return at(rate, scenario.replications());
  }

  /** The same with so many replications. Any thread may call it. */
  AtBudget at(double rate, int replications) {
    List<Assignment> keys = new ArrayList<>(fittedAt.apply(rate));
    keys.add(Assignment.parse(RunKeys.REPLICATIONS.name() + "=" + replications));
    keys.addAll(virtualTime());
    keys.add(budgetOf(rate * scenario.budget().costOfAll(scenario.roster())));
    return new AtBudget(this, new Planner(read(keys)), trials, false);
  }

  private synchronized Scenario read(List<Assignment> keys) {
    return file.read(keys);
  }

  /** Does work of about so many runs, while the watcher shows its progress. */
  <T> T withProgress(int runs, Supplier<T> work) {
    var done = new AtomicReference<T>();
    watcher.accept(trials.expect(runs), () -> done.set(work.get()));
    return requireNonNull(done.get());
  }

  /** Stores the runs at the scenario's own budget, as a sweep would. */
  public RunFolder save(Path out) {
    return FinishedPoint.save(
        experiment,
        out,
        SAVED.stream().map(own::run).toList(),
        SAVED.stream().map(own::chart).toList());
  }

  /** The policy that a choice runs, or is a form of. */
  public PolicyKind kindOf(Choice choice) {
    return switch (choice) {
      case TIMER -> PolicyKind.PERIODIC;
      case TIMER_WITH_RETRY -> PolicyKind.PERIODIC_RETRY;
      case SEND_ON_CHANGE, DEVICE_SETTINGS -> PolicyKind.ON_CHANGE;
      case POLL, POLL_AND_ESTIMATE ->
          scenario.policy().aim() == Measure.ERROR ? PolicyKind.ADAPTIVE : PolicyKind.EFFECT_AWARE;
    };
  }

  /** What a choice is judged by. */
  public NamedMeasure measureOf(Choice choice) {
    return choice == Choice.POLL_AND_ESTIMATE && scoresTheEstimate()
        ? Measures.ESTIMATE_ERROR
        : scenario.policy().aim();
  }

  /** At the scenario's own budget. */
  Plan planOf(Choice choice) {
    return experiment.planner(0).plan(kindOf(choice));
  }

  /** The estimate is scored by its error alone. Under any other aim it changes nothing. */
  public boolean scoresTheEstimate() {
    return scenario.policy().aim() == Measure.ERROR && scenario.estimates();
  }

  /** The messages that the budget buys, over all links. */
  public double allowedPerSlot() {
    return scenario.evenRate() * scenario.roster().links();
  }

  /** NaN for a log without times. */
  public double slotsPerDay() {
    return scenario.slotLength().isZero()
        ? Double.NaN
        : DAY_SECONDS * 1e9 / scenario.slotLength().toNanos();
  }

  private static Assignment budgetOf(double perSlot) {
    return Assignment.parse(BudgetKeys.PER_SLOT.name() + "=" + Text.rounded(perSlot, 12));
  }

  /** Advice must not depend on whether this machine keeps time. */
  private List<Assignment> virtualTime() {
    return scenario.slotDuration().isZero()
        ? List.of()
        : List.of(Assignment.parse(RunKeys.SLOT_DURATION.name() + "=virtual"));
  }
}
