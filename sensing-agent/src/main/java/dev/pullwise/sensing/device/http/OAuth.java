package dev.pullwise.sensing.device.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Causes;
import dev.pullwise.sensing.device.Secret;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.UnaryOperator;

/**
 * The refresh grant of RFC 6749, section 6. All devices with the same grant share one of these,
 * since a refresh token may serve only once.
 */
public final class OAuth implements Login {
  /**
   * What the scenario gives.
   *
   * @param clientSecret gives empty text for a client that has none
   */
  public record Grant(
      URI tokenUrl, Secret clientId, Secret clientSecret, Secret refreshToken, String scope) {}

  /** Keeps the latest refresh token of each grant. */
  public interface Store {
    Optional<String> read(String grant);

    /** Returns once the disk has it. */
    void write(String grant, String token) throws IOException;
  }

  private static final ObjectMapper JSON = new ObjectMapper();

  /** A refresh is never given up with the query that needed it, or the new token would be lost. */
  private static final Duration PATIENCE = Duration.ofMinutes(2);

  /** A token is renewed once this share of its life has passed. */
  private static final double USED_LIFE = 0.95;

  private final Grant grant;
  private final Web web;
  private final Store store;
  private CompletableFuture<Answer> renewal = CompletableFuture.completedFuture(Answer.step(""));
  private String accessToken = "";
  private long renewedAt;
  private double lifeSeconds;

  /** A refresh token that the disk has not taken yet, under its grant's name. */
  private final Map<String, String> unstored = new HashMap<>();

  public OAuth(Grant grant, Web web, Store store) {
    this.grant = grant;
    this.web = web;
    this.store = store;
  }

  @Override
  public synchronized Optional<String> header(String method, URI target) {
    return Optional.of("Bearer " + accessToken);
  }

  @Override
  public synchronized boolean learnsFrom(HttpResponse<?> refusal) {
    if (refusal.request().headers().allValues("Authorization").contains("Bearer " + accessToken)) {
      accessToken = "";
    }
    return true;
  }

  String server() {
    return Web.serverOf(grant.tokenUrl());
  }

  synchronized CompletableFuture<?> settled() {
    return renewal;
  }

  /** Empty while the access token holds. Else the answer goes on if a new one was had. */
  synchronized Optional<CompletableFuture<Answer>> renewal() {
    flush();
    if (!accessToken.isEmpty() && (System.nanoTime() - renewedAt) / 1e9 < USED_LIFE * lifeSeconds) {
      return Optional.empty();
    }
    if (renewal.isDone()) {
      // A new refresh token in the scenario makes a new grant.
      String first = grant.refreshToken().get().strip();
      String name = Secret.fingerprint(grant.clientId().get() + "\n" + first);
      long sentAt = System.nanoTime();
      renewal =
          web.send(request(store.read(name).orElse(first)))
              .orTimeout(PATIENCE.toSeconds(), TimeUnit.SECONDS)
              .thenApply(response -> take(name, response, sentAt))
              .exceptionally(
                  failure ->
                      Answer.failed(
                          "logging in failed: " + Causes.of(failure).outcomeOf(0).cause()));
    }
    return Optional.of(renewal);
  }

  private HttpRequest request(String refreshToken) {
    UnaryOperator<String> encoded = text -> URLEncoder.encode(text, UTF_8);
    String id = encoded.apply(grant.clientId().get());
    String secret = encoded.apply(grant.clientSecret().get());
    HttpRequest.Builder request =
        web.request(grant.tokenUrl())
            .header("Content-Type", "application/x-www-form-urlencoded")
            .header("Accept", "application/json");
    if (!secret.isEmpty()) {
      request.header("Authorization", Login.basicHeader(id + ":" + secret));
    }
    return request
        .POST(
            HttpRequest.BodyPublishers.ofString(
                "grant_type=refresh_token&refresh_token="
                    + encoded.apply(refreshToken)
                    + "&client_id="
                    + id
                    + (grant.scope().isEmpty() ? "" : "&scope=" + encoded.apply(grant.scope()))))
        .build();
  }

  private synchronized Answer take(String name, HttpResponse<byte[]> response, long sentAt) {
    int status = response.statusCode();
    if (status != 200) {
      return web.limited(
          Answer.failed(
              "logging in got HTTP "
                  + status
                  + (status == 400 || status == 401
                      ? "; check the client, or give a new refresh_token"
                      : "")),
          response);
    }
    JsonNode tokens;
    try {
      tokens = JSON.readTree(Web.bodyOf(response));
    } catch (IOException e) {
      return Answer.failed("logging in got no JSON");
    }
    if (!tokens.path("refresh_token").asText("").isEmpty()) {
      unstored.put(name, tokens.path("refresh_token").asText());
    }
    accessToken = tokens.path("access_token").asText("");
    renewedAt = sentAt;
    lifeSeconds =
        tokens.path("expires_in").asDouble(0) > 0
            ? tokens.path("expires_in").asDouble()
            : Double.POSITIVE_INFINITY;
    flush();
    return web.limited(
        accessToken.isEmpty()
            ? Answer.failed("logging in got no access_token")
            : Answer.step("it has only logged in"),
        response);
  }

  private void flush() {
    try {
      for (Map.Entry<String, String> token : unstored.entrySet()) {
        store.write(token.getKey(), token.getValue());
      }
      unstored.clear();
    } catch (IOException e) {
      throw new Secret.Unusable(
          "the new refresh token cannot be stored, and is lost if poll stops; free some space in"
              + " its folder");
    }
  }
}
