package dev.pullwise.launcher.cli;

import static java.util.Objects.requireNonNull;

import dev.pullwise.actuation.ActuationAgent;
import dev.pullwise.channel.ChannelEmulator;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.launcher.options.MetricsAddress;
import dev.pullwise.launcher.options.Secret;
import dev.pullwise.launcher.options.ServerTls;
import dev.pullwise.node.Agent;
import dev.pullwise.node.AgentProcess;
import dev.pullwise.node.AgentServer;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.poll.setup.DeviceReader;
import dev.pullwise.proto.Role;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.sensing.DeviceAgent;
import dev.pullwise.sensing.SensingAgent;
import io.netty.handler.ssl.SslContext;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** One role, started by hand. It serves one launcher after another until it is ended. */
abstract class AgentCommand implements Runnable {
  private static final String SET_UP =
      """
      Listening on %1$s, beyond loopback, needs a shared secret and TLS. With HOST as the launcher will dial it:
        openssl rand -hex 32 > secret
        openssl req -x509 -newkey rsa:3072 -nodes -days 365 -keyout key.pem -out cert.pem \\
          -subj /CN=pullwise -addext subjectAltName=DNS:HOST      # or IP:ADDRESS
        pullwise %2$s --listen %1$s --secret-file secret --tls-cert cert.pem --tls-key key.pem
      Copy secret and cert.pem to the launcher's host, and there:
        pullwise run SCENARIO --%2$s HOST:%3$d --secret-file secret --tls-ca cert.pem\
      """;

  private final Role role;

  @Spec private @Nullable CommandSpec command;

  @Option(
      names = "--listen",
      paramLabel = "HOST:PORT",
      description = "Where to wait for a launcher. Default: a free port on loopback.")
  private Address listen = Address.loopback(0);

  @Mixin private Secret secret = new Secret();

  @Mixin private ServerTls tls = new ServerTls();

  @Mixin private MetricsAddress metricsAddress = new MetricsAddress();

  AgentCommand(Role role) {
    this.role = role;
  }

  abstract Agent agent(Metrics metrics);

  @Override
  public void run() {
    String shared = secret.read();
    if (listen.resolve().isUnresolved()) {
      throw new InputException(
          "--listen names the host "
              + Text.quote(listen.host())
              + ", which is unknown. Write one of this machine's addresses.");
    }
    SslContext context = tls.context();
    if (!listen.isLoopback() && (shared.isEmpty() || context == null)) {
      throw new InputException(Text.format(SET_UP, listen, Protocol.name(role), listen.port()));
    }
    Address served = metricsAddress.checked();
    var metrics = new Metrics(role);
    var host =
        new AgentProcess(
            agent(metrics), metrics, new AgentServer.Access(listen, shared, context), served);
    String bound = host.boundTo().getHostAddress();
    CommandLine line = requireNonNull(command).commandLine();
    if (host.boundTo().isLoopbackAddress()
        && !listen.host().matches("(?i)localhost|[\\d.]+|.*:.*")) {
      line.getErr()
          .println(
              "Warning: here "
                  + listen.host()
                  + " is "
                  + bound
                  + ", on loopback, so no other host can reach this agent. Give --listen the"
                  + " address that they will dial, or 0.0.0.0.");
    }
    line.getOut()
        .println(
            "The "
                + Protocol.name(role)
                + " listens on "
                + new Address(
                    listen.host().matches(".*:.*|0.0.0.0") ? listen.host() : bound,
                    host.address().port())
                + ", with metrics at http://"
                + host.metricsAddress()
                + "/metrics");
    host.awaitClose();
  }

  @Command(
      name = "sensing-agent",
      description = "Answer queries, as an agent started by hand.",
      footer = {
        "  pullwise sensing-agent --listen 127.0.0.1:7001",
        "  pullwise run examples/paper.yaml --sensing-agent 127.0.0.1:7001"
      })
  static final class Sensing extends AgentCommand {
    @Option(
        names = "--devices",
        paramLabel = "FILE",
        description =
            "Ask the real devices that this scenario names, in place of an emulated source.")
    private @Nullable Path devices;

    Sensing() {
      super(Role.SENSING_AGENT);
    }

    @Override
    Agent agent(Metrics metrics) {
      return devices == null
          ? new SensingAgent()
          : new DeviceAgent(
              DeviceReader.read(
                  devices, ScenarioFile.open(devices).read(List.of()), System.getenv(), null));
    }
  }

  @Command(
      name = "channel-emulator",
      description = "Forward, drop and delay, as an agent started by hand.",
      footer = {
        "  pullwise channel-emulator --listen 127.0.0.1:7002",
        "  pullwise run examples/paper.yaml --channel-emulator 127.0.0.1:7002"
      })
  static final class Channel extends AgentCommand {
    Channel() {
      super(Role.CHANNEL_EMULATOR);
    }

    @Override
    Agent agent(Metrics metrics) {
      return new ChannelEmulator(metrics);
    }
  }

  @Command(
      name = "actuation-agent",
      description = "Run the policy, as an agent started by hand.",
      footer = {
        "  pullwise actuation-agent --listen 127.0.0.1:7003",
        "  pullwise run examples/paper.yaml --actuation-agent 127.0.0.1:7003"
      })
  static final class Actuation extends AgentCommand {
    Actuation() {
      super(Role.ACTUATION_AGENT);
    }

    @Override
    Agent agent(Metrics metrics) {
      return new ActuationAgent(metrics);
    }
  }
}
