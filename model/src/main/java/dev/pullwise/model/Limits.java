package dev.pullwise.model;

/** The largest input the model takes. Launcher and agents both hold their input to these. */
public final class Limits {
  public static final int SLOTS = 2_000_000_000;
  public static final int REPLICATIONS = 1_000_000;
  public static final int LEVELS = 256;

  /** Levels times max_age. The solver keeps this many rows of transition probabilities. */
  public static final int STATES = 200_000;

  public static final int AUTO_MAX_AGE = 4096;
  public static final int FORMULA_LENGTH = 1000;
  public static final int DELAY_SLOTS = 10_000;

  /** Replications times the longest delay. */
  public static final int UPDATES_IN_FLIGHT = 10_000_000;

  public static final int RECORDING_SLOTS = 20_000_000;

  private Limits() {}
}
