package dev.pullwise.sensing.device.http;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.Outcome;
import dev.pullwise.sensing.device.Pointers;
import dev.pullwise.sensing.device.Servers;
import dev.pullwise.sensing.device.ValueMapping;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Scanner;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/**
 * Token servers and services that differ. The token server has a port of its own, so logging in is
 * no query.
 */
class OAuthTest implements OAuth.Store {
  private final List<HttpServer> servers = new ArrayList<>();

  /** How the client came in each request for a token. */
  private final List<String> logins = new CopyOnWriteArrayList<>();

  private volatile String accepted = "basic";
  private volatile String error = "invalid_client";
  private volatile String goodToken = "";
  private volatile boolean forbidsAll;

  @Override
  public Optional<String> read(String grant) {
    return Optional.empty();
  }

  @Override
  public void write(String grant, String token) {}

  private URI serve(Function<HttpExchange, Map.Entry<Integer, String>> handler) throws IOException {
    HttpServer server =
        HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            Map.Entry<Integer, String> reply = handler.apply(exchange);
            exchange.sendResponseHeaders(reply.getKey(), 0);
            exchange.getResponseBody().write(reply.getValue().getBytes(UTF_8));
          }
        });
    server.start();
    servers.add(server);
    return URI.create("http://127.0.0.1:" + server.getAddress().getPort() + "/");
  }

  private Map.Entry<Integer, String> token(HttpExchange exchange) {
    String form = new Scanner(exchange.getRequestBody(), UTF_8).nextLine();
    String way =
        (("Basic YTpz".equals(exchange.getRequestHeaders().getFirst("Authorization"))
                    ? "basic"
                    : "")
                + (form.contains("client_id=a") ? " id" : "")
                + (form.contains("client_secret=s") ? " secret" : ""))
            .strip();
    logins.add(way);
    if (!way.equals(accepted)) {
      return Map.entry(400, "{\"error\": \"" + error + "\", \"error_description\": \"sesame\"}");
    }
    goodToken = "t" + logins.size();
    return Map.entry(200, "{\"access_token\": \"" + goodToken + "\"}");
  }

  /** Each call is one query, with all its steps. */
  private Supplier<String> device(ClientAuth... ways) throws IOException {
    URI service =
        serve(
            exchange ->
                Map.entry(
                    !forbidsAll
                            && exchange
                                .getRequestHeaders()
                                .getFirst("Authorization")
                                .equals("Bearer " + goodToken)
                        ? 200
                        : 403,
                    "7"));
    var web = new Web(new Proxies(Map.of()), null);
    var login =
        new OAuth(
            new OAuth.Grant(
                serve(this::token), () -> "a", () -> "s", () -> "first", "", List.of(ways)),
            web,
            this);
    var device =
        new Device(
            List.of("d"),
            new HttpProbe(
                new HttpProbe.Request(
                    service::toString, "GET", Map.of(), () -> "", login, List.of()),
                web,
                new Pointers(
                    List.of(
                        new Pointers.Extractor("", new ValueMapping(1, 0, List.of(), Map.of()))))),
            Duration.ofSeconds(20),
            Duration.ZERO);
    var queue = new Servers(List.of(device), System::currentTimeMillis);
    return () -> {
      Outcome last =
          Stream.generate(() -> queue.read(device).join())
              .filter(answer -> !answer.goesOn())
              .findFirst()
              .orElseThrow()
              .outcomeOf(0);
      return last.succeeded() ? "" + last.reading() : last.cause();
    };
  }

  @AfterEach
  void stop() {
    servers.forEach(server -> server.stop(0));
  }

  @ParameterizedTest
  @CsvSource({"basic, 1", "id secret, 2", "basic id, 3"})
  void findsTheWayThatTheServerTakesAndKeepsToIt(String way, int tries) throws IOException {
    accepted = way;
    Supplier<String> device = device(ClientAuth.values());
    assertThat(device.get()).isEqualTo("7.0");
    goodToken = "gone";

    assertThat(device.get()).as("after a 403").isEqualTo("7.0");
    assertThat(logins).hasSize(tries + 1).endsWith(way, way);
  }

  @Test
  void sendsTheSecretOnlyAsItIsTold() throws IOException {
    assertThat(device(ClientAuth.BODY).get())
        .isEqualTo(
            "logging in got HTTP 400, invalid_client; check client_id, client_secret and"
                + " client_auth");
    assertThat(logins).containsExactly("id secret");
  }

  @ParameterizedTest
  @CsvSource({
    "invalid_grant, 1, invalid_grant; give a new refresh_token",
    "sesame, 3, check the client"
  })
  void showsOnlyTheCodesOfTheRfc(String code, int tries, String cause) throws IOException {
    accepted = "none";
    error = code;

    assertThat(device(ClientAuth.values()).get()).contains(cause).doesNotContain("sesame");
    assertThat(logins).hasSize(tries);
  }

  @Test
  void aLastingRefusalCostsOneRefresh() throws IOException {
    forbidsAll = true;

    assertThat(Stream.generate(device(ClientAuth.BASIC)).limit(5)).containsOnly("HTTP 403");
    assertThat(logins).hasSize(2);
  }
}
