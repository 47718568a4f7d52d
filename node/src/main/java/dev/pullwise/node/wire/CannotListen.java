package dev.pullwise.node.wire;

import java.io.IOException;

/** An address that was asked for cannot be had. The message names it and the option to change. */
public final class CannotListen extends RuntimeException {
  private CannotListen(String message, IOException cause) {
    super(message, cause);
  }

  public static CannotListen forPeers(Address address, IOException cause) {
    return new CannotListen(
        "Cannot listen on "
            + address
            + ": "
            + cause.getMessage()
            + ". Pick another --listen address.",
        cause);
  }

  public static CannotListen forMetrics(Address address, IOException cause) {
    return new CannotListen(
        "Cannot serve metrics on "
            + address
            + ": "
            + cause.getMessage()
            + ". Pick another --metrics-port, or leave it out for a free one.",
        cause);
  }
}
