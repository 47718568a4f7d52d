package dev.pullwise.sensing.device;

import java.util.concurrent.CompletableFuture;

/** One way to ask a device. Each call sends one query at most, and never waits for it. */
public interface Probe {
  /** Whatever the probe holds for a query, it lets go of once someone has completed the answer. */
  void ask(CompletableFuture<Answer> answer);

  /** Probes of one server share its pauses. Empty for a device that never asks for one. */
  default String server() {
    return "";
  }
}
