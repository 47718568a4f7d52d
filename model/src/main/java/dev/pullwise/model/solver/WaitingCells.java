package dev.pullwise.model.solver;

/**
 * Names the parts of a {@link WaitingLink}'s table. The search for a price needs every action in
 * one array, so that it can move from one table to another cell by cell.
 *
 * @param cells the chance of a first query in each state, then the wait after a query in each, then
 *     the coin
 */
@SuppressWarnings("ArrayRecordComponent")
record WaitingCells(double[] cells) {
  /** The coin's state, its earlier wait, and the chance of that wait. */
  private static final int COIN_CELLS = 3;

  static WaitingCells empty(int states) {
    return new WaitingCells(new double[2 * states + COIN_CELLS]);
  }

  int states() {
    return (cells.length - COIN_CELLS) / 2;
  }

  boolean isWait(int cell) {
    return cell >= states();
  }

  double chance(int state) {
    return cells[state];
  }

  int waitAfter(int state) {
    return (int) cells[states() + state];
  }

  /** Returns whether that changed it. */
  boolean setChance(int state, double chance) {
    return set(state, chance);
  }

  /** Returns whether that changed it. */
  boolean setWait(int state, int wait) {
    return set(states() + state, wait);
  }

  int coinState() {
    return (int) cells[2 * states()];
  }

  int earlyWait() {
    return (int) cells[2 * states() + 1];
  }

  /** The chance of the {@link #earlyWait}, which is 0 in any state but the coin's. */
  double earlyChance(int state) {
    return state == coinState() ? cells[2 * states() + 2] : 0;
  }

  void setCoin(int state, int earlyWait, double chance) {
    cells[2 * states()] = state;
    cells[2 * states() + 1] = earlyWait;
    cells[2 * states() + 2] = chance;
  }

  private boolean set(int cell, double action) {
    boolean changes = cells[cell] != action;
    cells[cell] = action;
    return changes;
  }
}
