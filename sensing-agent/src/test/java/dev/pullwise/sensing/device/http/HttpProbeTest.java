package dev.pullwise.sensing.device.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.Pointers;
import dev.pullwise.sensing.device.Servers;
import dev.pullwise.sensing.device.ValueMapping;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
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

  private static Supplier<Answer> device(URI address, String pointer, int timeoutMillis) {
    return device(address, pointer, timeoutMillis, Login.bearer(() -> "opensesame"), Map.of());
  }

  private static Supplier<Answer> device(
      URI address,
      String pointer,
      int timeoutMillis,
      Login login,
      Map<String, String> environment) {
    var probe =
        new HttpProbe(
            new HttpProbe.Request(
                address::toString, "GET", Map.of(), () -> "", login, List.of(() -> "opensesame")),
            new Web(new Proxies(environment), null),
            new Pointers(
                List.of(
                    new Pointers.Extractor(
                        pointer,
                        new ValueMapping(1, 0, List.of("-9999", "n/a"), Map.of("heating", 2.0))))));
    var device = new Device(List.of("d"), probe, Duration.ofMillis(timeoutMillis), Duration.ZERO);
    var servers = new Servers(List.of(device), System::currentTimeMillis);
    return () -> servers.read(device).join();
  }

  private static String said(Answer answer) {
    return answer.hasAReading() ? "" + answer.outcomeOf(0).reading() : answer.outcomeOf(0).cause();
  }

  private Answer ask(HttpHandler handler) throws IOException {
    return device(serve(0, handler), "", 20_000).get();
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
21.5 °C | `` | 21.5
{"v": "21.5%"} | /v | 21.5
{"v": "21,5"} | /v | 21.5
{"v": "1,234"} | /v | no number
{"v": "ON"} | /v | 1.0
{"v": "Heating"} | /v | 2.0
{"v": "cooling"} | /v | add it to words
{"v": -9999.0} | /v | listed as missing
N/A | `` | listed as missing
{"other": nan, "nan $1": 1, "v": 21.5} | /v | 21.5
{"": 1, " ": 2} | `/ ` | 2.0
0xFF | `` | no number
1e999 | `` | no finite number
21.5 22 | `` | no number
`` | `` | an empty answer
""")
  void findsTheReadingOrSaysWhyNot(String body, String pointer, String expected)
      throws IOException {
    Answer answer = device(serve(0, exchange -> reply(exchange, 200, body)), pointer, 20_000).get();

    assertThat(said(answer)).contains(expected).doesNotContain("opensesame");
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
                .outcomeOf(0)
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

    assertThat(device(address, "", 500).get().outcomeOf(0).cause())
        .isEqualTo("no answer within 0.5 s");
  }

  @Test
  void neverRetriesByItself() throws IOException {
    assertThat(ask(exchange -> {}).hasAReading()).isFalse();
    assertThat(requests).hasSize(1);
  }

  @Test
  void findsAServerThatWentAwayAndReturned() throws IOException {
    URI address = serve(0, exchange -> reply(exchange, 200, "1"));
    Supplier<Answer> device = device(address, "", 20_000);
    assertThat(device.get().outcomeOf(0).reading()).isEqualTo(1);
    servers.get(0).stop(0);
    assertThat(device.get().outcomeOf(0).cause()).isEqualTo("cannot connect");
    serve(address.getPort(), exchange -> reply(exchange, 200, "2"));

    assertThat(device.get().outcomeOf(0).reading()).isEqualTo(2);
  }

  @Test
  void readsAPauseAsSecondsAndAsADate() throws Exception {
    String date =
        DateTimeFormatter.RFC_1123_DATE_TIME.format(ZonedDateTime.now(ZoneOffset.UTC).plusHours(1));

    assertThat(ask(exchange -> reply(exchange, 429, "", "Retry-After", "120")).pause())
        .hasSeconds(120);
    assertThat(ask(exchange -> reply(exchange, 503, "", "Retry-After", date)).pause())
        .isBetween(Duration.ofMinutes(59), Duration.ofHours(1));
    Supplier<Answer> bare = device(serve(0, exchange -> reply(exchange, 429, "")), "", 20_000);
    assertThat(bare.get().pause()).hasSeconds(1);
    assertThat(said(bare.get())).contains("asked for a pause");
    Thread.sleep(1100);
    assertThat(bare.get().pause()).hasSeconds(2);
    assertThat(
            ask(exchange ->
                    reply(
                        exchange,
                        429,
                        "",
                        "Retry-After",
                        "" + Instant.now().plusSeconds(600).getEpochSecond()))
                .pause())
        .isBetween(Duration.ofMinutes(9), Duration.ofMinutes(11));
    assertThat(ask(exchange -> reply(exchange, 429, "", "Retry-After", "99999999")).pause())
        .hasDays(1);
  }

  @Test
  void followsARedirectWithTheNextQueryAndKeepsSecretsAtHome() throws IOException {
    URI other = serve(0, exchange -> reply(exchange, 200, "7"));
    Supplier<Answer> device =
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

    assertThat(Stream.generate(() -> device.get().goesOn()).limit(3))
        .containsExactly(true, true, false);
    assertThat(requests).containsExactly("/a Bearer opensesame", "/b Bearer opensesame", "/a null");
    assertThat(
            ask(exchange -> reply(exchange, 302, "", "Location", other + "?key=opensesame"))
                .outcomeOf(0)
                .cause())
        .contains("not followed");
  }

  @Test
  void readsGzipLatinOneAndATrailingNul() throws IOException {
    URI address =
        serve(
            0,
            exchange -> {
              exchange.sendResponseHeaders(200, 0);
              try (var out = new GZIPOutputStream(exchange.getResponseBody())) {
                out.write(
                    "{\"unit\": \"°C\", \"v\": 21.5}\0".getBytes(StandardCharsets.ISO_8859_1));
              }
            });

    assertThat(said(device(address, "/v", 20_000).get())).isEqualTo("21.5");
  }

  @Test
  void aBareQueryKeepsThePath() throws IOException {
    Supplier<Answer> device =
        device(serve(0, exchange -> reply(exchange, 302, "", "Location", "?s=1")), "", 20_000);

    assertThat(Stream.generate(device).limit(2)).allMatch(Answer::goesOn);
    assertThat(requests).last().asString().startsWith("/a?s=1 ");
  }

  @Test
  void readsWhatIsLeft() throws IOException {
    assertThat(ask(exchange -> reply(exchange, 200, "1", "X-RateLimit-Remaining", "7")).left())
        .extracting(Answer.Left::requests)
        .containsExactly(7);
  }

  /** The example of RFC 7616, section 3.9.1. */
  @ParameterizedTest
  @CsvSource({
    "MD5, 8ca523f5e9506fed4657c9700eebdbec",
    "SHA-256, 753927fa0e85d155564e2e272a28d1802ca10daf4496794697cf8db5856cb6c1"
  })
  void answersADigestChallengeWithTheNextRequest(String algorithm, String response)
      throws IOException {
    URI address =
        serve(
            0,
            exchange ->
                reply(
                    exchange,
                    ("" + exchange.getRequestHeaders().getFirst("Authorization")).contains(response)
                        ? 200
                        : 401,
                    "5",
                    "WWW-Authenticate",
                    "Basic realm=\"x\", Digest realm=\"http-auth@example.org\", qop=\"auth,"
                        + " auth-int\", algorithm="
                        + algorithm
                        + ", nonce=\"7ypf/xlj9XXwfDPEoM4URrv/xwf94BcCAzFZH4GiTo0v\","
                        + " opaque=\"o\""));
    Supplier<Answer> device =
        device(
            address.resolve("/dir/index.html"),
            "",
            20_000,
            new Digest(
                () -> "Mufasa",
                () -> "Circle of Life",
                () -> "f2/wE4q74E6zIJEtWaHKaf5wv/H5QzzpXusqGemxURZJ"),
            Map.of());

    assertThat(device.get().goesOn()).isTrue();
    assertThat(said(device.get())).isEqualTo("5.0");
    assertThat(requests).hasSize(2).last().asString().contains("nc=00000001", "opaque=\"o\"");
  }

  @Test
  void goesThroughTheProxyThatTheEnvironmentNames() throws IOException {
    URI proxy =
        serve(
            0,
            exchange ->
                reply(
                    exchange,
                    exchange
                            .getRequestHeaders()
                            .getFirst("Proxy-Authorization")
                            .equals("Basic bWU6cHc=")
                        ? 200
                        : 407,
                    "3"));
    var environment =
        Map.of(
            "HTTP_PROXY",
            "http://me:pw@" + proxy.getAuthority(),
            "no_proxy",
            "a.invalid, .b.invalid");

    assertThat(
            said(
                device(
                        URI.create("http://tank.invalid/x"),
                        "",
                        20_000,
                        Login.basic(() -> "Aladdin", () -> "open sesame"),
                        environment)
                    .get()))
        .isEqualTo("3.0");
    assertThat(requests)
        .containsExactly("http://tank.invalid/x Basic QWxhZGRpbjpvcGVuIHNlc2FtZQ==");
    assertThat(
            Stream.of("a.invalid", "x.b.invalid", "127.0.0.1", "aa.invalid")
                .map(host -> new Proxies(environment).of(URI.create("http://" + host)).isPresent()))
        .containsExactly(false, false, false, true);
  }
}
