package dev.pullwise.model.link;

/** Takes updates as they leave the channel. */
@FunctionalInterface
public interface UpdateSink {
  /** Takes the level that the link's source had in {@code sampledSlot}. */
  void accept(int link, int sampledSlot, int level);
}
