package dev.pullwise.scenario;

import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.keys.PolicyKind;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One experiment's settings, read and checked.
 *
 * @param slotDuration zero for virtual time
 * @param listsSensors whether the file has {@code sensors}, even just one
 * @param needs how much is measured
 */
public record Scenario(
    int slots,
    int replications,
    long seed,
    Duration slotDuration,
    int warmUp,
    List<SensorEntry> entries,
    boolean listsSensors,
    Roster roster,
    SpendingRules budget,
    Measure.Needs needs,
    Choice policy,
    Origin origin) {
  /** The {@code policy} section. It serves every kind, since a comparison runs several. */
  public record Choice(
      PolicyKind kind,
      Measure aim,
      @Nullable Double rate,
      List<WaitTable> tables,
      double eta,
      double discount,
      boolean startsFromScenario,
      @Nullable String index) {}

  public List<Sensor> sensors() {
    return entries.stream().map(SensorEntry::sensor).toList();
  }

  public boolean isFleet() {
    return roster.sensors() > 1;
  }

  public List<Measure> measures() {
    return Measure.given(needs);
  }

  /** Whether the budget starts afresh during the run. */
  public boolean hasWindows() {
    return budget.isHard() && budget.windowSlots() < slots;
  }

  /** The query rate that each sensor would get if all were asked alike. */
  public double evenRate() {
    return budget.evenRate(roster);
  }

  public boolean measuresTruth() {
    return needs != Measure.Needs.NOTHING;
  }

  /** Whether any sensor plays a recording in place of its transitions. */
  public boolean replays() {
    return entries.stream().anyMatch(entry -> entry.replay() != null);
  }

  /** One replication of the same sensors and policy, as they are polled for real. */
  public Scenario polled(List<SensorEntry> live, Duration slot, SpendingRules rules) {
    return new Scenario(
        2 * rules.windowSlots(),
        1,
        seed,
        slot,
        0,
        live,
        listsSensors,
        roster,
        rules,
        needs,
        policy,
        origin);
  }

  /** The hour of day in each slot, from the first replay that tells it. */
  public @Nullable Recording hours() {
    return entries.stream()
        .map(entry -> entry.recorded() == null ? null : entry.recorded().hours())
        .filter(Objects::nonNull)
        .findFirst()
        .orElse(null);
  }

  /** The policies that {@code compare} runs unless it is told which. */
  public List<PolicyKind> comparable() {
    return Stream.of(PolicyKind.values())
        .filter(
            kind ->
                kind == policy.kind()
                    || switch (kind.listed(isFleet())) {
                      case BY_DEFAULT -> true;
                      case IF_GIVEN ->
                          kind.keys().stream()
                              .anyMatch(
                                  key ->
                                      !PolicyKind.PERIODIC.keys().contains(key)
                                          && origin.isSet(key));
                      case IF_NAMED, NEVER -> false;
                    })
        .toList();
  }
}
