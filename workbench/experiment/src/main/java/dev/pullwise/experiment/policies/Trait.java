package dev.pullwise.experiment.policies;

import dev.pullwise.model.estimate.LinkModels;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.PolicyKeys;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** What a scenario may have, or a command may ask for, that not every policy supports. */
public enum Trait {
  ONE_SENSOR("One sensor", "lone sensor", scenario -> !scenario.isFleet()),
  FLEET("Fleet", "fleet", Scenario::isFleet),
  SHARED_LINK("Shared link", "shared link", scenario -> scenario.roster().sharesLinks()),
  CAP("Cap", "cap", scenario -> scenario.budget().isCapped()),
  REPLAYED_SOURCE("Replayed source", "replayed source", Scenario::replays),
  REPLAYED_LOSS(
      "Replayed loss",
      "replayed loss",
      anySensor(
          sensor ->
              sensor.loss() instanceof Loss.Replayed log && log.mean() > 0 && log.mean() < 1)),
  BURSTS(
      "Bursts",
      "bursty loss",
      anySensor(
          sensor ->
              sensor.loss() instanceof Loss.GilbertElliott chain && LinkModels.of(chain).bursty())),
  DELAY("Delay", "delay", anySensor(sensor -> sensor.delay().maxSlots() > 0)),
  VARIABLES("Variables", "variables", Scenario::hasVariables),
  VARIABLES_BEHIND_WAITS(
      "Variables behind bursts or delay",
      "variables behind bursts or delay",
      scenario ->
          scenario.hasVariables()
              && scenario.sensors().stream()
                  .anyMatch(
                      sensor ->
                          sensor.delay().maxSlots() > 0
                              || !(sensor.loss() instanceof Loss.Independent))),
  OTHER_AIM(
      "Other aims",
      "aim",
      scenario -> !(scenario.policy().aim() instanceof Measure known && known.isAim())),
  SOLVE("`solve`", "solution", scenario -> false),
  POLL("`poll`", "poller", scenario -> false),
  FIRMWARE("Firmware", ".h export", scenario -> false);

  /** Of its column in the manual. */
  final String heading;

  final String noun;

  @SuppressWarnings("ImmutableEnumChecker")
  private final Predicate<Scenario> present;

  Trait(String heading, String noun, Predicate<Scenario> present) {
    this.heading = heading;
    this.noun = noun;
    this.present = present;
  }

  static Stream<Trait> of(Scenario scenario) {
    return Stream.of(values()).filter(trait -> trait.present.test(scenario));
  }

  /** The key whose place a refusal names. */
  String key() {
    return (this == CAP ? BudgetKeys.CAP : PolicyKeys.KIND).name();
  }

  private static Predicate<Scenario> anySensor(Predicate<Sensor> has) {
    return scenario -> scenario.sensors().stream().anyMatch(has);
  }
}
