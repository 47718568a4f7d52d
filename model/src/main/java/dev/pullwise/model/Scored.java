package dev.pullwise.model;

/** Which slots earn their GoE. */
public enum Scored {
  EVERY_SLOT,
  /** A silent slot scores 0, as in the paper's equation 2. */
  QUERY_SLOTS
}
