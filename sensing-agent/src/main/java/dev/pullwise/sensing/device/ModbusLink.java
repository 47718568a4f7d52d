package dev.pullwise.sensing.device;

import dev.pullwise.node.wire.Address;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.Proxy;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * The connection to one Modbus server. Many take only one, so its devices share it, and it is open
 * only while requests are out or waiting. Any failure ends it, so that a late reply can't be taken
 * for the next one's.
 *
 * <p>It frames Modbus TCP itself, since the libraries hide which unit replied, and that a server
 * hung up.
 */
public final class ModbusLink {
  private static final int HEADER_BYTES = 7;
  private static final int MOST_FRAME_BYTES = 260;

  private final Address address;
  private final ExecutorService thread;
  private Duration afterConnect = Duration.ZERO;
  private volatile Socket socket = new Socket(Proxy.NO_PROXY);
  private short transaction;

  public ModbusLink(Address address) {
    this.address = address;
    thread =
        new ThreadPoolExecutor(
            0,
            1,
            1,
            TimeUnit.MINUTES,
            new LinkedBlockingQueue<>(),
            work -> {
              var daemon = new Thread(work, "modbus");
              daemon.setDaemon(true);
              return daemon;
            });
  }

  /** Some servers are deaf for a while after each connect. */
  public void waitAfterConnect(Duration wait) {
    afterConnect = Collections.max(List.of(afterConnect, wait));
  }

  public Duration afterConnect() {
    return afterConnect;
  }

  String server() {
    return "modbus://" + address.toString().toLowerCase(Locale.ROOT);
  }

  /** The request and the reply are both a function code and its data. */
  void send(
      int unit, byte[] request, Function<byte[], Answer> decode, CompletableFuture<Answer> answer) {
    thread.execute(
        () -> {
          socket = socket.isClosed() ? new Socket(Proxy.NO_PROXY) : socket;
          Socket used = socket;
          var replied = new AtomicBoolean();
          var unused = answer.whenComplete((any, never) -> close(replied.get() ? null : used));
          try {
            if (!used.isConnected()) {
              used.connect(new InetSocketAddress(address.host(), address.port()));
              used.setTcpNoDelay(true);
              Thread.sleep(afterConnect.toMillis());
            }
            answer.complete(exchange(used, unit, request, decode, replied));
          } catch (IOException | InterruptedException e) {
            close(used);
            answer.complete(Causes.of(e));
          }
        });
  }

  void close() {
    close(socket);
  }

  private Answer exchange(
      Socket used, int unit, byte[] request, Function<byte[], Answer> decode, AtomicBoolean replied)
      throws IOException {
    transaction++;
    used.getOutputStream()
        .write(
            ByteBuffer.allocate(HEADER_BYTES + request.length)
                .putShort(transaction)
                .putShort((short) 0)
                .putShort((short) (request.length + 1))
                .put((byte) unit)
                .put(request)
                .array());
    var in = new DataInputStream(used.getInputStream());
    int repliedTo = in.readShort();
    int protocol = in.readShort();
    int length = in.readUnsignedShort() - 1;
    int from = in.readUnsignedByte();
    if (repliedTo != transaction
        || protocol != 0
        || length < 2
        || length > MOST_FRAME_BYTES - HEADER_BYTES) {
      throw new IOException();
    }
    byte[] reply = new byte[length];
    in.readFully(reply);
    replied.set(true);
    return from == unit
        ? decode.apply(reply)
        : Answer.failed("the reply is from unit " + from + ", not from unit " + unit);
  }

  private static void close(@Nullable Socket open) {
    try {
      if (open != null) {
        open.close();
      }
    } catch (IOException e) {
      // It is of no more use either way.
    }
  }
}
