package dev.pullwise.scenario.keys;

import dev.pullwise.scenario.yaml.Setting;

/** The sections in which a scenario gives names of its own. */
public final class OwnKeys {
  static final Section SECTION = new Section();

  public static final Key<Setting> VARIABLES =
      SECTION.forms(
          "variables",
          "",
          "[State of your own](variables.md): names, each with `{start: 0, next: FORMULA}`");

  public static final Key<Setting> MEASURES =
      SECTION.forms(
          "measures",
          "",
          "[Scores of your own](variables.md#measures): names, each with a formula");

  private OwnKeys() {}

  /** Whether a key lies under one of the two, where its reader checks it. */
  static boolean holds(String key) {
    return key.startsWith(VARIABLES.name() + ".") || key.startsWith(MEASURES.name() + ".");
  }
}
