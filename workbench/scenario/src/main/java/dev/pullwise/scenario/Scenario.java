package dev.pullwise.scenario;

import dev.pullwise.model.Signal;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.estimator.History;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.keys.PolicyKeys;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.scenario.keys.RunKeys;
import dev.pullwise.scenario.keys.TruthKeys;
import dev.pullwise.scenario.named.Recorded;
import dev.pullwise.scenario.yaml.Setting;
import java.time.Duration;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * One experiment's settings, read and checked.
 *
 * @param slotDuration zero for virtual time
 * @param listsSensors whether the file has {@code sensors}, even just one
 * @param measures all that a run reports, in the order of their columns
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
    List<NamedMeasure> measures,
    Choice policy,
    Origin origin) {
  /** The {@code policy} section. It serves every kind, since a comparison runs several. */
  public record Choice(
      PolicyKind kind,
      NamedMeasure aim,
      @Nullable Double rate,
      List<WaitTable> tables,
      double eta,
      double discount,
      boolean startsFromScenario,
      @Nullable String index,
      OnChangeKeys onChange) {}

  /** What the scenario fixes of {@code on-change}. Null leaves a setting to be chosen. */
  public record OnChangeKeys(
      @Nullable Double delta,
      @Nullable Integer minGap,
      @Nullable Integer maxGap,
      boolean acknowledged) {}

  public List<Sensor> sensors() {
    return entries.stream().map(SensorEntry::sensor).toList();
  }

  public boolean isFleet() {
    return roster.sensors() > 1;
  }

  /** Whether the budget starts afresh during the run. */
  public boolean hasWindows() {
    return budget.isHard() && budget.windowSlots() < slots;
  }

  /** The query rate that each sensor would get if all were asked alike. */
  public double evenRate() {
    return budget.evenRate(roster);
  }

  /** Whether any sensor has variables. */
  public boolean hasVariables() {
    return StateSpace.anyIn(states());
  }

  /** Those of each group's variables. */
  public List<StateSpace> states() {
    return entries.stream().map(entry -> entry.sensor().states()).toList();
  }

  /** The names of all sensors' variables, each once. */
  public List<String> variableNames() {
    return states().stream()
        .flatMap(space -> space.variables().names().stream())
        .distinct()
        .toList();
  }

  /** Whether what a query costs changes from slot to slot. */
  public boolean costsVary() {
    return states().stream().anyMatch(StateSpace::costsVary);
  }

  /** Whether every query costs the same, so that a budget buys a known number of them. */
  public boolean costsAreAlike() {
    return !costsVary() && budget.costs().stream().distinct().count() == 1;
  }

  public boolean measuresTruth() {
    return measures.stream().anyMatch(NamedMeasure::needsTruth);
  }

  /** Whether any sensor plays a recording in place of its transitions. */
  public boolean replays() {
    return entries.stream().anyMatch(entry -> entry.replay() != null);
  }

  /** The same with its budget made hard over the run. */
  public Scenario hardOverTheRun() {
    return new Scenario(
        slots,
        replications,
        seed,
        slotDuration,
        warmUp,
        entries,
        listsSensors,
        roster,
        budget.hardOver(slots),
        measures,
        policy,
        origin);
  }

  /** One replication of some of the sensors under the same policy, as they are polled for real. */
  public Scenario polled(
      List<Integer> groups, List<SensorEntry> live, Duration slot, SpendingRules rules) {
    List<WaitTable> tables =
        policy.tables().isEmpty() ? List.of() : groups.stream().map(policy.tables()::get).toList();
    var choice =
        new Choice(
            policy.kind(),
            policy.aim(),
            policy.rate(),
            tables,
            policy.eta(),
            policy.discount(),
            policy.startsFromScenario(),
            policy.index(),
            policy.onChange());
    return new Scenario(
        2 * rules.windowSlots(),
        1,
        seed,
        slot,
        0,
        live,
        listsSensors,
        Sensor.rosterOf(live.stream().map(SensorEntry::sensor).toList()),
        rules,
        measures.stream().filter(Measures.BUILT_IN::contains).toList(),
        choice,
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

  /**
   * The {@code compare} key, led by a policy that the command line has set. Empty without that key.
   */
  public List<PolicyKind> listedToCompare() {
    boolean setByHand =
        origin
            .find(PolicyKeys.KIND)
            .filter(kind -> kind.value().place().startsWith("--"))
            .isPresent();
    return origin
        .find(RunKeys.COMPARE)
        .map(RunKeys.COMPARE.parser())
        .map(
            listed ->
                Stream.concat(Stream.of(policy.kind()).filter(own -> setByHand), listed.stream())
                    .distinct()
                    .toList())
        .orElse(List.of());
  }

  /**
   * The time that a slot stands for: in the log that was fitted, or else by the wall clock. Zero if
   * unknown.
   */
  public Duration slotLength() {
    return origin.find(RunKeys.LOG_SLOT).map(slot -> slot.duration("")).orElse(slotDuration);
  }

  /** The policies that {@code compare} runs unless it is told which. */
  public List<PolicyKind> comparable() {
    if (!listedToCompare().isEmpty()) {
      return listedToCompare();
    }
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
                      case IF_NAMED -> false;
                    })
        .toList();
  }

  /** Whether the run keeps an estimate between updates. */
  public boolean estimates() {
    return measures.stream().anyMatch(NamedMeasure::needsEstimate);
  }

  static boolean asksForEstimate(List<SensorEntry> entries) {
    return entries.stream()
        .anyMatch(
            entry -> entry.origin().find(TruthKeys.ESTIMATE).map(Setting::flag).orElse(false));
  }

  /** The part of the day in each slot, for an estimate. */
  public byte[] times() {
    return timesOf(hours());
  }

  private static byte[] timesOf(@Nullable Recording hours) {
    return History.timesOf(hours == null ? new byte[0] : hours.bytes());
  }

  /** What an estimate knows beforehand, if each sensor is asked at this rate. */
  public History history(double rate) {
    return History.atRate(
        rate,
        entries.stream()
            .map(
                entry -> {
                  Recorded history = entry.history();
                  Signal signal = entry.sensor().truth().signal();
                  return history == null || !policy.startsFromScenario()
                      ? History.Past.nothing(signal)
                      : new History.Past(
                          history.replay().readings(), timesOf(history.hours()), signal);
                })
            .toList());
  }

  /** Null unless the scenario replays a log that had dates. */
  public @Nullable Dates dates() {
    return origin
        .find(RunKeys.LOG_TIMES)
        .filter(unused -> replays() && !slotLength().isZero())
        .map(RunKeys.LOG_TIMES.parser())
        .map(
            times ->
                new Dates(
                    slotLength().toNanos() / 1e9,
                    times.stream()
                        .map(
                            pair ->
                                List.of(
                                    Long.valueOf("" + pair.get(0)),
                                    LocalDateTime.parse("" + pair.get(1))
                                        .toEpochSecond(ZoneOffset.UTC)))
                        .toList()))
        .orElse(null);
  }

  /** Whether any sensor has a weight other than 1. */
  public boolean isWeighted() {
    return entries.stream().anyMatch(entry -> entry.sensor().weight() != 1);
  }

  /**
   * The unit of the fleet's error. Empty if weights, an error formula or unlike units leave it
   * none.
   */
  public String errorUnit() {
    List<String> units =
        entries.stream()
            .map(
                entry ->
                    entry.sensor().weight() == 1 && entry.sensor().truth().error() == null
                        ? entry.unit()
                        : "")
            .distinct()
            .toList();
    return units.size() == 1 ? units.get(0) : "";
  }
}
