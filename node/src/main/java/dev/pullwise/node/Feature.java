package dev.pullwise.node;

import java.util.Locale;

/**
 * What an agent may offer beyond the plain run. Its {@code Welcome} names these, and a run that
 * needs one refuses an agent without it.
 */
public enum Feature {
  FLEET,
  TRUTH,
  READINGS,
  DEVICES,
  WARM_UP,
  WINDOW,
  RETRY,
  INDEX,
  RIVALS,
  ADAPTIVE,
  TIMERS,
  RESERVE,
  LEVEL_ORDER,
  PUSH,
  ESTIMATE,
  LINKS,
  QUERY_LOSS,
  OVERRUNS,
  VARIABLES,
  MEASURES,
  BEST_GUESS,
  SIGNAL;

  public String key() {
    return name().toLowerCase(Locale.ROOT).replace('_', '-');
  }
}
