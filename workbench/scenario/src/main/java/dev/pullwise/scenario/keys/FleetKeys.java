package dev.pullwise.scenario.keys;

import dev.pullwise.model.Limits;
import dev.pullwise.scenario.yaml.Setting;

/** {@code sensors}, and the keys that only an entry of that list may hold. */
public final class FleetKeys {
  static final Section SECTION = new Section();
  static final Section ENTRY = new Section();

  public static final Key<Setting> SENSORS =
      SECTION.forms(
          "sensors",
          "",
          "A [fleet](fleets.md): a list, each with the keys below and its own `source`, `channel`,"
              + " `goe`, `truth`, `variables` and `device`");
  public static final Key<String> NAME =
      ENTRY.key("name", "", "In `sensors`: the sensor's name", Setting::name);
  public static final Key<Integer> COUNT =
      ENTRY.key(
          "count",
          "1",
          "In `sensors`: independent copies, named NAME-1, NAME-2 and so on",
          set -> set.count(1, Limits.LINKS));
  public static final Key<Double> WEIGHT =
      ENTRY.key(
          "weight", "1", "In `sensors`: what its measures count in the fleet's", Values::weight);
  public static final Key<String> LINK =
      ENTRY.key(
          "link",
          "",
          "In `sensors`: those with the same name here [share each"
              + " query](fleets.md#sensors-that-share-a-link), its cost and its channel",
          Setting::name);
  public static final Key<Double> OWN_COST =
      ENTRY.key("query_cost", "", "In `sensors`: in place of `budget.query_cost`", Values::amount);

  public static final Key<String> OWN_ONLY_IF =
      ENTRY.key(
          "only_if",
          "",
          "In `sensors`: in place of `budget.only_if`",
          set -> set.formula("battery >= 1"));

  private FleetKeys() {}
}
