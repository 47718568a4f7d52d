package dev.pullwise.scenario.keys;

import dev.pullwise.files.Durations;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Scored;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.scenario.yaml.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Every key that a scenario may hold. A key whose forms need more than one value is parsed to its
 * {@link Setting}, and read by its section's reader.
 */
public final class Keys {
  /** How a budget binds. */
  public enum Enforce {
    AVERAGE,
    HARD
  }

  /** What a learner starts from. */
  public enum Start {
    SCENARIO,
    NONE
  }

  private static final List<Key<?>> DECLARED = new ArrayList<>();

  public static final Key<Integer> SLOTS =
      key("slots", "1000", "The length of a replication", set -> set.count(1, Limits.SLOTS));
  public static final Key<Integer> REPLICATIONS =
      key(
          "replications",
          "100",
          "Independent runs of all the sensors, side by side",
          set -> set.count(1, Limits.REPLICATIONS));
  public static final Key<Long> SEED =
      key(
          "seed",
          "1",
          "Names all random streams",
          set -> set.whole(Long.MIN_VALUE, Long.MAX_VALUE));
  public static final Key<String> SLOT_DURATION =
      key(
          "slot_duration",
          "virtual",
          "Or a time such as `10ms`, to [tick by the wall"
              + " clock](metrics.md#ticks-by-the-wall-clock)",
          set -> set.is("virtual") ? "virtual" : Durations.format(set.duration("virtual or ")));
  public static final Key<Integer> WARM_UP =
      key(
          "warm_up",
          "0",
          "The first of `slots`, which are run and paid for, but not scored",
          set -> set.count(0, Limits.SLOTS));

  public static final Key<List<PolicyKind>> COMPARE =
      key(
          "compare",
          "",
          "The policies that `compare` runs without `--policies`, as in `[push, periodic]`. The"
              + " first leads.",
          set ->
              set.items("item", "[effect-aware, periodic]").stream()
                  .map(item -> item.choice(PolicyKind.named()))
                  .distinct()
                  .toList());
  public static final Key<String> LOG_SLOT =
      key(
          "log.slot",
          "",
          "From `fit`: how much of the log's time a slot stands for, such as `5m`",
          set -> Durations.format(set.duration("")));

  public static final Key<List<List<Object>>> LOG_TIMES =
      key(
          "log.times",
          "",
          "From `fit`, for the dates in charts: some slots with their times, as in `[[1,"
              + " 2026-03-01T08:00]]`",
          Values::times);

  public static final Key<Integer> LEVELS =
      key(
          "source.levels",
          "10",
          "Levels with values spread evenly from 0 to 1. `values` or a matrix implies it.",
          set -> set.count(1, Limits.LEVELS));
  public static final Key<List<Double>> VALUES =
      key(
          "source.values",
          "",
          "What an update of each level is worth, as in `[0.05, 0.4, 1]`",
          Values::byLevel);
  public static final Key<Setting> TRANSITIONS =
      forms(
          "source.transitions",
          "uniform",
          "A matrix, `{file: matrix.csv}`, `{sticky: s}` or `{walk: q}`",
          "sticky walk file");
  public static final Key<List<Double>> EDGES =
      key(
          "source.edges",
          "",
          "The readings between the levels, for exports and devices",
          Values::byLevel);
  public static final Key<Setting> REPLAY =
      forms(
          "source.replay",
          "",
          "A file of levels, played in place of the transitions, which remain the policy's model");
  public static final Key<Setting> HISTORY =
      forms(
          "source.history",
          "",
          "From `fit`: a file of the readings that were fitted, from which `on-change` and the"
              + " estimate learn");
  public static final Key<List<Double>> READINGS =
      key(
          "source.readings",
          "",
          "A typical reading for each level, in the sensor's units. Without it, the values.",
          Values::byLevel);
  public static final Key<String> UNIT =
      key("source.unit", "", "What to print after an error, such as `°C`", Setting::name);
  public static final Key<Setting> DRIFT =
      forms(
          "source.drift",
          "",
          "For `adaptive`, from `fit`: `errors` after 1, 2, 4 and so on slots, and a factor"
              + " `by_hour`",
          "errors by_hour");

  public static final Key<String> ZONE =
      key(
          "source.zone",
          "",
          "For `poll`: the zone whose hours `by_hour` counts, such as `Europe/Berlin`. Without it,"
              + " the machine's.",
          Setting::zone);

  public static final Key<Setting> LOSS =
      forms(
          "channel.loss",
          "0.2",
          "A probability, `{good_to_bad: , bad_to_good: , when_good: 0, when_bad: 1}` or `{replay:"
              + " FILE}`",
          "good_to_bad bad_to_good when_good when_bad replay");
  public static final Key<Setting> DELAY =
      forms(
          "channel.delay_slots",
          "0",
          "Or `{min: 0, max: 3}`, drawn uniformly. Only updates are delayed.",
          "min max");

  public static final Key<String> FORMULA =
      key(
          "goe.formula",
          "value / age",
          "With `+ - * / ^`, and functions such as `exp`, `log`, `sqrt`, `abs`, `min` and `max`",
          set -> set.formula("value / age"));
  public static final Key<Setting> MAX_AGE =
      forms(
          "goe.max_age",
          "10",
          "The age at which a solved or learned policy must ask, or `auto`. Left out, it is `auto`"
              + " under `policy.minimize`, and where the budget can't afford 10.");
  public static final Key<Scored> SCORED =
      key(
          "goe.scored",
          "every-slot",
          "Or `query-slots`, where a silent slot scores 0",
          set -> set.choice(Scored.class));

  public static final Key<String> ERROR =
      key(
          "truth.error",
          Truth.USUAL_ERROR,
          "A slot's error. A `truth` section, even an empty one, has the run [measure the"
              + " truth](model.md#the-truth).",
          set -> set.formula("(truth - held)^2"));
  public static final Key<Boolean> ESTIMATE =
      key(
          "truth.estimate",
          "false",
          "Also keep an [estimate](estimate.md) between updates, and measure `estimate_error`",
          Setting::flag);
  public static final Key<Setting> ALARM =
      forms(
          "truth.alarm",
          "",
          "`{above: X}` or `{below: X}`, with `miss_weight` (10): the false alarms that an unseen"
              + " one is worth",
          "above below miss_weight");

  public static final Key<Double> QUERY_COST =
      key(
          "budget.query_cost",
          "0.5",
          "Paid for each query, whether or not its update arrives",
          Values::amount);
  public static final Key<Double> PER_SLOT =
      key(
          "budget.per_slot",
          "0.4",
          "The mean cost allowed, for all sensors together",
          Values::amount);
  public static final Key<Enforce> ENFORCE =
      key(
          "budget.enforce",
          "average",
          "Or [`hard`](model.md#pacing)",
          set -> set.choice(Enforce.class));
  public static final Key<Integer> WINDOW =
      key(
          "budget.window",
          "",
          "Slots. The budget is hard in each window, and nothing carries over.",
          set -> set.count(1, Limits.SLOTS));
  public static final Key<Integer> CAP =
      key(
          "budget.queries_per_slot",
          "",
          "A cap over all sensors",
          set -> set.count(1, Limits.LINKS));
  public static final Key<Setting> QUOTA =
      forms(
          "budget.quota",
          "",
          "For [`poll`](poll.md#quotas): a list of `{queries: , per: , resets: , reserve: ,"
              + " sensors: }`");

  public static final Key<PolicyKind> KIND =
      key(
          "policy.kind",
          "effect-aware",
          "One of [the policies](model.md#policies)",
          set -> set.choice(PolicyKind.named()));
  public static final Key<Measure> MAXIMIZE =
      key("policy.maximize", "goe", "Or `ngoe`", set -> set.choice(aims(1)));
  public static final Key<Measure> MINIMIZE =
      key(
          "policy.minimize",
          "",
          "`error`, `wrong`, `aoii` or `alarm`, in place of `maximize`. It implies `truth`.",
          set -> set.choice(aims(-1)));
  public static final Key<Double> RATE =
      key(
          "policy.rate",
          "",
          "For baselines: each sensor's query rate. Without it, what the budget buys.",
          Setting::probability);
  public static final Key<Double> PERIOD =
      key("policy.period", "", "The same as a number of slots", set -> set.atLeast(1));
  public static final Key<List<Integer>> PULL_FROM_AGE =
      key("policy.pull_from_age", "", "For `table`: an age for each level", Values::ages);
  public static final Key<Setting> FILE =
      forms("policy.file", "", "For `table`: a `.json` or `.csv` that `solve --export` wrote");
  public static final Key<Double> ETA =
      key(
          "policy.eta",
          "0.5",
          "For `algorithm-1`: the weight of its final mix",
          Setting::probability);
  public static final Key<Double> DISCOUNT =
      key("policy.discount", "0.95", "For `algorithm-1`", Values::discount);
  public static final Key<Start> PRIOR =
      key(
          "policy.prior",
          "scenario",
          "For `adaptive` and the estimate: start from the scenario's source, or from `none`",
          set -> set.choice(Start.class));
  public static final Key<String> INDEX =
      key(
          "policy.index",
          "",
          "For `index`: a formula of `age`, `value`, `weight`, `loss` and `wait`",
          set -> set.formula("weight * age^2"));

  public static final Key<Double> DELTA =
      key(
          "policy.delta",
          "",
          "For `on-change`: a fixed step, in the sensor's units. Without it, the step moves to keep"
              + " the budget.",
          set -> set.atLeast(0));
  public static final Key<Integer> MIN_GAP =
      key(
          "policy.min_gap",
          "",
          "For `on-change`: the fewest slots from one send to the next. Without it, one is chosen.",
          set -> set.count(1, Limits.SLOTS));
  public static final Key<Integer> MAX_GAP =
      key(
          "policy.max_gap",
          "",
          "For `on-change`: the heartbeat, in slots. Without it, one is chosen, up to"
              + " `goe.max_age`.",
          set -> set.count(1, Limits.SLOTS));
  public static final Key<Boolean> ACKNOWLEDGED =
      key(
          "policy.acknowledged",
          "true",
          "For `on-change`: whether the receiver answers each update that arrives",
          Setting::flag);

  public static final Key<Setting> DEVICE =
      forms(
          "device",
          "",
          "For [`poll`](poll.md#devices): how to read the sensor",
          "http pointer headers modbus unit holding_register input_register coil discrete_input"
              + " type word_order byte_order method body auth ca missing words min_gap"
              + " after_connect command scale offset timeout");
  public static final Key<Setting> MQTT =
      forms(
          "mqtt",
          "",
          "For [`poll`](poll.md#publish-to-home-assistant): the broker to publish readings to",
          "url topic discovery user password ca");
  public static final Key<Setting> SENSORS =
      forms(
          "sensors",
          "",
          "A [fleet](fleets.md): a list, each with the keys below and its own `source`, `channel`,"
              + " `goe`, `truth` and `device`");

  private static final int TOP_LEVEL = DECLARED.size();

  public static final Key<String> NAME =
      key("name", "", "In `sensors`: the sensor's name", Setting::name);
  public static final Key<Integer> COUNT =
      key(
          "count",
          "1",
          "In `sensors`: independent copies, named NAME-1, NAME-2 and so on",
          set -> set.count(1, Limits.LINKS));
  public static final Key<Double> WEIGHT =
      key("weight", "1", "In `sensors`: what its measures count in the fleet's", Values::weight);
  public static final Key<String> LINK =
      key(
          "link",
          "",
          "In `sensors`: those with the same name here [share each"
              + " query](fleets.md#sensors-that-share-a-link), its cost and its channel",
          Setting::name);
  public static final Key<Double> OWN_COST =
      key("query_cost", "", "In `sensors`: in place of `budget.query_cost`", Values::amount);

  /** The sections that a sensor takes from the top level, key by key. */
  public static final List<String> INHERITED =
      List.of("source", "channel", "goe", "truth", "device");

  private Keys() {}

  public static List<Key<?>> all() {
    return List.copyOf(DECLARED);
  }

  /** The measures that a policy can maximize, at 1, or minimize, at -1. */
  public static List<Measure> aims(int direction) {
    return Stream.of(Measure.values())
        .filter(measure -> measure.isAim() && measure.direction() == direction)
        .toList();
  }

  /** The keys of the top level, or else those of an entry in {@code sensors}. */
  static List<Key<?>> of(boolean topLevel) {
    return IntStream.range(0, DECLARED.size())
        .filter(
            index ->
                topLevel
                    ? index < TOP_LEVEL
                    : index >= TOP_LEVEL || DECLARED.get(index).isInherited())
        .<Key<?>>mapToObj(DECLARED::get)
        .toList();
  }

  private static <T> Key<T> key(
      String name, String fallback, String meaning, Function<Setting, T> parser, String... parts) {
    var key = new Key<>(name, fallback, meaning, parser, List.of(parts));
    DECLARED.add(key);
    return key;
  }

  private static Key<Setting> forms(String name, String fallback, String meaning) {
    return key(name, fallback, meaning, setting -> setting);
  }

  /** With the keys that it may hold, parted by spaces. */
  private static Key<Setting> forms(String name, String fallback, String meaning, String parts) {
    return key(name, fallback, meaning, setting -> setting, parts.split(" ", -1));
  }
}
