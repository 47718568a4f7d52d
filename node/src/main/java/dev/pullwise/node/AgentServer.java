package dev.pullwise.node;

import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Counters;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.Connection;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.node.wire.Transport;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Hello;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Welcome;
import io.netty.channel.Channel;
import io.netty.channel.ChannelFuture;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.ssl.SslContext;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import org.jspecify.annotations.Nullable;

/** An agent as a small server. It serves one launcher at a time, and any number in turn. */
public final class AgentServer implements AutoCloseable {
  /**
   * Where an agent listens and whom it lets in.
   *
   * @param secret what a launcher has to present; empty to let any in
   */
  public record Access(Address address, String secret, @Nullable SslContext tls) {
    public Access {
      if (!address.isLoopback() && (secret.isEmpty() || tls == null)) {
        throw new IllegalArgumentException("Listening beyond loopback needs a secret and TLS.");
      }
    }

    @Override
    public String toString() {
      return address.toString();
    }
  }

  private final Transport transport = Transport.fastest();
  private final Agent agent;
  private final Access access;
  private final Counters counters;
  private final int metricsPort;
  private final Channel listening;
  private @Nullable Session session;

  public AgentServer(Agent agent, Access access, Metrics metrics, int metricsPort)
      throws IOException {
    this.agent = agent;
    this.access = access;
    this.metricsPort = metricsPort;
    counters = new Counters(metrics, Count.keptBy(agent.role()));
    ChannelFuture bound =
        transport
            .server()
            .childHandler(
                new ChannelInitializer<>() {
                  @Override
                  protected void initChannel(Channel channel) {
                    SslContext tls = access.tls();
                    var connection =
                        new Connection(
                            channel, tls == null ? null : tls.newHandler(channel.alloc()));
                    connection.open(new Handshake(AgentServer.this, connection, channel));
                  }
                })
            .bind(access.address().resolve())
            .awaitUninterruptibly();
    if (!bound.isSuccess()) {
      transport.close();
      throw new IOException(bound.cause().getMessage(), bound.cause());
    }
    listening = bound.channel();
    Protocol.log("The " + Protocol.name(role()) + " listens on " + address() + ".");
  }

  public Address address() {
    return access.address().withPort(((InetSocketAddress) listening.localAddress()).getPort());
  }

  /** What a host's name came to. */
  public InetAddress boundTo() {
    return ((InetSocketAddress) listening.localAddress()).getAddress();
  }

  public void awaitClose() {
    listening.closeFuture().awaitUninterruptibly();
  }

  @Override
  public void close() {
    transport.close();
  }

  Role role() {
    return agent.role();
  }

  String secret() {
    return access.secret();
  }

  Counters counters() {
    return counters;
  }

  @Nullable Session session() {
    return session;
  }

  void admit(Connection connection, Hello hello) {
    if (session == null) {
      session =
          new Session(
              agent, transport, counters, connection, hello.getSession(), () -> session = null);
      connection.trust(session.launcherListener());
      if (hello.getIdleMillis() != 0) {
        connection.closeWhenSilentFor(Integer.toUnsignedLong(hello.getIdleMillis()));
      }
    } else {
      connection.trust(session.join(hello.getRole(), connection));
    }
    connection.send(
        Control.newBuilder()
            .setWelcome(
                Welcome.newBuilder()
                    .setVersion(Protocol.VERSION)
                    .setRole(role())
                    .setPid(ProcessHandle.current().pid())
                    .setMetricsPort(metricsPort)
                    .setTraces(agent.traces())
                    .addAllFeatures(agent.features().stream().sorted().map(Feature::key).toList())
                    .addAllFeatures(agent.namedSchedules()))
            .build());
  }
}
