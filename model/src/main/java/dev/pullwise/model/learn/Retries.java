package dev.pullwise.model.learn;

/**
 * What one link has shown of its losses: how often a query fails, and how soon another is worth
 * sending.
 */
final class Retries {
  static final double USUAL_LOSS = 0.2;

  private static final double MOST_LOSS = 0.9;

  /**
   * The loss is a mean over so many queries, and a first query's success rate over so many updates.
   */
  private static final double LOSS_QUERIES = 200;

  private static final double SUCCESS_UPDATES = 30;

  /**
   * The wait before a retry settles where it has this share of a first query's success rate: one
   * slot under independent loss, and more under bursts.
   */
  private static final double WANTED_SUCCESS = 0.85;

  /**
   * Each further retry waits so much longer, up to this share of an even period. Some queries get
   * through even in a burst, so that pace is kept for a while.
   */
  private static final double GROWTH = 1.1;

  private static final double LONGEST = 0.9;

  /** After so many, the sensor seems to be gone, and the wait grows again. */
  private static final int GIVES_UP_AFTER = 50;

  private static final double LATE_GROWTH = 1.03;

  private static final double GOLDEN = 0.6180339887498949;

  /** It may sink under one slot, so that a chance run of losses is not at once taken for bursts. */
  private static final double LEAST_WAIT = 0.25;

  private final double period;
  private double loss = USUAL_LOSS;
  private double firstSuccess = 1 - USUAL_LOSS;
  private double firstWait;

  /** The period is the slots between queries if all sensors are asked alike. */
  Retries(double period) {
    this.period = period;
    firstWait = Math.max(1, period / 6);
  }

  double loss() {
    return loss;
  }

  /** An update has come, after so many queries. */
  void hear(int queries) {
    loss =
        Math.max(
            0, Math.min(MOST_LOSS, loss + (Math.min(queries, 10) * (1 - loss) - 1) / LOSS_QUERIES));
    firstSuccess += ((queries == 1 ? 1 : 0) - firstSuccess) / SUCCESS_UPDATES;
    if (queries > 1) {
      firstWait =
          Math.max(
              LEAST_WAIT,
              Math.min(
                  LONGEST * period,
                  firstWait
                      * StrictMath.exp(WANTED_SUCCESS * firstSuccess - (queries == 2 ? 1 : 0))));
    }
  }

  /** The slots to wait after so many queries in a row without an answer. */
  double waitAfter(int unanswered) {
    // Some links lose in a cycle, as a radio does that hops between channels. Uneven waits can't
    // lock onto its bad phase.
    double uneven = 0.75 + 0.5 * (unanswered * GOLDEN % 1);
    return Math.floor(
            Math.min(
                uneven * LONGEST * period,
                Math.max(1, firstWait) * StrictMath.pow(GROWTH, unanswered - 1.0)))
        * StrictMath.pow(LATE_GROWTH, Math.max(0, unanswered - GIVES_UP_AFTER));
  }
}
