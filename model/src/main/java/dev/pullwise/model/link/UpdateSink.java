package dev.pullwise.model.link;

/** Takes updates as they leave the channel. */
@FunctionalInterface
public interface UpdateSink {
  /** Takes the level that the link's source had in {@code sampledSlot}. */
  void accept(int link, int sampledSlot, int level);

  /** The same with the reading behind the level, or NaN if the source has none of its own. */
  default void accept(int link, int sampledSlot, int level, double reading) {
    accept(link, sampledSlot, level);
  }

  /** A sink that wants the readings. */
  @FunctionalInterface
  interface WithReadings extends UpdateSink {
    @Override
    void accept(int link, int sampledSlot, int level, double reading);

    @Override
    default void accept(int link, int sampledSlot, int level) {
      accept(link, sampledSlot, level, Double.NaN);
    }
  }
}
