package dev.pullwise.launcher.options;

import dev.pullwise.files.InputException;
import dev.pullwise.node.wire.Address;

/** Where a command that is one process serves its metrics. */
public final class MetricsAddress {
  private MetricsAddress() {}

  /** From {@code --metrics-host} and {@code --metrics-port}, of which 0 is any free one. */
  public static Address of(String host, int port) {
    if (port < 0 || port > 65_535) {
      throw new InputException("--metrics-port is " + port + ". Write from 1 to 65535.");
    }
    return new Address(host, port);
  }
}
