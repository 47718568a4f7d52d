package dev.pullwise.scenario.keys;

import dev.pullwise.files.Durations;
import dev.pullwise.model.Limits;
import java.util.List;

/** The keys of a run as a whole, and of the log that it was fitted on. */
public final class RunKeys {
  static final Section SECTION = new Section();

  public static final Key<Integer> SLOTS =
      SECTION.key(
          "slots", "1000", "The length of a replication", set -> set.count(1, Limits.SLOTS));
  public static final Key<Integer> REPLICATIONS =
      SECTION.key(
          "replications",
          "100",
          "Independent runs of all the sensors, side by side",
          set -> set.count(1, Limits.REPLICATIONS));
  public static final Key<Long> SEED =
      SECTION.key(
          "seed",
          "1",
          "Names all random streams",
          set -> set.whole(Long.MIN_VALUE, Long.MAX_VALUE));
  public static final Key<String> SLOT_DURATION =
      SECTION.key(
          "slot_duration",
          "virtual",
          "Or a time such as `10ms`, to [tick by the wall"
              + " clock](metrics.md#ticks-by-the-wall-clock)",
          set -> set.is("virtual") ? "virtual" : Durations.format(set.duration("virtual or ")));
  public static final Key<Integer> WARM_UP =
      SECTION.key(
          "warm_up",
          "0",
          "The first of `slots`, which are run and paid for, but not scored",
          set -> set.count(0, Limits.SLOTS));
  public static final Key<List<PolicyKind>> COMPARE =
      SECTION.key(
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
      SECTION.key(
          "log.slot",
          "",
          "From `fit`: how much of the log's time a slot stands for, such as `5m`",
          set -> Durations.format(set.duration("")));
  public static final Key<List<List<Object>>> LOG_TIMES =
      SECTION.key(
          "log.times",
          "",
          "From `fit`, for the dates in charts: some slots with their times, as in `[[1,"
              + " 2026-03-01T08:00]]`",
          Values::times);

  private RunKeys() {}
}
