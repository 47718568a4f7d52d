package dev.pullwise.experiment.plan;

import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.schedule.Listening;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.wait.WaitTable;
import java.util.List;
import java.util.Map;

/**
 * What will run. The planner decides it once, and the engines, {@code solve}, the exports, {@code
 * poll} and the sentences all read it.
 */
public sealed interface Decision {
  /** What the actuation agent runs. */
  Schedule schedule();

  /**
   * What a person is shown and an export holds: a table or a timer for each group of sensors, or
   * nothing.
   */
  default List<WaitTable> tables() {
    return List.of();
  }

  /** Fixed tables, of which some may be timers. */
  record Tables(Schedule schedule, List<WaitTable> tables) implements Decision {}

  /**
   * An index against a price that moves with what is left of the budget.
   *
   * @param tables those that it starts from, at the budget's own rate
   */
  record Index(Schedule schedule, List<WaitTable> tables) implements Decision {}

  /** Asks every sensor evenly, at this rate each. */
  record Timer(Schedule schedule, List<WaitTable> tables, double rate) implements Decision {}

  /** A rule of thumb, which is not solved for the scenario. */
  record Rule(Schedule schedule) implements Decision {}

  /**
   * The sensors send by themselves, and the actuation agent listens.
   *
   * @param orders what each group of sensors runs
   * @param settled for each, the fixed rule that spends its share on the model or the fitted log
   */
  record Pusher(List<PushOrders> orders, List<PushRule> settled) implements Decision {
    @Override
    public Schedule schedule() {
      return new Listening(orders.get(0).rule().acknowledged());
    }
  }

  /**
   * A rule with a few settings, which are worked out for the scenario.
   *
   * @param inWords what it does, to follow the policy's name
   * @param settings for each group of sensors, by the names that {@code solve} prints and exports
   */
  record Tuned(Schedule schedule, String inWords, List<Map<String, Number>> settings)
      implements Decision {}

  /** Learns as it polls. */
  record Learner(AdaptiveSchedule schedule) implements Decision {}
}
