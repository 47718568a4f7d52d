package dev.pullwise.launcher.options;

import dev.pullwise.experiment.engine.sockets.Placement;
import dev.pullwise.experiment.store.Manifest;
import dev.pullwise.files.InputException;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.Dialer;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import java.nio.file.Path;
import java.time.Duration;
import java.util.EnumMap;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The options of every command that runs slots. */
public final class LaunchOptions {
  @Mixin private Output output = new Output();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "The run's folder. Default: a new one under runs/.")
  private @Nullable Path out;

  @Option(names = "--in-process", description = "Use no sockets. The numbers are the same.")
  private boolean inProcess;

  @Option(
      names = "--trace",
      description = "Write a row for each slot and replication to trace.csv.")
  private boolean trace;

  @Option(
      names = "--metrics-port",
      paramLabel = "PORT",
      description =
          "Serve metrics and the live page here, and the agents' metrics on the next three ports."
              + " Default: free ports.")
  private int metricsPort;

  @Option(
      names = "--linger",
      paramLabel = "DURATION",
      description =
          "Keep the endpoints up for this long after the run, as in 2m. Default: until the next"
              + " scrape, if a Prometheus is scraping them.")
  private @Nullable Duration linger;

  @Option(
      names = "--timeout",
      paramLabel = "DURATION",
      description = "Give up on a silent agent after this long. Default: 30s.")
  private Duration timeout = Duration.ofSeconds(30);

  @Option(
      names = "--sensing-agent",
      paramLabel = "HOST:PORT",
      description = "Attach to a sensing agent that was started by hand.")
  private @Nullable Address sensing;

  @Option(
      names = "--channel-emulator",
      paramLabel = "HOST:PORT",
      description = "Likewise for the channel emulator.")
  private @Nullable Address channel;

  @Option(
      names = "--actuation-agent",
      paramLabel = "HOST:PORT",
      description = "Likewise for the actuation agent.")
  private @Nullable Address actuation;

  @Option(
      names = "--tls-ca",
      paramLabel = "FILE",
      description = "Reach attached agents by TLS, trusting the certificates in this PEM file.")
  private @Nullable Path certificates;

  @Mixin private Secret secret = new Secret();

  public Output output() {
    return output;
  }

  public @Nullable Path out() {
    return out;
  }

  public boolean inProcess() {
    return inProcess;
  }

  public Optional<Duration> linger() {
    return Optional.ofNullable(linger);
  }

  public Manifest.RunOptions runOptions() {
    return new Manifest.RunOptions(
        trace, attached().keySet().stream().map(Protocol::name).toList());
  }

  private Map<Role, Address> attached() {
    Map<Role, Address> attached = new EnumMap<>(Role.class);
    Optional.ofNullable(sensing).ifPresent(address -> attached.put(Role.SENSING_AGENT, address));
    Optional.ofNullable(channel).ifPresent(address -> attached.put(Role.CHANNEL_EMULATOR, address));
    Optional.ofNullable(actuation)
        .ifPresent(address -> attached.put(Role.ACTUATION_AGENT, address));
    return attached;
  }

  public Placement placement() {
    Map<Role, Address> attached = attached();
    if (inProcess && !attached.isEmpty()) {
      throw new InputException(
          "--in-process uses no agents, so it cannot attach to one. Leave one of the two out.");
    }
    if (metricsPort < 0 || metricsPort > 65_532) {
      throw new InputException(
          "--metrics-port is "
              + metricsPort
              + ", but it and the next three must be ports. Write from 1 to 65532.");
    }
    if (timeout.isZero()) {
      throw new InputException(
          "--timeout is 0, which no agent could meet. Write a length of time, such as 30s.");
    }
    for (Address address : attached.values()) {
      if (certificates == null && !address.isLoopback()) {
        throw new InputException(
            address
                + " is not on loopback, and the secret is never sent in the clear. Check the"
                + " address, or add --tls-ca FILE with the agent's certificate.");
      }
    }
    return new Placement(
        attached,
        attached.isEmpty() ? "" : secret.read(),
        certificates == null ? "" : trusted(certificates),
        timeout,
        metricsPort);
  }

  /**
   * Takes the certificates alone, since they are passed on to agents and the file may hold a key
   * too.
   */
  private static String trusted(Path file) {
    String pem = ServerTls.certificatesIn(file);
    try {
      Dialer.trusting(pem);
      return pem;
    } catch (IllegalArgumentException e) {
      throw new InputException(
          file.toString(),
          "holds no certificate in PEM. Give --tls-ca the agent's --tls-cert file, or its"
              + " issuer's.");
    }
  }
}
