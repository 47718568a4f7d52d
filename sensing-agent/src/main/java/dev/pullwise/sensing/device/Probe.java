package dev.pullwise.sensing.device;

import java.util.concurrent.CompletableFuture;

/** One way to ask a device. Each call sends one request at most, and never waits for it. */
public interface Probe {
  /**
   * Whatever the probe holds for a request, it lets go of once someone has completed the answer.
   */
  void ask(CompletableFuture<Answer> answer);

  /** Where the next request goes. Empty for a device that shares nothing with others. */
  default String server() {
    return "";
  }

  /** How many requests its server takes at a time. */
  default int atOnce() {
    return 1;
  }

  /** Its server has no request out or waiting. */
  default void rest() {}

  /** Completes once nothing is under way that must not be cut off by the end of the process. */
  default CompletableFuture<?> settled() {
    return CompletableFuture.completedFuture(true);
  }
}
