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
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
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
   * @param ways of sending the client, to try in this order until the server takes one
   */
  public record Grant(
      URI tokenUrl,
      Secret clientId,
      Secret clientSecret,
      Secret refreshToken,
      String scope,
      List<ClientAuth> ways) {}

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

  /**
   * The codes of RFC 6749, section 5.2, each with its cure. No other text of an answer is shown,
   * since it could hold a secret.
   */
  private static final Map<String, String> CURES =
      Map.of(
          "invalid_client", "check client_id, client_secret and client_auth",
          "invalid_request", "check token_url and client_auth",
          "invalid_grant", "give a new refresh_token",
          "unauthorized_client", "allow this client to refresh tokens",
          "unsupported_grant_type", "check token_url",
          "invalid_scope", "check scope");

  /** With these, or with no code, another way of sending the client may do better. */
  private static final Set<String> ABOUT_THE_CLIENT =
      Set.of("invalid_client", "invalid_request", "unauthorized_client", "");

  private final Grant grant;
  private final Web web;
  private final Store store;
  private CompletableFuture<Answer> renewal = CompletableFuture.completedFuture(Answer.step(""));
  private String accessToken = "";

  /** The ways that are left to try, or the one that has worked. */
  private List<ClientAuth> ways;

  private long renewedAt;
  private double lifeSeconds;

  /** A refresh token that the disk has not taken yet, under its grant's name. */
  private final Map<String, String> unstored = new HashMap<>();

  public OAuth(Grant grant, Web web, Store store) {
    this.grant = grant;
    this.web = web;
    this.store = store;
    ways = grant.ways();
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

  synchronized boolean hasAToken() {
    return !accessToken.isEmpty();
  }

  /**
   * Empty while the access token holds. Else the answer goes on if a new one was had, or if there
   * is another way to try.
   */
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
      accessToken = "";
      renewal =
          web.sendForAnyBody(request(store.read(name).orElse(first)))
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
    ClientAuth way = ways.get(0);
    if (way != ClientAuth.BODY) {
      request.header("Authorization", Login.basicHeader(id + ":" + secret));
    }
    return request
        .POST(
            HttpRequest.BodyPublishers.ofString(
                "grant_type=refresh_token&refresh_token="
                    + encoded.apply(refreshToken)
                    + (way == ClientAuth.BASIC ? "" : "&client_id=" + id)
                    + (way == ClientAuth.BODY && !secret.isEmpty()
                        ? "&client_secret=" + secret
                        : "")
                    + (grant.scope().isEmpty() ? "" : "&scope=" + encoded.apply(grant.scope()))))
        .build();
  }

  private synchronized Answer take(String name, HttpResponse<byte[]> response, long sentAt) {
    JsonNode tokens = json(response);
    // Some servers refuse with 200.
    if (response.statusCode() != 200
        || (tokens.hasNonNull("error")
            && !tokens.has("access_token")
            && !tokens.has("refresh_token"))) {
      return web.limited(refused(response.statusCode(), tokens.path("error").asText("")), response);
    }
    if (tokens.isMissingNode()) {
      return Answer.failed("logging in got no JSON");
    }
    ways = List.of(ways.get(0));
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

  private Answer refused(int status, String error) {
    String code = CURES.containsKey(error) ? error : "";
    boolean aboutTheLogin = status == 400 || status == 401 || status == 200;
    String cause =
        "logging in got HTTP "
            + status
            + (!code.isEmpty()
                ? ", " + code + "; " + CURES.get(code)
                : aboutTheLogin ? "; check the client, or give a new refresh_token" : "");
    if (!aboutTheLogin || !ABOUT_THE_CLIENT.contains(code)) {
      return Answer.failed(cause);
    }
    boolean hasAnother = ways.size() > 1;
    ways = hasAnother ? ways.subList(1, ways.size()) : grant.ways();
    return hasAnother ? Answer.step(cause) : Answer.failed(cause);
  }

  private static JsonNode json(HttpResponse<byte[]> response) {
    try {
      return JSON.readTree(Web.bodyOf(response));
    } catch (IOException e) {
      return JSON.missingNode();
    }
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
