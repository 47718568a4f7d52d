package dev.pullwise.launcher.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpHandler;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsServer;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyStore;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Polls made-up services as real ones behave, and counts the requests at the server. */
class ServiceIT extends SystemTest {
  private static final long DAY_MILLIS = 8000;

  private final List<Long> requests = new CopyOnWriteArrayList<>();
  private final List<String> paths = new CopyOnWriteArrayList<>();
  private final List<HttpServer> servers = new ArrayList<>();
  private final ExecutorService threads = Executors.newCachedThreadPool();

  /** The newest token that the service has given out, and the newest that it has seen in use. */
  private final AtomicInteger issued = new AtomicInteger();

  private final AtomicInteger used = new AtomicInteger();
  private final List<String> spentTokens = new CopyOnWriteArrayList<>();

  private String serve(HttpServer server, HttpHandler handler) throws IOException {
    server.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.add(System.nanoTime() / 1_000_000);
            paths.add(exchange.getRequestURI().getPath());
            handler.handle(exchange);
          }
        });
    server.setExecutor(threads);
    server.start();
    servers.add(server);
    return "://127.0.0.1:" + server.getAddress().getPort();
  }

  private static void reply(HttpExchange exchange, int status, String body) throws IOException {
    exchange.sendResponseHeaders(status, 0);
    exchange.getResponseBody().write(body.getBytes(UTF_8));
  }

  /**
   * A refresh token serves until the access token that came with its successor is used, which a
   * client must store it before.
   */
  private void rotate(HttpExchange exchange) throws IOException {
    if (exchange.getRequestURI().getPath().equals("/token")) {
      String form = new String(exchange.getRequestBody().readAllBytes(), UTF_8);
      if (Integer.parseInt(form.replaceFirst(".*refresh_token=sesame(\\d+).*", "$1"))
          < used.get()) {
        spentTokens.add(form);
      }
      int next = issued.incrementAndGet();
      reply(
          exchange,
          200,
          "{\"access_token\": \"opensesame"
              + next
              + "\", \"expires_in\": 1, \"refresh_token\": \"sesame"
              + next
              + "\"}");
    } else {
      used.accumulateAndGet(
          Integer.parseInt(
              exchange
                  .getRequestHeaders()
                  .getFirst("Authorization")
                  .replace("Bearer opensesame", "")),
          Math::max);
      reply(
          exchange,
          200,
          IntStream.range(0, 10)
              .mapToObj(zone -> zone == 9 ? "null" : "" + (zone + requests.size() % 7))
              .toList()
              .toString());
    }
  }

  private Programs.Running broker(int port) throws IOException {
    return programs.start(
        Programs.need("mosquitto"),
        "-c",
        Files.writeString(
            programs.path("broker.conf"),
            "listener " + port + " 127.0.0.1\nallow_anonymous true\n"));
  }

  private String retained(int port) throws Exception {
    return programs
        .run(
            Programs.need("mosquitto_sub"),
            "-h",
            "127.0.0.1",
            "-p",
            port,
            "-t",
            "#",
            "-v",
            "-W",
            "1")
        .out();
  }

  @AfterEach
  void stop() {
    servers.forEach(server -> server.stop(0));
    threads.shutdownNow();
  }

  @Test
  void keepsItsQuotaItsTokenAndItsSecretsThroughKills() throws Exception {
    String service = "http" + serve(HttpServer.create(), this::rotate);
    int port = Programs.freePorts(1);
    Programs.need("mosquitto");
    programs.environment.put("REFRESH", "sesame0");
    Files.writeString(
        programs.path("poll.yaml"),
        "{mqtt: {url: 'mqtt://127.0.0.1:"
            + port
            + "', discovery: true}, source: {unit: °C}, budget: {quota: [{queries: 100, per: "
            + DAY_MILLIS
            + "ms, reserve: 10}]}, device: {http: '"
            + service
            + "/zones', timeout: 2s, auth: {oauth: {token_url: '"
            + service
            + "/token', client_id: abc, refresh_token: {env: REFRESH}}}}, sensors: "
            + IntStream.range(0, 10)
                .mapToObj(zone -> "{name: 'z/+#" + zone + "', device: {pointer: /" + zone + "}}")
                .toList()
            + "}");
    var random = new Random(1);
    var shown = new StringBuilder();
    for (int life = 0; life < 5; life++) {
      int before = requests.size();
      Programs.Running poller =
          programs.pullwise(
              "poll", "poll.yaml", "--out=out", "--set=policy={kind: periodic, rate: 1}");
      await()
          .pollInterval(Duration.ofMillis(5))
          .atMost(Programs.PATIENCE)
          .until(() -> requests.size() > before);
      Thread.sleep(random.nextInt(500));
      poller.process().destroyForcibly();
      shown.append(poller.end());
    }
    Programs.Running poller = programs.pullwise("poll", "poll.yaml", "--out=out");
    poller.printed("(Nothing reaches the MQTT broker)");
    broker(port);
    Programs.eventually(() -> assertThat(requests).hasSizeGreaterThan(100));
    Programs.eventually(
        () ->
            assertThat(retained(port))
                .contains(
                    "pullwise/poller/status online",
                    "pullwise/z%2F%2B%238/estimate ",
                    "pullwise/z%2F%2B%239/availability offline")
                .containsPattern("pullwise/z%2F%2B%230 \\d\n"));
    String page = poller.printed("Live page +(\\S+)");
    shown.append(Programs.get(page)).append(Programs.get(page + "metrics"));
    poller.process().destroyForcibly();
    shown
        .append(poller.end())
        .append(retained(port))
        .append(programs.read("out/queries.jsonl"))
        .append(programs.read("out/failures.csv"));

    assertThat(shown)
        .contains(
            "pullwise/poller/status offline",
            "homeassistant/sensor/pullwise_",
            "\"unit_of_measurement\":\"°C\"",
            "pullwise_estimate{")
        .doesNotContain("sesame");
    assertThat(requests)
        .allMatch(
            first ->
                requests.stream().filter(time -> time >= first && time < first + DAY_MILLIS).count()
                    <= 90);
    assertThat(spentTokens).isEmpty();
    assertThat(used.get()).isGreaterThan(4);
    try (Stream<Path> files = Files.list(programs.path("out"))) {
      assertThat(
              Files.getPosixFilePermissions(
                  files
                      .filter(file -> file.getFileName().toString().startsWith("refresh-token-"))
                      .findFirst()
                      .orElseThrow()))
          .isEqualTo(PosixFilePermissions.fromString("rw-------"));
    }
  }

  @Test
  void aDeviceThatHangsCostsTheOthersNothing() throws Exception {
    String service =
        "http"
            + serve(
                HttpServer.create(),
                exchange -> {
                  LockSupport.parkNanos(
                      exchange.getRequestURI().getPath().equals("/hangs") ? 60_000_000_000L : 0);
                  reply(exchange, 200, "" + requests.size() % 5);
                });
    Files.writeString(
        programs.path("poll.yaml"),
        "{budget: {quota: [{queries: 1, per: 100ms}]}, device: {timeout: 1s}, sensors: "
            + Stream.of("hangs", "a", "b")
                .map(name -> "{name: " + name + ", device: {http: '" + service + "/" + name + "'}}")
                .toList()
            + "}");
    programs.pullwise("poll", "poll.yaml", "--out=out");

    Programs.eventually(() -> assertThat(paths).hasSizeGreaterThan(30));
    assertThat(Collections.frequency(paths, "/hangs")).isLessThan(5);
    assertThat(Math.min(Collections.frequency(paths, "/a"), Collections.frequency(paths, "/b")))
        .isGreaterThan(7);
  }

  @Test
  void onceSaysWhatEachDeviceGaveOverTls() throws Exception {
    programs.openssl(
        "req -x509 -newkey rsa:2048 -nodes -days 2 -subj /CN=meter.example -keyout key.pem -out"
            + " device.pem");
    programs.openssl(
        "pkcs12 -export -inkey key.pem -in device.pem -passout pass:test -out device.p12");
    KeyManagerFactory keys = KeyManagerFactory.getInstance("PKIX");
    keys.init(
        KeyStore.getInstance(programs.path("device.p12").toFile(), "test".toCharArray()),
        "test".toCharArray());
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(keys.getKeyManagers(), null, null);
    HttpsServer server = HttpsServer.create();
    server.setHttpsConfigurator(new HttpsConfigurator(context));
    String service =
        "https"
            + serve(
                server,
                exchange ->
                    reply(
                        exchange,
                        exchange
                                .getRequestHeaders()
                                .getFirst("Authorization")
                                .equals("Bearer opensesame")
                            ? 200
                            : 401,
                        new String(exchange.getRequestBody().readAllBytes(), UTF_8)));
    Files.writeString(programs.path("token.txt"), "opensesame\n");
    Files.writeString(
        programs.path("poll.yaml"),
        "{budget: {quota: [{queries: 3, per: 1d}]}, device: {http: '"
            + service
            + "', body: {state: heating, level: 21.5}, auth: {bearer: {file: token.txt}}}, sensors:"
            + " [{name: level, device: {ca: device.pem, pointer: /level}}, {name: state, device:"
            + " {ca: device.pem, pointer: /state, words: {heating: 1}}}, {name: absent, device:"
            + " {ca: device.pem, pointer: /x}}, {name: untrusted}]}");
    Call first = programs.pullwise("poll", "poll.yaml", "--out=out", "--once").end();

    assertThat(first.status()).isEqualTo(1);
    assertThat(first.out())
        .contains(
            "level  21.5",
            "state  1",
            "\"absent\": the answer has nothing at /x",
            "\"untrusted\": the server's certificate is not trusted");
    assertThat(requests).hasSize(1);
    assertThat(programs.pullwise("poll", "poll.yaml", "--out=out", "--once").end().out())
        .contains("level  21.5", "The quota of 3 per 1d is used up");
  }
}
