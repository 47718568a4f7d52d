package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Firmware;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.plan.Ladder;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.List;

/** Solves for what a controller needs beyond a run's plan. */
public final class FirmwarePlanner {
  private FirmwarePlanner() {}

  public static Firmware plan(Plan plan) {
    Scenario scenario = plan.scenario();
    scenario
        .origin()
        .withLocation(
            () -> {
              new Capabilities(plan.kind()).require(Trait.FIRMWARE);
              return plan;
            });
    if (scenario.hasVariables()) {
      throw new InputException(
          "--export",
          "a .h file's controller knows no variables, and this scenario has some. Export the table"
              + " as .json or .csv.");
    }
    if (scenario.isFleet()) {
      throw new InputException(
          "--export",
          "a .h file holds the controller of one sensor, and this scenario has "
              + Text.count(scenario.roster().sensors())
              + ". Export the fleet as .json or .csv, or solve a scenario of one sensor.");
    }
    SensorModel given = plan.models().get(0);
    SensorModel model = given.sensor().queryCost() > 0 ? given : given.counted();
    boolean replans = plan.decision() instanceof Decision.Pusher && !plan.rules().isHard();
    return new Firmware(
        replans ? new Planner(scenario.hardOverTheRun()).plan(plan.kind()) : plan,
        paces(plan) ? Ladder.schedule(List.of(model)) : null,
        model.sensor().queryCost());
  }

  /**
   * Within its window, firmware paces the optimum even where a run under a mean budget need not.
   */
  private static boolean paces(Plan plan) {
    return plan.decision() instanceof Decision.Index
        || (plan.kind() == PolicyKind.EFFECT_AWARE
            && !plan.decision().tables().get(0).isTimer()
            && !plan.rules().isHard());
  }
}
