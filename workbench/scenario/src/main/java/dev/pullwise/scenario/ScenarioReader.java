package dev.pullwise.scenario;

import dev.pullwise.files.Durations;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.Budget;
import dev.pullwise.model.Limits;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.internal.variables.Variables;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.ForcedPulls;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.ChannelKeys;
import dev.pullwise.scenario.keys.FleetKeys;
import dev.pullwise.scenario.keys.GoeKeys;
import dev.pullwise.scenario.keys.RunKeys;
import dev.pullwise.scenario.named.NamedFiles;
import dev.pullwise.scenario.yaml.Setting;
import java.time.Duration;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Turns settings into a {@link Scenario}, key by key, in the order that they are written back. */
final class ScenarioReader {
  private final Origin origin;
  private final NamedFiles files;

  ScenarioReader(Origin origin, NamedFiles files) {
    this.origin = origin;
    this.files = files;
  }

  Scenario read() {
    int slots = origin.read(RunKeys.SLOTS);
    int replications = origin.read(RunKeys.REPLICATIONS);
    long seed = origin.read(RunKeys.SEED);
    Duration slotDuration =
        Durations.parse(origin.read(RunKeys.SLOT_DURATION)).orElse(Duration.ZERO);
    int warmUp = origin.readIfSet(RunKeys.WARM_UP).orElse(0);
    if (warmUp >= slots) {
      throw origin
          .get(RunKeys.WARM_UP)
          .error(
              "it counts among the "
                  + Text.count(slots, "slot")
                  + ", and leaves none to score. Lower it, or raise slots.");
    }
    boolean listed = origin.find(FleetKeys.SENSORS).isPresent();
    List<Origin> origins =
        listed
            ? SharedLinks.spread(origin.listed()).stream().map(origin::sensor).toList()
            : List.of(origin);
    var measuresReader = new MeasuresReader(origin);
    boolean truth =
        measuresReader.needsTruth() || origins.stream().anyMatch(each -> each.isSet("truth"));
    Map<Variables, StateSpace> states = new HashMap<>();
    List<SensorEntry> entries =
        origins.stream()
            .map(
                each ->
                    each.withLocation(
                        () -> new SensorReader(each, files, states).read(listed, truth, slots)))
            .toList();
    List<Sensor> sensors = entries.stream().map(SensorEntry::sensor).toList();
    Roster roster = Sensor.rosterOf(sensors);
    checkNames(entries, roster);
    checkOwnLinks(entries, roster);
    checkSize(entries, new FleetLinks(seed, 0, replications, roster), slots);
    SpendingRules budget = budget(sensors, roster, slots);
    Measure.Needs needs =
        !truth
            ? Measure.Needs.NOTHING
            : sensors.stream().anyMatch(sensor -> sensor.truth().alarm() != null)
                ? Measure.Needs.ALARM
                : Measure.Needs.TRUTH;
    entries =
        withDefaultMaxAge(SharedLinks.split(entries, roster), budget, measuresReader.aimsAtGoe());
    List<NamedMeasure> measures = measuresReader.all(needs, entries);
    Scenario.Choice policy =
        new PolicyReader(origin, files, entries).read(measuresReader, measures);
    origin.readTheRest();
    var scenario =
        new Scenario(
            slots,
            replications,
            seed,
            slotDuration,
            warmUp,
            entries,
            listed,
            roster,
            budget,
            measures,
            policy,
            origin);
    if (scenario.estimates() && (long) replications * roster.sensors() > Limits.ESTIMATED_LINKS) {
      throw origin
          .get(RunKeys.REPLICATIONS)
          .error(
              "with truth.estimate, replications times sensors is limited to "
                  + Text.count(Limits.ESTIMATED_LINKS)
                  + ". Lower it, or set truth.estimate to false.");
    }
    return scenario;
  }

  /**
   * Where a sensor has no max_age, the paper's stands only under GoE and if the budget affords it.
   * A link that never delivers, or a budget that affords none, leaves nothing to find.
   */
  private List<SensorEntry> withDefaultMaxAge(
      List<SensorEntry> entries, SpendingRules budget, boolean aimsAtGoe) {
    Predicate<SensorEntry> open = entry -> entry.origin().find(GoeKeys.MAX_AGE).isEmpty();
    if (entries.stream().noneMatch(open)
        || entries.stream().anyMatch(entry -> entry.sensor().pullLoss() == 1)) {
      return entries;
    }
    var forced =
        new ForcedPulls(
            entries.stream()
                .map(
                    entry ->
                        entry
                            .sensor()
                            .withMaxAge(
                                entry.autoMaxAge()
                                    ? Limits.AUTO_MAX_AGE
                                    : entry.sensor().goe().maxAge()))
                .toList(),
            budget);
    boolean keepsThePapers = aimsAtGoe && forced.fit(1);
    return keepsThePapers || !forced.fit(Limits.AUTO_MAX_AGE)
        ? entries
        : entries.stream().map(entry -> open.test(entry) ? entry.withAutoMaxAge() : entry).toList();
  }

  private SpendingRules budget(List<Sensor> sensors, Roster roster, int slots) {
    Setting cost = origin.get(BudgetKeys.QUERY_COST);
    boolean isFormula =
        VariablesReader.isFormula(
            cost, sensors.stream().anyMatch(sensor -> sensor.states().hasVariables()));
    origin.fill(
        BudgetKeys.QUERY_COST,
        isFormula ? cost.formula("") : BudgetKeys.QUERY_COST.parser().apply(cost));
    double perSlot = origin.read(BudgetKeys.PER_SLOT);
    boolean hard = origin.read(BudgetKeys.ENFORCE) == BudgetKeys.Enforce.HARD;
    Optional<Integer> window = origin.readIfSet(BudgetKeys.WINDOW);
    if (window.isPresent()) {
      origin.fill(BudgetKeys.ENFORCE, BudgetKeys.Enforce.HARD);
      if (!hard && origin.find(BudgetKeys.ENFORCE).isPresent()) {
        origin.note(
            "budget.enforce is average, but budget.window makes the budget hard in each window."
                + " Remove one of the two.");
      }
    }
    int cap =
        origin
            .readIfSet(BudgetKeys.CAP)
            .filter(queries -> queries < roster.links())
            .orElse(SpendingRules.NO_CAP);
    var rules =
        new SpendingRules(
            sensors.stream().map(Sensor::queryCost).toList(),
            perSlot,
            Math.min(slots, window.orElse(hard ? slots : SpendingRules.NO_WINDOW)),
            cap);
    double maxCost = Collections.max(rules.costs());
    if (window.isPresent()
        && perSlot > 0
        && new Budget(maxCost, perSlot).queriesOver(window.get()) == 0) {
      throw origin
          .get(BudgetKeys.WINDOW)
          .error(
              "the budget of so few slots buys no query at a cost of "
                  + Text.rounded(maxCost, 6)
                  + ". Write "
                  + Text.rounded(Math.ceil(maxCost / perSlot - 1e-9), 15)
                  + " or more.");
    }
    return rules;
  }

  private static void checkNames(List<SensorEntry> entries, Roster roster) {
    Map<String, Origin> taken = new HashMap<>();
    for (int group = 0; entries.size() > 1 && group < entries.size(); group++) {
      Roster.Group copies = roster.groups().get(group);
      Origin own = entries.get(group).origin();
      Stream.concat(
              Stream.of(copies.name()), IntStream.range(0, copies.count()).mapToObj(copies::nameOf))
          .distinct()
          .forEach(
              name -> {
                Origin earlier = taken.put(name, own);
                if (earlier != null) {
                  throw new InputException(
                      own.get(FleetKeys.NAME).value().place(),
                      "the name "
                          + Text.quote(name)
                          + " is repeated; it is also at "
                          + earlier.get(FleetKeys.NAME).value().place()
                          + ". Give each sensor its own, or use count for copies.");
                }
              });
    }
  }

  private static void checkOwnLinks(List<SensorEntry> entries, Roster roster) {
    if (roster.sharesLinks()
        && entries.stream().anyMatch(entry -> entry.sensor().states().hasVariables())) {
      SensorEntry sharing =
          entries.stream()
              .filter(each -> !each.sensor().link().isEmpty())
              .findFirst()
              .orElseThrow();
      throw sharing
          .origin()
          .get(FleetKeys.LINK)
          .error(
              "a scenario with variables can't have shared links, since each sensor has variables"
                  + " of its own. Remove link, or the variables.");
    }
  }

  private static void checkSize(List<SensorEntry> entries, FleetLinks links, int slots) {
    long inFlight = 0;
    for (SensorEntry entry : entries) {
      inFlight +=
          (long) links.replications()
              * entry.sensor().count()
              * Math.min(slots, entry.sensor().delay().maxSlots());
      if (inFlight > Limits.UPDATES_IN_FLIGHT) {
        throw entry
            .origin()
            .get(ChannelKeys.DELAY)
            .error(
                "replications times sensors times the longest delay is limited to "
                    + Text.count(Limits.UPDATES_IN_FLIGHT)
                    + ". Lower one of them.");
      }
    }
  }
}
