package dev.pullwise.poll;

import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.plan.Planner;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.learn.Prior;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.SpendingRules;
import dev.pullwise.model.solver.LinkSolver;
import dev.pullwise.poll.quota.Quota;
import dev.pullwise.scenario.Origin;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.Key;
import dev.pullwise.scenario.keys.Keys;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.sensing.device.Device;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;

/**
 * A scenario made ready to poll with: its devices, its quotas, and the schedule that {@code
 * compare} would run within them.
 */
public record PollPlan(
    Scenario scenario,
    List<Device> devices,
    List<Quota> quotas,
    Schedule schedule,
    List<String> warnings) {
  private static final int MOST_SENSORS = 1000;

  /** Unless the scenario says otherwise, in a sensor's mean waits between queries. */
  private static final double MAX_AGE_WAITS = 10;

  private static final double LEAST_MAX_AGE_WAITS = 2;
  private static final double SLOTS_IN_A_WAIT = 20;
  private static final Duration LEAST_SLOT = Duration.ofMillis(1);

  public static PollPlan read(
      Path path, List<Assignment> overrides, Map<String, String> environment) {
    ScenarioFile file = ScenarioFile.open(path);
    Origin origin = file.origin(overrides);
    boolean modelled = origin.isSetAnywhere(Keys.TRANSITIONS) || origin.isSetAnywhere(Keys.DRIFT);
    List<Assignment> settings = new ArrayList<>(overrides);
    BiConsumer<Key<?>, String> unlessSet =
        (key, value) ->
            settings.addAll(
                origin.find(key).isPresent()
                    ? List.of()
                    : List.of(Assignment.parse(key.name() + "=" + value)));
    unlessSet.accept(Keys.KIND, "adaptive");
    unlessSet.accept(Keys.PRIOR, modelled ? "scenario" : "none");
    if (origin.find(Keys.MAXIMIZE).isEmpty()) {
      unlessSet.accept(Keys.MINIMIZE, "error");
    }
    Scenario given = file.read(settings);
    return origin.blaming(() -> of(given, DeviceReader.read(path, given, environment), modelled));
  }

  /** Takes any devices in the place of the scenario's own. */
  static PollPlan of(Scenario given, List<Device> devices, boolean modelled) {
    if (devices.size() > MOST_SENSORS) {
      throw new ModelException(
          "sensors",
          "poll is limited to "
              + Text.count(MOST_SENSORS, "sensor")
              + ". Split them between several pollers.");
    }
    List<Quota> quotas =
        given
            .origin()
            .find(Keys.QUOTA)
            .map(Quota::read)
            .orElseGet(() -> List.of(quotaOfBudget(given)));
    Quota tightest = Collections.min(quotas, Comparator.comparingDouble(Quota::rate));
    Duration slot = slotOf(given, devices.size() / tightest.rate(), modelled);
    double perSlot = Math.min(devices.size(), tightest.rate() * slot.toNanos() / 1e6);
    int window =
        (int)
            Math.max(
                Math.ceil(1 / perSlot),
                Math.min(Limits.SLOTS / 2.0, (double) tightest.per().toNanos() / slot.toNanos()));
    List<String> warnings = new ArrayList<>();
    double wait = devices.size() / Math.min(perSlot, given.budget().queriesPerSlot());
    List<SensorEntry> entries =
        given.entries().stream()
            .map(entry -> entry.origin().blaming(() -> live(entry, wait, warnings)))
            .toList();
    Scenario scenario =
        given.polled(
            entries,
            slot,
            new SpendingRules(
                Collections.nCopies(entries.size(), 1.0),
                perSlot,
                window,
                given.budget().queriesPerSlot()));
    Scenario.Choice policy = scenario.policy();
    if (policy.kind().pushes()) {
      throw new ModelException(
          "policy.kind",
          "policy.kind is "
              + policy.kind()
              + ", under which the sensor decides, but poll can only ask. Use adaptive here, or put"
              + " the rule on the sensor with pullwise solve --export FILE.h.");
    }
    if ((policy.kind() == PolicyKind.EFFECT_AWARE
            || (policy.kind() == PolicyKind.ADAPTIVE && policy.aim() != Measure.ERROR))
        && entries.stream()
            .anyMatch(
                entry -> entry.edges().isEmpty() && entry.origin().find(Keys.READINGS).isEmpty())) {
      warnings.add(
          "This policy works on levels, but a sensor has no source.edges or source.readings to find"
              + " them by, so its readings are taken for values from 0 to 1. Add them, or use"
              + " minimize: error.");
    }
    Plan plan = new Planner(scenario).plan(policy.kind());
    warnings.addAll(plan.warnings());
    Schedule schedule = plan.decision().schedule();
    if (plan.decision() instanceof Decision.Learner learner
        && entries.stream().allMatch(entry -> entry.origin().find(Keys.WEIGHT).isEmpty())) {
      schedule =
          new AdaptiveSchedule(
              policy.aim(),
              learner.schedule().priors().stream().map(Prior::inItsOwnRange).toList());
    }
    return new PollPlan(scenario, devices, quotas, schedule, warnings.stream().distinct().toList());
  }

  /**
   * The zone in which the hours of the day are counted: that of the first sensor that names one.
   */
  ZoneId zone() {
    return scenario.entries().stream()
        .flatMap(entry -> entry.origin().find(Keys.ZONE).stream())
        .findFirst()
        .map(zone -> ZoneId.of(zone.zone()))
        .orElseGet(ZoneId::systemDefault);
  }

  /** The mean slots between two queries to a sensor, were all asked alike. */
  double evenWait() {
    return 1 / scenario.evenRate();
  }

  /** Without quotas, the scenario's budget is one that slides. */
  private static Quota quotaOfBudget(Scenario given) {
    SpendingRules budget = given.budget();
    double perSlot =
        Math.min(given.roster().sensors(), budget.perSlot() / Collections.max(budget.costs()));
    if (given.origin().find(Keys.PER_SLOT).isEmpty()
        || given.slotDuration().compareTo(LEAST_SLOT) < 0
        || !(perSlot > 1e-9)) {
      throw new ModelException(
          "budget",
          "poll needs to know what it may spend. Add a quota, as in budget: {quota: [{queries: 100,"
              + " per: 1d}]}.");
    }
    long slots =
        given
            .origin()
            .find(Keys.WINDOW)
            .map(Keys.WINDOW.parser())
            .map(Integer::longValue)
            .orElse((long) Math.ceil(100 / perSlot));
    return new Quota(
        (int) Math.min(Quota.MOST_QUERIES, perSlot * slots + 1e-9),
        given.slotDuration().multipliedBy(slots),
        null);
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
  private static SensorEntry live(SensorEntry entry, double wait, List<String> warnings) {
    Sensor own = entry.sensor();
    boolean given = entry.origin().find(Keys.MAX_AGE).isPresent() && !entry.autoMaxAge();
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
    double waitWithRetries = wait / Math.max(0.01, 1 - own.loss().mean());
    boolean kept = given && LinkSolver.affords(1 / wait, own.loss().mean(), own.goe().maxAge());
    if (given && !kept) {
      warnings.add("goe.max_age asks for more queries than the quota has, so it was raised.");
    }
    Sensor sensor = own.counted();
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
