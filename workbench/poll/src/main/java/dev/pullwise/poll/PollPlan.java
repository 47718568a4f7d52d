package dev.pullwise.poll;

import static java.util.stream.Collectors.groupingBy;
import static java.util.stream.Collectors.toList;
import static java.util.stream.Collectors.toMap;

import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.internal.variables.FormulaMeasure;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.poll.mqtt.Broker;
import dev.pullwise.poll.mqtt.Entity;
import dev.pullwise.poll.quota.Quota;
import dev.pullwise.poll.setup.DeviceReader;
import dev.pullwise.poll.setup.HomeAssistantKeys;
import dev.pullwise.poll.setup.MqttKeys;
import dev.pullwise.poll.store.Tokens;
import dev.pullwise.scenario.Origin;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.Key;
import dev.pullwise.scenario.keys.PolicyKeys;
import dev.pullwise.scenario.keys.PollKeys;
import dev.pullwise.scenario.keys.SourceKeys;
import dev.pullwise.sensing.device.Device;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.ToDoubleFunction;
import java.util.function.ToIntFunction;
import org.jspecify.annotations.Nullable;

/** A scenario made ready to poll with: its devices, its quotas, and who gets how much of each. */
public final class PollPlan {
  private static final int MOST_SENSORS = 1000;

  final List<Device> devices;
  final List<Quota> quotas;
  final List<Entity> entities;
  final Map<String, String> fingerprints;
  final List<Pool> pools = new ArrayList<>();
  private final List<String> warnings = new ArrayList<>();
  private final @Nullable Broker broker;

  /** Takes any devices in the place of the scenario's own. */
  PollPlan(Scenario given, List<Device> devices, boolean modelled, @Nullable Broker broker) {
    this.devices = devices;
    this.broker = broker;
    fingerprints =
        given.entries().stream().collect(toMap(DeviceReader::nameOf, DeviceReader::fingerprintOf));
    entities = given.entries().stream().map(HomeAssistantKeys::read).toList();
    if (given.roster().sensors() > MOST_SENSORS) {
      throw new ModelException(
          "sensors",
          "poll is limited to "
              + Text.count(MOST_SENSORS, "sensor")
              + ". Split them between several pollers.");
    }
    List<String> names = given.entries().stream().map(DeviceReader::nameOf).toList();
    quotas =
        given
            .origin()
            .find(BudgetKeys.QUOTA)
            .map(list -> Quota.read(list, names))
            .orElseGet(() -> List.of(quotaOfBudget(given, devices.size())));
    Map<List<Quota>, List<Device>> covered =
        devices.stream()
            .collect(
                groupingBy(
                    device -> quotas.stream().filter(quota -> quota.covers(device)).toList(),
                    LinkedHashMap::new,
                    toList()));
    List<Device> uncovered = covered.getOrDefault(List.of(), List.of());
    if (!uncovered.isEmpty()) {
      throw new ModelException(
          "budget.quota",
          "no quota covers the sensor "
              + Text.quote(uncovered.get(0).sensors().get(0))
              + ", so poll doesn't know how often it may ask. Add a quota that lists it, or one"
              + " without sensors.");
    }
    Map<List<Quota>, Double> rates = evenRates(covered);
    covered.forEach(
        (own, together) -> {
          Map<Quota, Double> shares = new LinkedHashMap<>();
          own.forEach(
              quota -> shares.put(quota, rates.getOrDefault(own, 0.0) / taken(quota, rates)));
          pools.add(Pool.of(given, together, shares, modelled, warnings));
        });
  }

  public static PollPlan read(
      Path path, List<Assignment> overrides, Map<String, String> environment, Path out) {
    ScenarioFile file = ScenarioFile.open(path);
    Origin origin = file.origin(overrides);
    boolean modelled =
        origin.isSetAnywhere(SourceKeys.TRANSITIONS) || origin.isSetAnywhere(SourceKeys.DRIFT);
    List<Assignment> settings = new ArrayList<>(overrides);
    BiConsumer<Key<?>, String> unlessSet =
        (key, value) ->
            settings.addAll(
                origin.find(key).isPresent()
                    ? List.of()
                    : List.of(Assignment.parse(key.name() + "=" + value)));
    unlessSet.accept(PolicyKeys.KIND, "adaptive");
    unlessSet.accept(PolicyKeys.PRIOR, modelled ? "scenario" : "none");
    if (origin.find(PolicyKeys.MAXIMIZE).isEmpty()) {
      unlessSet.accept(PolicyKeys.MINIMIZE, "error");
    }
    Scenario given = file.read(settings);
    refuseOwnModel(given);
    return origin.withLocation(
        () ->
            new PollPlan(
                given,
                DeviceReader.read(path, given, environment, new Tokens(out)),
                modelled,
                origin
                    .find(PollKeys.MQTT)
                    .map(mqtt -> MqttKeys.read(mqtt, path, environment))
                    .orElse(null)));
  }

  public List<String> warnings() {
    return warnings.stream().distinct().toList();
  }

  public Optional<Broker> broker() {
    return Optional.ofNullable(broker);
  }

  /**
   * Each pool's queries per millisecond. Every device's rate rises alike, until a quota that covers
   * it is full.
   */
  private Map<List<Quota>, Double> evenRates(Map<List<Quota>, List<Device>> covered) {
    Map<List<Quota>, Double> rates = new HashMap<>();
    while (rates.size() < covered.size()) {
      ToIntFunction<Quota> open =
          quota ->
              covered.entrySet().stream()
                  .filter(
                      pool -> pool.getKey().contains(quota) && !rates.containsKey(pool.getKey()))
                  .mapToInt(pool -> pool.getValue().size())
                  .sum();
      ToDoubleFunction<Quota> each =
          quota -> (quota.rate() - taken(quota, rates)) / open.applyAsInt(quota);
      Quota full =
          quotas.stream()
              .filter(quota -> open.applyAsInt(quota) > 0)
              .min(Comparator.comparingDouble(each))
              .orElseThrow();
      double rate = each.applyAsDouble(full);
      covered.forEach(
          (own, together) ->
              rates.computeIfAbsent(
                  own,
                  unused -> own.contains(full) ? Double.valueOf(rate * together.size()) : null));
    }
    return rates;
  }

  private static double taken(Quota quota, Map<List<Quota>, Double> rates) {
    return rates.entrySet().stream()
        .filter(pool -> pool.getKey().contains(quota))
        .mapToDouble(Map.Entry::getValue)
        .sum();
  }

  /** Without quotas, the scenario's budget is one that slides. */
  private static Quota quotaOfBudget(Scenario given, int devices) {
    SpendingRules budget = given.budget();
    double perSlot = Math.min(devices, budget.perSlot() / Collections.max(budget.costs()));
    if (given.origin().find(BudgetKeys.PER_SLOT).isEmpty()
        || given.slotDuration().compareTo(Pool.LEAST_SLOT) < 0
        || !(perSlot > 1e-9)) {
      throw new ModelException(
          "budget",
          "poll needs to know what it may spend. Add a quota, as in budget: {quota: [{queries: 100,"
              + " per: 1d}]}.");
    }
    long slots =
        given
            .origin()
            .find(BudgetKeys.WINDOW)
            .map(BudgetKeys.WINDOW.parser())
            .map(Integer::longValue)
            .orElse((long) Math.ceil(100 / perSlot));
    return new Quota(
        (int) Math.min(Quota.MOST_QUERIES, perSlot * slots + 1e-9),
        given.slotDuration().multipliedBy(slots),
        null,
        0,
        List.of());
  }

  private static void refuseOwnModel(Scenario given) {
    if (given.hasVariables()) {
      throw given
          .origin()
          .located(
              new ModelException(
                  "variables",
                  "poll can't keep variables, since their luck is emulated and a real device's is"
                      + " not. Remove them, or try the scenario with run."));
    }
    if (given.policy().aim() instanceof FormulaMeasure aim) {
      throw given
          .origin()
          .located(
              new ModelException(
                  "measures",
                  "poll can't aim at "
                      + aim.key()
                      + ", which is a measure of the scenario's own. Aim at a built-in one, such as"
                      + " minimize: age."));
    }
  }
}
