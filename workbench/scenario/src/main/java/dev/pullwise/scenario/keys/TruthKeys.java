package dev.pullwise.scenario.keys;

import dev.pullwise.model.measure.Truth;
import dev.pullwise.scenario.yaml.Setting;

/** The {@code truth} section. */
public final class TruthKeys {
  static final Section SECTION = new Section();

  public static final Key<String> ERROR =
      SECTION.key(
          "truth.error",
          Truth.USUAL_ERROR,
          "A slot's error. A `truth` section, even an empty one, has the run [measure the"
              + " truth](model.md#the-truth).",
          set -> set.formula("(truth - held)^2"));
  public static final Key<Boolean> ESTIMATE =
      SECTION.key(
          "truth.estimate",
          "false",
          "Also keep an [estimate](model.md#the-estimate) between updates, and measure"
              + " `estimate_error`",
          Setting::flag);
  public static final Key<Setting> ALARM =
      SECTION.forms(
          "truth.alarm",
          "",
          "`{above: X}` or `{below: X}`, with `miss_weight` (10): the false alarms that an unseen"
              + " one is worth",
          "above below miss_weight");

  private TruthKeys() {}
}
