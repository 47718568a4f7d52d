package dev.pullwise.model.learn;

/** What one link has learned of its source, as an index. Its size never grows. */
interface Learner {
  /** Takes an update that came so many slots after the one before. */
  void hear(
      int gapSlots, int levelBefore, int level, double readingBefore, double reading, int hour);

  /**
   * The highest price at which a query pays, for a link whose queries are lost with the chance
   * {@code loss}.
   */
  double index(int age, int level, double loss);

  /**
   * The price at which the link would ask at an even share of the budget, over the long run. 0
   * until it has seen the source move.
   */
  double usualPrice();

  /** A slot of this hour has passed. */
  default void pass(int hour) {}
}
