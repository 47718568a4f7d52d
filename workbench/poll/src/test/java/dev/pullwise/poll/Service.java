package dev.pullwise.poll;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.LongSupplier;
import java.util.function.LongUnaryOperator;
import java.util.function.ToIntFunction;

/**
 * An HTTP service on loopback that lives by a test's clock. Its answers hold a wave at /v, a flat
 * value, a counter and a time.
 */
final class Service implements AutoCloseable {
  /** A status that hangs up without an answer. */
  static final int HANGS_UP = 0;

  static {
    System.setProperty("sun.net.httpserver.nodelay", "true");
  }

  /** The time of each request. */
  final List<Long> requests = new CopyOnWriteArrayList<>();

  volatile LongSupplier clock = () -> 0;

  /** Gives the status for a request, and may add headers to the answer. */
  volatile ToIntFunction<Headers> status = headers -> 200;

  /** The time of the reading that it has at a moment. */
  volatile LongUnaryOperator taken = now -> now;

  private final HttpServer server =
      HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);

  Service() throws IOException {
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.add(clock.getAsLong());
            int code = status.applyAsInt(exchange.getResponseHeaders());
            long time = taken.applyAsLong(clock.getAsLong());
            byte[] body =
                ("{\"v\": "
                        + (20 + 3 * Math.sin(time / 7e4))
                        + ", \"flat\": 5, \"wh\": "
                        + (12_345_678 + time % 86_400_000 / 500)
                        + ", \"t\": "
                        + time
                        + "}")
                    .getBytes(UTF_8);
            if (code != HANGS_UP) {
              exchange.sendResponseHeaders(code, body.length);
              exchange.getResponseBody().write(body);
            }
          }
        });
    server.start();
  }

  /** A sensor's entry in a scenario, with these further keys of its device. */
  String sensor(String name, String keys) {
    return "{name: "
        + name
        + ", device: {http: 'http://127.0.0.1:"
        + server.getAddress().getPort()
        + "/"
        + name
        + "', "
        + keys
        + "}}";
  }

  String sensor(String name) {
    return sensor(name, "pointer: /v");
  }

  long requestsSince(long time) {
    return requests.stream().filter(at -> at >= time).count();
  }

  @Override
  public void close() {
    server.stop(0);
  }
}
