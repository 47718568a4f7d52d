package dev.pullwise.launcher.options;

import dev.pullwise.files.InputException;
import dev.pullwise.node.wire.Address;
import picocli.CommandLine.Option;

/** Where a command that is one process serves its metrics. */
public final class MetricsAddress {
  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      description = "Where to serve /metrics and any live page. Default: a free port.")
  private int port;

  @Option(
      names = "--metrics-host",
      paramLabel = "HOST",
      description = "The interface for that port, which asks for no secret. Default: loopback.")
  private String host = Address.loopback(0).host();

  public Address checked() {
    InputException.refuseIf(
        port < 0 || port > 65_535, "--metrics-port is " + port + ". Write from 1 to 65535.");
    return new Address(host, port);
  }
}
