package dev.pullwise.model.measure;

import java.util.Locale;

/** What is counted of the spells in which the truth is past an alarm's threshold. */
public enum Episodes {
  OCCURRED,
  /** Those in which what was held passed the threshold too, before the spell ended. */
  NOTICED,
  /** From the start of each noticed spell until it was. */
  SLOTS_TO_NOTICE;

  public String key() {
    return "alarms_" + name().toLowerCase(Locale.ROOT);
  }
}
