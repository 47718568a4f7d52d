package dev.pullwise.scenario.keys;

import dev.pullwise.model.Scored;
import dev.pullwise.scenario.yaml.Setting;

/** The {@code goe} section. */
public final class GoeKeys {
  static final Section SECTION = new Section();

  public static final Key<String> FORMULA =
      SECTION.key(
          "goe.formula",
          "value / age",
          "A [formula](variables.md#formulas) of `age`, `value` and the variables",
          set -> set.formula("value / age"));
  public static final Key<Setting> MAX_AGE =
      SECTION.forms(
          "goe.max_age",
          "10",
          "The age at which a solved or learned policy must ask, or `auto`. Left out, it is `auto`"
              + " under `policy.minimize`, and where the budget can't afford 10.");
  public static final Key<Scored> SCORED =
      SECTION.key(
          "goe.scored",
          "every-slot",
          "Or `query-slots`, where a silent slot scores 0",
          set -> set.choice(Scored.class));

  private GoeKeys() {}
}
