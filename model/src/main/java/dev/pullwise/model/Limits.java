package dev.pullwise.model;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/** The largest input the model takes. Launcher and agents both hold their input to these. */
public final class Limits {
  public static final int SLOTS = 2_000_000_000;
  public static final int REPLICATIONS = 1_000_000;

  /** Replications times sensors. */
  public static final int LINKS = 1_000_000;

  /** Links with an estimate, each of which keeps its latest updates. */
  public static final int ESTIMATED_LINKS = 100_000;

  public static final int LEVELS = 256;

  /** Of a chain that is learned, since each step of learning takes their cube. */
  public static final int LEARNED_LEVELS = 64;

  /**
   * Where max_age: auto stops in a fleet, and on a link with bursts or delay, whose states grow
   * with its square.
   */
  public static final int DEAR_AUTO_MAX_AGE = 512;

  /** Levels times max_age. The solver keeps this many rows of transition probabilities. */
  public static final int STATES = 200_000;

  /** The states of a sensor's variables, times its levels, times max_age. */
  @API(status = INTERNAL)
  public static final int VARIABLE_STATES = 1_000_000;

  public static final int AUTO_MAX_AGE = 4096;
  public static final int FORMULA_LENGTH = 1000;
  public static final int DELAY_SLOTS = 10_000;

  /** Replications times the longest delay. */
  public static final int UPDATES_IN_FLIGHT = 10_000_000;

  public static final int RECORDING_SLOTS = 20_000_000;

  private Limits() {}
}
