package dev.pullwise.sensing.device;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class HttpProbeTest {
  private final List<HttpServer> servers = new ArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final List<String> requests = new CopyOnWriteArrayList<>();

  private URI serve(int port, HttpHandler handler) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
    server.createContext(
        "/",
        exchange -> {
          requests.add(
              exchange.getRequestURI()
                  + " "
                  + exchange.getRequestHeaders().getFirst("Authorization"));
          try (exchange) {
            handler.handle(exchange);
          }
        });
    server.setExecutor(threads);
    server.start();
    servers.add(server);
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/a");
  }

  private static void reply(HttpExchange exchange, int status, String body, String... header)
      throws IOException {
    if (header.length > 0) {
      exchange.getResponseHeaders().add(header[0], header[1]);
    }
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body.getBytes(UTF_8));
  }

  private static Device device(URI address, String pointer, int timeoutMillis) {
    return new Device(
        "d",
        new HttpProbe(
            address, Map.of("Authorization", "Bearer opensesame"), List.of("opensesame"), pointer),
        1,
        0,
        Duration.ofMillis(timeoutMillis));
  }

  private Answer ask(HttpHandler handler) throws IOException {
    return device(serve(0, handler), "", 20_000).read().join();
  }

  @AfterEach
  void stop() {
    servers.forEach(server -> server.stop(0));
    threads.shutdownNow();
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
21.5 | `` | 21.5
{"a": {"b": [1, "2.5"]}} | /a/b/1 | 2.5
{"on": true} | /on | 1.0
{"a": null} | /a | no number at /a
{"a": 1} | /b | nothing at /b
{"a": 1} | `` | add a pointer
<html>opensesame | /a | no JSON
NaN | `` | no number
1e999 | `` | no finite number
21.5 22 | `` | no number
`` | `` | no bare number
""")
  void findsTheReadingOrSaysWhyNot(String body, String pointer, String expected)
      throws IOException {
    Answer answer =
        device(serve(0, exchange -> reply(exchange, 200, body)), pointer, 20_000).read().join();

    assertThat(answer.succeeded() ? "" + answer.reading() : answer.cause())
        .contains(expected)
        .doesNotContain("opensesame");
  }

  @Test
  void hangsUpOnAnEndlessBody() throws IOException {
    assertThat(
            ask(exchange -> {
                  exchange.sendResponseHeaders(200, 0);
                  while (true) {
                    exchange.getResponseBody().write(new byte[8192]);
                  }
                })
                .cause())
        .contains("over the limit");
  }

  @Test
  void givesUpOnABodyThatTrickles() throws IOException {
    URI address =
        serve(
            0,
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              while (true) {
                exchange.getResponseBody().write('1');
                exchange.getResponseBody().flush();
                java.util.concurrent.locks.LockSupport.parkNanos(20_000_000);
              }
            });

    assertThat(device(address, "", 500).read().join().cause()).isEqualTo("no answer within 0.5 s");
  }

  @Test
  void neverRetriesByItself() throws IOException {
    assertThat(ask(exchange -> {}).succeeded()).isFalse();
    assertThat(requests).hasSize(1);
  }

  @Test
  void findsAServerThatWentAwayAndReturned() throws IOException {
    URI address = serve(0, exchange -> reply(exchange, 200, "1"));
    Device device = device(address, "", 20_000);
    assertThat(device.read().join().reading()).isEqualTo(1);
    servers.get(0).stop(0);
    assertThat(device.read().join().cause()).isEqualTo("cannot connect");
    serve(address.getPort(), exchange -> reply(exchange, 200, "2"));

    assertThat(device.read().join().reading()).isEqualTo(2);
  }

  @Test
  void readsAPauseAsSecondsAndAsADate() throws IOException {
    String date =
        DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC).plusHours(1));

    assertThat(ask(exchange -> reply(exchange, 429, "", "Retry-After", "120")).pause())
        .hasSeconds(120);
    assertThat(ask(exchange -> reply(exchange, 503, "", "Retry-After", date)).pause())
        .isBetween(Duration.ofMinutes(59), Duration.ofHours(1));
    Device bare = device(serve(0, exchange -> reply(exchange, 429, "")), "", 20_000);
    assertThat(Stream.generate(() -> bare.read().join().pause().toSeconds()).limit(3))
        .containsExactly(1L, 2L, 4L);
  }

  @Test
  void followsARedirectWithTheNextQueryAndKeepsSecretsAtHome() throws IOException {
    URI other = serve(0, exchange -> reply(exchange, 200, "7"));
    Device device =
        device(
            serve(
                0,
                exchange ->
                    reply(
                        exchange,
                        302,
                        "",
                        "Location",
                        exchange.getRequestURI().getPath().equals("/a") ? "/b" : other.toString())),
            "",
            20_000);

    assertThat(Stream.generate(() -> device.read().join().redirected()).limit(3))
        .containsExactly(true, true, false);
    assertThat(requests).containsExactly("/a Bearer opensesame", "/b Bearer opensesame", "/a null");
    assertThat(
            ask(exchange -> reply(exchange, 302, "", "Location", other + "?key=opensesame"))
                .cause())
        .contains("not followed");
  }
}
