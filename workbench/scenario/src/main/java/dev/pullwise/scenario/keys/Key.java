package dev.pullwise.scenario.keys;

import dev.pullwise.scenario.yaml.Setting;
import java.util.List;
import java.util.function.Function;

/**
 * One key of a scenario.
 *
 * @param fallback the default, as it would be typed; empty for none
 * @param meaning as docs/scenario.md gives it
 * @param parts the names that may stand under it
 */
public record Key<T>(
    String name, String fallback, String meaning, Function<Setting, T> parser, List<String> parts) {
  /** Whether a sensor takes it from the top level. */
  public boolean isInherited() {
    return Keys.INHERITED.contains(name.split("\\.", -1)[0]);
  }
}
