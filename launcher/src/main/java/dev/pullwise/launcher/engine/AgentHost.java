package dev.pullwise.launcher.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.actuation.ActuationAgent;
import dev.pullwise.channel.ChannelEmulator;
import dev.pullwise.launcher.files.InputException;
import dev.pullwise.node.Address;
import dev.pullwise.node.Agent;
import dev.pullwise.node.AgentServer;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.sensing.SensingAgent;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.util.Locale;

/** One agent with its metrics endpoint: all that an agent's process holds. */
public final class AgentHost {
  /** How a spawned agent's one line of output starts. Its port follows. */
  static final String READY = "listening on port ";

  private final AgentServer server;
  private final HttpEndpoint endpoint;

  /** Throws {@link InputException} if an address cannot be had. */
  public AgentHost(Role role, AgentServer.Door door, Address metricsAddress) {
    var metrics = new Metrics(role);
    Agent agent =
        switch (role) {
          case SENSING_AGENT -> new SensingAgent();
          case CHANNEL_EMULATOR -> new ChannelEmulator();
          default -> new ActuationAgent(metrics);
        };
    endpoint = serve(metricsAddress, metrics);
    // A launcher on another host could not reach metrics on this one's loopback.
    boolean reachable = door.address().isLoopback() || !metricsAddress.isLoopback();
    try {
      server = new AgentServer(agent, door, metrics, reachable ? endpoint.address().port() : 0);
    } catch (IOException e) {
      endpoint.close();
      throw new InputException(
          "Cannot listen on "
              + door.address()
              + ": "
              + e.getMessage()
              + ". Pick another --listen address.");
    }
  }

  /** Starts a metrics endpoint, or says in one line why not. */
  public static HttpEndpoint serve(Address address, Metrics metrics) {
    try {
      return new HttpEndpoint(address, metrics);
    } catch (IOException e) {
      throw taken(address, e);
    }
  }

  static InputException taken(Address address, IOException cause) {
    return new InputException(
        "Cannot serve metrics on "
            + address
            + ": "
            + cause.getMessage()
            + ". Pick another --metrics-port, or leave it out for a free one.");
  }

  public Address address() {
    return server.address();
  }

  public Address metricsAddress() {
    return endpoint.address();
  }

  public void awaitClose() {
    server.awaitClose();
  }

  /**
   * A spawned agent, given its role and metrics port. Its secret comes on standard input, where no
   * process list shows it, and it ends with that input, which closes however the launcher ends.
   */
  public static void main(String[] arguments) throws IOException {
    ignoreInterrupts();
    var launcher = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    String secret = launcher.readLine();
    if (secret != null) {
      var host =
          new AgentHost(
              Role.valueOf(arguments[0].toUpperCase(Locale.ROOT).replace('-', '_')),
              new AgentServer.Door(Address.loopback(0), secret, null),
              Address.loopback(Integer.parseInt(arguments[1])));
      System.out.println(READY + host.address().port());
      launcher.transferTo(Writer.nullWriter());
    }
    Runtime.getRuntime().halt(0);
  }

  /** Ctrl-C reaches the whole process group, but the launcher still needs this agent's counts. */
  private static void ignoreInterrupts() {
    try {
      // By reflection, since the compiler warns of this class though the JDK has no other for the
      // job.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      signal
          .getMethod("handle", signal, handler)
          .invoke(
              null,
              signal.getConstructor(String.class).newInstance("INT"),
              handler.getField("SIG_IGN").get(null));
    } catch (ReflectiveOperationException e) {
      System.err.println("Ctrl-C will end this agent before it can report: " + e);
    }
  }
}
