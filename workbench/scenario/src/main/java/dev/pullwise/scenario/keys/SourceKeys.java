package dev.pullwise.scenario.keys;

import dev.pullwise.model.Limits;
import dev.pullwise.model.Signal;
import dev.pullwise.scenario.yaml.Setting;
import java.util.List;

/** The {@code source} section. */
public final class SourceKeys {
  static final Section SECTION = new Section();

  public static final Key<Integer> LEVELS =
      SECTION.key(
          "source.levels",
          "10",
          "Levels with values spread evenly from 0 to 1. `values` or a matrix implies it.",
          set -> set.count(1, Limits.LEVELS));
  public static final Key<List<Double>> VALUES =
      SECTION.key(
          "source.values",
          "",
          "What an update of each level is worth, as in `[0.05, 0.4, 1]`",
          Values::byLevel);
  public static final Key<Setting> TRANSITIONS =
      SECTION.forms(
          "source.transitions",
          "uniform",
          "A matrix, `{file: matrix.csv}`, `{sticky: s}` or `{walk: q}`",
          "sticky walk file");
  public static final Key<List<Double>> EDGES =
      SECTION.key(
          "source.edges",
          "",
          "The readings between the levels, for exports and devices",
          Values::byLevel);
  public static final Key<Setting> REPLAY =
      SECTION.forms(
          "source.replay",
          "",
          "A file of levels, played in place of the transitions, which remain the policy's model");
  public static final Key<Setting> HISTORY =
      SECTION.forms(
          "source.history",
          "",
          "From `fit`: a file of the readings that were fitted, from which `on-change` and the"
              + " estimate learn");
  public static final Key<List<Double>> READINGS =
      SECTION.key(
          "source.readings",
          "",
          "A typical reading for each level, in the sensor's units. Without it, the values.",
          Values::byLevel);
  public static final Key<Signal> SIGNAL =
      SECTION.key(
          "source.signal",
          "",
          "[What it reads](logs.md#signals): `level`, `switch`, `counter` or `angle`. Without it, a"
              + " level.",
          set -> set.choice(Signal.class));

  public static final Key<String> UNIT =
      SECTION.key("source.unit", "", "What to print after an error, such as `°C`", Setting::name);
  public static final Key<Setting> DRIFT =
      SECTION.forms(
          "source.drift",
          "",
          "How fast the readings move, from `fit`, for `adaptive` and for a table that aims at"
              + " `error`: `errors` after 1, 2, 4 and so on slots, and a factor `by_hour`",
          "errors by_hour");
  public static final Key<String> ZONE =
      SECTION.key(
          "source.zone",
          "",
          "For `poll`: the zone whose hours `by_hour` counts, such as `Europe/Berlin`. Without it,"
              + " the machine's.",
          Setting::zone);

  private SourceKeys() {}
}
