package dev.pullwise.node;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.wire.Connection;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Hello;
import dev.pullwise.proto.Role;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import java.security.MessageDigest;
import java.util.Optional;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/** Takes the listener's side of the handshake. Nothing reaches a session without passing here. */
final class Handshake implements Connection.Listener {
  private final AgentServer server;
  private final Connection connection;
  private final String stranger;
  private final Future<?> deadline;

  Handshake(AgentServer server, Connection connection, Channel channel) {
    this.server = server;
    this.connection = connection;
    stranger = String.valueOf(channel.remoteAddress());
    deadline =
        channel
            .eventLoop()
            .schedule(
                () -> connection.fail("did not prove itself in time"),
                Protocol.HANDSHAKE_SECONDS,
                TimeUnit.SECONDS);
  }

  @Override
  public void onFrame(ByteBuf frame) {
    Control first = Connection.parse(frame);
    if (!first.hasHello()) {
      throw PeerException.brokeProtocol("it did not start with Hello");
    }
    Hello hello = first.getHello();
    Optional<String> refusal = refusal(hello);
    if (refusal.isPresent()) {
      connection.sendAndClose(Protocol.fault(server.role(), refusal.get()));
      onClosed("was told that this agent " + refusal.get());
    } else {
      deadline.cancel(false);
      server.admit(connection, hello);
    }
  }

  private Optional<String> refusal(Hello hello) {
    Session session = server.session();
    if (hello.getVersion() != Protocol.VERSION) {
      return Optional.of(Protocol.otherVersion(Protocol.VERSION, hello.getVersion()));
    }
    if (hello.getRole() != Role.LAUNCHER) {
      boolean expected =
          session != null
              && same(session.token(), hello.getSession())
              && session.awaits(hello.getRole());
      return expected ? Optional.empty() : Optional.of("refused a peer that is not of its run");
    }
    if (!server.secret().isEmpty() && !same(server.secret(), hello.getSecret())) {
      return Optional.of(
          "refused the secret; give the launcher the agent's own, with --secret-file or"
              + " PULLWISE_SECRET");
    }
    if (hello.getSession().isEmpty()) {
      return Optional.of("refused a launcher that names no session");
    }
    return session == null
        ? Optional.empty()
        : Optional.of("is busy with another launcher; try again when that run has ended");
  }

  /** Takes as long for a near miss as for a wide one. */
  private static boolean same(String expected, String given) {
    return MessageDigest.isEqual(given.getBytes(UTF_8), expected.getBytes(UTF_8));
  }

  @Override
  public void onClosed(String reason) {
    deadline.cancel(false);
    server.counters().add(Count.CONNECTIONS_REFUSED, 1);
    Protocol.log("Refused " + stranger + ", which " + reason + ".");
  }
}
