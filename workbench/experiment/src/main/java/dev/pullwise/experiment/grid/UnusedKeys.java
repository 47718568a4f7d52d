package dev.pullwise.experiment.grid;

import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.PolicyKeys;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.scenario.keys.PollKeys;
import dev.pullwise.scenario.keys.RunKeys;
import dev.pullwise.scenario.keys.SourceKeys;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** Finds keys that are set or varied, and change nothing. */
public final class UnusedKeys {
  /** A stored scenario has these filled in, whatever its policy. */
  private static final List<String> ALWAYS_FILLED =
      List.of(PolicyKeys.ETA.name(), PolicyKeys.DISCOUNT.name());

  private static final List<String> NEVER_RUN =
      List.of(
          SourceKeys.EDGES.name(),
          SourceKeys.UNIT.name(),
          SourceKeys.ZONE.name(),
          RunKeys.LOG_SLOT.name(),
          RunKeys.LOG_TIMES.name(),
          RunKeys.COMPARE.name(),
          PollKeys.DEVICE.name(),
          PollKeys.HOME_ASSISTANT.name(),
          PollKeys.MQTT.name(),
          BudgetKeys.QUOTA.name());

  private UnusedKeys() {}

  /** Those that were meant for another kind of policy than the scenario's, or for {@code poll}. */
  public static List<String> set(Scenario scenario) {
    PolicyKind policy = scenario.policy().kind();
    return Stream.concat(
            ownKeys()
                .filter(
                    key ->
                        !policy.keys().contains(key)
                            && !ALWAYS_FILLED.contains(key)
                            && !startsTheEstimate(key, scenario)
                            && scenario.listedToCompare().stream()
                                .noneMatch(listed -> listed.keys().contains(key))
                            && scenario.origin().isSet(key))
                .map(key -> key + " is set, but policy.kind is " + policy + ", which ignores it."),
            scenario.origin().find(BudgetKeys.QUOTA).stream()
                .map(
                    quota ->
                        quota.key()
                            + " is set, but only pullwise poll keeps it. Here the budget is"
                            + " budget.per_slot."))
        .toList();
  }

  /** Whether a key can change a result of this scenario under these policies. */
  static boolean matters(String varied, Scenario scenario, List<PolicyKind> policies) {
    Predicate<String> is = key -> ("." + varied + ".").contains("." + key + ".");
    boolean solves =
        policies.stream().anyMatch(policy -> !policy.isBaseline() && policy != PolicyKind.TABLE)
            || scenario.entries().stream().anyMatch(SensorEntry::autoMaxAge);
    if (ownKeys().anyMatch(is) && !startsTheEstimate(varied, scenario)) {
      return policies.stream().flatMap(policy -> policy.keys().stream()).anyMatch(is);
    }
    if (is.test(PolicyKeys.MAXIMIZE.name()) || is.test(PolicyKeys.MINIMIZE.name())) {
      return solves;
    }
    if (is.test(SourceKeys.DRIFT.name())) {
      return policies.contains(PolicyKind.ADAPTIVE)
          || (solves && scenario.policy().aim() == Measure.ERROR);
    }
    return is.test(SourceKeys.READINGS.name())
        ? scenario.measuresTruth()
        : NEVER_RUN.stream().noneMatch(is);
  }

  private static boolean startsTheEstimate(String key, Scenario scenario) {
    return key.equals(PolicyKeys.PRIOR.name()) && scenario.estimates();
  }

  private static Stream<String> ownKeys() {
    return Stream.of(PolicyKind.values()).flatMap(kind -> kind.keys().stream()).distinct();
  }
}
