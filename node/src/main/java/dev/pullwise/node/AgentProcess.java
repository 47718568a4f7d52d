package dev.pullwise.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.CannotListen;
import dev.pullwise.proto.Role;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.io.Writer;
import java.net.InetAddress;
import java.util.List;
import java.util.function.Function;

/** One agent with its metrics endpoint: all that an agent's process holds. */
public final class AgentProcess {
  /** How a spawned agent's one line of output starts. Its port follows. */
  public static final String READY = "listening on port ";

  private final AgentServer server;
  private final HttpEndpoint endpoint;

  /** Throws {@link CannotListen} if an address cannot be had. */
  public AgentProcess(
      Agent agent, Metrics metrics, AgentServer.Access access, Address metricsAddress) {
    endpoint = new HttpEndpoint(metricsAddress, metrics);
    // A launcher on another host could not reach metrics on this one's loopback.
    boolean reachable = access.address().isLoopback() || !metricsAddress.isLoopback();
    try {
      server = new AgentServer(agent, access, metrics, reachable ? endpoint.address().port() : 0);
    } catch (IOException e) {
      endpoint.close();
      throw CannotListen.forPeers(access.address(), e);
    }
  }

  public Address address() {
    return server.address();
  }

  public InetAddress boundTo() {
    return server.boundTo();
  }

  public Address metricsAddress() {
    return endpoint.address();
  }

  public void awaitClose() {
    server.awaitClose();
  }

  /**
   * Serves the launcher that spawned this process. The secret comes on standard input, where no
   * process list shows it, and the process ends with that input, which closes however the launcher
   * ends.
   *
   * @param arguments the metrics port alone
   */
  public static void serveSpawned(Role role, Function<Metrics, Agent> agent, String[] arguments)
      throws IOException {
    ignoreStopSignals();
    var launcher = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    String secret = launcher.readLine();
    if (secret != null) {
      var metrics = new Metrics(role);
      var process =
          new AgentProcess(
              agent.apply(metrics),
              metrics,
              new AgentServer.Access(Address.loopback(0), secret, null),
              Address.loopback(arguments.length == 0 ? 0 : Integer.parseInt(arguments[0])));
      System.out.println(READY + process.address().port());
      launcher.transferTo(Writer.nullWriter());
    }
    Runtime.getRuntime().halt(0);
  }

  /**
   * Ctrl-C, timeout and scancel signal the whole process group, but the launcher still needs this
   * agent's counts.
   */
  private static void ignoreStopSignals() {
    try {
      // By reflection, since the compiler warns of this class though the JDK has no other for the
      // job.
      Class<?> signal = Class.forName("sun.misc.Signal");
      Class<?> handler = Class.forName("sun.misc.SignalHandler");
      for (String name : List.of("INT", "TERM", "HUP")) {
        signal
            .getMethod("handle", signal, handler)
            .invoke(
                null,
                signal.getConstructor(String.class).newInstance(name),
                handler.getField("SIG_IGN").get(null));
      }
    } catch (ReflectiveOperationException e) {
      System.err.println("A signal may end this agent before it can report: " + e);
    }
  }
}
