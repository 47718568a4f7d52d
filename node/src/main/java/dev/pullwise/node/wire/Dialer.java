package dev.pullwise.node.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pullwise.proto.Control;
import dev.pullwise.proto.Dial;
import dev.pullwise.proto.Hello;
import dev.pullwise.proto.Welcome;
import io.netty.buffer.ByteBuf;
import io.netty.channel.Channel;
import io.netty.channel.ChannelInitializer;
import io.netty.handler.ssl.SslContext;
import io.netty.handler.ssl.SslContextBuilder;
import io.netty.handler.ssl.SslHandler;
import java.io.ByteArrayInputStream;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;

/** Opens a connection and takes the caller's side of the handshake. */
public final class Dialer implements Connection.Listener {
  /** A connection whose peer has accepted the caller. */
  public record Accepted(Connection connection, Welcome welcome) {}

  private final CompletableFuture<Accepted> accepted = new CompletableFuture<>();
  private final Dial target;
  private final Function<Connection, Connection.Listener> next;
  private @Nullable Connection connection;

  private Dialer(Dial target, Function<Connection, Connection.Listener> next) {
    this.target = target;
    this.next = next;
  }

  /**
   * Fails with an {@link IOException} if nobody answers at the address, and with a {@link
   * PeerException} if someone does but won't do.
   *
   * @param next makes the listener that takes over after the handshake
   */
  public static CompletableFuture<Accepted> dial(
      Transport transport,
      Dial target,
      Hello hello,
      Function<Connection, Connection.Listener> next) {
    var dialer = new Dialer(target, next);
    SslContext tls =
        target.getTrustedCertificates().isEmpty()
            ? null
            : trusting(target.getTrustedCertificates());
    transport
        .client()
        .handler(
            new ChannelInitializer<>() {
              @Override
              protected void initChannel(Channel channel) {
                SslHandler handler =
                    tls == null
                        ? null
                        : tls.newHandler(channel.alloc(), target.getHost(), target.getPort());
                if (handler != null) {
                  // The caller's own deadline decides how long a paused peer is waited for.
                  handler.setHandshakeTimeoutMillis(0);
                }
                dialer.connection = new Connection(channel, handler).open(dialer);
              }
            })
        .connect(target.getHost(), target.getPort())
        .addListener(
            connected -> {
              if (connected.isSuccess()) {
                requireNonNull(dialer.connection)
                    .send(
                        Control.newBuilder()
                            .setHello(hello.toBuilder().setVersion(Protocol.VERSION))
                            .build());
              } else {
                dialer.accepted.completeExceptionally(connected.cause());
              }
            });
    return dialer.accepted;
  }

  /**
   * Trusts these certificates alone, and checks that the peer's names the host that was dialled.
   */
  public static SslContext trusting(String pem) {
    try {
      return SslContextBuilder.forClient()
          .trustManager(new ByteArrayInputStream(pem.getBytes(UTF_8)))
          .endpointIdentificationAlgorithm("HTTPS")
          .build();
    } catch (SSLException e) {
      throw new IllegalArgumentException(e.getMessage(), e);
    }
  }

  @Override
  public void onFrame(ByteBuf frame) {
    Control reply = Connection.parse(frame);
    if (reply.hasFault()) {
      throw new PeerException(reply.getFault().getReason());
    }
    if (!reply.hasWelcome()) {
      throw PeerException.brokeProtocol("it did not answer Hello with Welcome");
    }
    Welcome welcome = reply.getWelcome();
    if (welcome.getVersion() != Protocol.VERSION) {
      throw new PeerException(Protocol.otherVersion(welcome.getVersion(), Protocol.VERSION));
    }
    if (welcome.getRole() != target.getRole()) {
      throw new PeerException(
          "is not at that address: a " + Protocol.name(welcome.getRole()) + " listens there");
    }
    Connection open = requireNonNull(connection);
    open.trust(next.apply(open));
    accepted.complete(new Accepted(open, welcome));
  }

  @Override
  public void onClosed(String reason) {
    accepted.completeExceptionally(new PeerException(reason));
  }
}
