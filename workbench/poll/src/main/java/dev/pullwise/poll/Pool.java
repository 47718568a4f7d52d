package dev.pullwise.poll;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Capabilities;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.experiment.policies.Trait;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Signal;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.learn.Prior;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.poll.mqtt.Entity;
import dev.pullwise.poll.quota.Quota;
import dev.pullwise.poll.setup.DeviceReader;
import dev.pullwise.poll.setup.HomeAssistantKeys;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.FleetKeys;
import dev.pullwise.scenario.keys.GoeKeys;
import dev.pullwise.scenario.keys.SourceKeys;
import dev.pullwise.sensing.device.Device;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/**
 * The devices that the same quotas cover, and the schedule that {@code compare} would run for them.
 * Most scenarios have one.
 *
 * @param scenario with the devices' sensors, in the devices' order
 * @param shares the part of each quota that it may use
 * @param setMaxAges the sensors whose goe.max_age the user has set
 */
record Pool(
    Scenario scenario,
    List<Device> devices,
    Map<Quota, Double> shares,
    Schedule schedule,
    Set<String> setMaxAges) {
  static final Duration LEAST_SLOT = Duration.ofMillis(1);

  /** Unless the scenario says otherwise, in a sensor's mean waits between queries. */
  private static final double MAX_AGE_WAITS = 10;

  private static final double LEAST_MAX_AGE_WAITS = 2;
  private static final double SLOTS_IN_A_WAIT = 20;

  static Pool of(
      Scenario given,
      List<Device> devices,
      Map<Quota, Double> shares,
      boolean modelled,
      List<String> warnings) {
    Quota tightest = tightest(shares);
    double rate = rateOf(tightest, shares);
    Duration slot = slotOf(given, devices.size() / rate, modelled);
    double perSlot = Math.min(devices.size(), rate * slot.toNanos() / 1e6);
    int window =
        (int)
            Math.max(
                Math.ceil(1 / perSlot),
                Math.min(Limits.SLOTS / 2.0, (double) tightest.per().toNanos() / slot.toNanos()));
    double wait = devices.size() / Math.min(perSlot, given.budget().queriesPerSlot());
    List<String> names = given.entries().stream().map(DeviceReader::nameOf).toList();
    List<Integer> groups =
        devices.stream().flatMap(device -> device.sensors().stream()).map(names::indexOf).toList();
    List<SensorEntry> entries = new ArrayList<>();
    for (Device device : devices) {
      for (String sensor : device.sensors()) {
        SensorEntry entry = given.entries().get(names.indexOf(sensor));
        entries.add(entry.origin().withLocation(() -> live(entry, device, wait, warnings)));
      }
    }
    Scenario scenario =
        given.polled(
            groups,
            entries,
            slot,
            new SpendingRules(
                Collections.nCopies(entries.size(), 1.0),
                perSlot,
                window,
                given.budget().queriesPerSlot()));
    return new Pool(
        scenario,
        devices,
        shares,
        schedule(scenario, warnings),
        given.entries().stream()
            .filter(Pool::setsMaxAge)
            .map(DeviceReader::nameOf)
            .collect(Collectors.toSet()));
  }

  /** The quota that leaves its devices the fewest queries. */
  Quota tightest() {
    return tightest(shares);
  }

  /** The queries a millisecond that its quotas allow. */
  double allowedRate() {
    return rateOf(tightest(), shares);
  }

  /** A timer's wait between two queries to a device. */
  double waitMillis() {
    return evenWait() * slotMillis();
  }

  double slotMillis() {
    return scenario.slotDuration().toNanos() / 1e6;
  }

  /** The mean slots between two queries to a device, were all asked alike. */
  double evenWait() {
    return 1 / scenario.evenRate();
  }

  /**
   * The zone in which the hours of the day are counted: that of the first sensor that names one.
   */
  ZoneId zone() {
    return scenario.entries().stream()
        .flatMap(entry -> DeviceReader.zoneOf(entry).stream())
        .findFirst()
        .orElseGet(ZoneId::systemDefault);
  }

  private static Quota tightest(Map<Quota, Double> shares) {
    return Collections.min(
        shares.keySet(), Comparator.comparingDouble(quota -> rateOf(quota, shares)));
  }

  private static double rateOf(Quota quota, Map<Quota, Double> shares) {
    return quota.rate() * shares.getOrDefault(quota, 1.0);
  }

  private static boolean setsMaxAge(SensorEntry entry) {
    return entry.origin().find(GoeKeys.MAX_AGE).isPresent() && !entry.autoMaxAge();
  }

  private static Schedule schedule(Scenario scenario, List<String> warnings) {
    List<SensorEntry> entries = scenario.entries();
    Scenario.Choice policy = scenario.policy();
    var capabilities = new Capabilities(policy.kind());
    capabilities.require(Trait.POLL);
    if (capabilities.needsLevels(policy.aim())
        && entries.stream()
            .anyMatch(
                entry ->
                    entry.edges().isEmpty()
                        && entry.origin().find(SourceKeys.READINGS).isEmpty())) {
      warnings.add(
          "This policy works on levels, but a sensor has no source.edges or source.readings to find"
              + " them by, so its readings are taken for values from 0 to 1. Add them, or use"
              + " minimize: error.");
    }
    Plan plan = new Planner(scenario).plan(policy.kind());
    warnings.addAll(plan.warnings());
    Schedule schedule = plan.decision().schedule();
    if (plan.decision() instanceof Decision.Learner learner
        && entries.stream().allMatch(entry -> entry.origin().find(FleetKeys.WEIGHT).isEmpty())) {
      schedule =
          new AdaptiveSchedule(
              Measures.solvable(policy.aim()),
              learner.schedule().priors().stream().map(Prior::inItsOwnRange).toList());
    }
    return schedule;
  }

  private static Duration slotOf(Scenario given, double waitMillis, boolean modelled) {
    if (given.slotDuration().isZero() && !modelled) {
      return Duration.ofMillis((long) Math.max(10, waitMillis / SLOTS_IN_A_WAIT));
    }
    if (given.slotDuration().compareTo(LEAST_SLOT) < 0) {
      throw new ModelException(
          "slot_duration",
          "poll needs a slot_duration of 1ms or more. With a fitted model, write the length of the"
              + " slots that it was fitted on, as in slot_duration: 5m.");
    }
    return given.slotDuration();
  }

  /**
   * The sensor without its replay, with queries that count as one, and with a max_age that the
   * quota can keep.
   */
  private static SensorEntry live(
      SensorEntry entry, Device device, double wait, List<String> warnings) {
    Sensor own =
        HomeAssistantKeys.read(entry).stateClass() == Entity.StateClass.TOTAL_INCREASING
            ? entry.sensor().withSignal(Signal.COUNTER)
            : entry.sensor();
    boolean given = setsMaxAge(entry);
    int most = Limits.STATES / own.source().levels();
    if (most < LEAST_MAX_AGE_WAITS * wait) {
      throw new ModelException(
          "slot_duration",
          "slot_duration is so short that the quota leaves "
              + Text.count((long) wait, "slot")
              + " between queries. Make it at least "
              + (long) Math.ceil(MAX_AGE_WAITS * wait / most)
              + " times as long.");
    }
    // A forced pull is tried until it gets through, so a lossy link needs a longer max_age.
    double waitWithRetries = wait / Math.max(0.01, 1 - own.pullLoss());
    boolean kept = given && LinkSolver.affords(1 / wait, own.pullLoss(), own.goe().maxAge());
    if (given && !kept) {
      warnings.add("goe.max_age asks for more queries than the quota has, so it was raised.");
    }
    Sensor sensor =
        own.onLink(
            device.sensors().size() == 1 ? "" : device.sensors().get(0),
            1.0 / device.sensors().size());
    return entry.polledAs(
        kept
            ? sensor
            : sensor.withMaxAge(
                (int)
                    Math.min(
                        most,
                        Math.rint(
                            Math.max(
                                MAX_AGE_WAITS * wait,
                                2 * LEAST_MAX_AGE_WAITS * waitWithRetries)))));
  }
}
