package dev.pullwise.sensing.device.http;

import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Causes;
import dev.pullwise.sensing.device.Pointers;
import dev.pullwise.sensing.device.Probe;
import dev.pullwise.sensing.device.Secret;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/**
 * Asks with one request. A redirect or a challenge is followed by the next, so that each is
 * counted.
 */
public final class HttpProbe implements Probe {
  /**
   * What to send. The headers, the body and the log-in go to the address's own server alone.
   *
   * @param body gives empty text for none
   * @param secrets a redirect to another server is not followed if its address holds one of these
   */
  public record Request(
      Secret address,
      String method,
      Map<String, Secret> headers,
      Secret body,
      Login login,
      List<Secret> secrets) {}

  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Set<Integer> PERMANENT = Set.of(301, 308);
  private static final int UNAUTHORIZED = 401;
  private static final int FORBIDDEN = 403;
  private static final int MOST_HOPS = 5;

  /** While a 403 goes on, a new token is tried once in so many of them. */
  private static final int REFUSALS_PER_REFRESH = 20;

  /** A few requests that hang then hold up no other to the same server. */
  private static final int AT_ONCE = 8;

  /** Where a query has got to. */
  private record Step(URI target, String method, int hops, boolean challenged) {}

  private final Request request;
  private final Web web;
  private final Pointers pointers;
  private URI home;
  private URI settled;
  private Step next;
  private int forbiddenInARow;

  /** Throws {@link Secret.Unusable} for a request that HTTP doesn't allow. */
  public HttpProbe(Request request, Web web, Pointers pointers) {
    this.request = request;
    this.web = web;
    this.pointers = pointers;
    home = address();
    settled = home;
    next = start();
    var unused = build(next);
  }

  @Override
  public synchronized String server() {
    return Web.serverOf(next.target());
  }

  @Override
  public int atOnce() {
    return AT_ONCE;
  }

  @Override
  public CompletableFuture<?> settled() {
    return request.login() instanceof OAuth oauth ? oauth.settled() : Probe.super.settled();
  }

  @Override
  public void ask(CompletableFuture<Answer> answer) {
    if (request.login() instanceof OAuth oauth) {
      // Logging in at the service itself is a request of its own.
      boolean counted = oauth.server().equals(server());
      Optional<CompletableFuture<Answer>> renewal = oauth.renewal();
      if (renewal.isPresent()) {
        var unused =
            renewal
                .get()
                .thenAcceptAsync(
                    renewed -> {
                      if (counted || !renewed.goesOn()) {
                        answer.complete(renewed);
                      } else if (!answer.isDone()) {
                        if (oauth.hasAToken()) {
                          send(answer);
                        } else {
                          ask(answer);
                        }
                      }
                    })
                .whenComplete(
                    (any, failure) ->
                        Optional.ofNullable(failure).map(Causes::of).ifPresent(answer::complete));
        return;
      }
    }
    send(answer);
  }

  private void send(CompletableFuture<Answer> answer) {
    Step step = takeStep();
    CompletableFuture<HttpResponse<byte[]>> exchange = web.send(build(step));
    var unused =
        exchange
            .thenApply(response -> web.limited(judge(response, step), response))
            .exceptionally(Causes::of)
            .thenAccept(answer::complete);
    var unusedToo = answer.whenComplete((any, never) -> exchange.cancel(true));
  }

  private synchronized Step takeStep() {
    if (!address().equals(home)) {
      home = address();
      settled = home;
      next = start();
    }
    Step step = next;
    next = start();
    return step;
  }

  private Step start() {
    return new Step(settled, request.method(), 0, false);
  }

  private URI address() {
    return Web.address(request.address().get())
        .orElseThrow(
            () ->
                new Secret.Unusable(
                    "it needs an address such as https://tank.example/api, with spaces written as"
                        + " %20, and with a user and password under auth"));
  }

  private synchronized boolean isHome(URI target) {
    return Web.serverOf(target).equals(Web.serverOf(home));
  }

  private HttpRequest build(Step step) {
    try {
      HttpRequest.Builder built = web.request(step.target());
      if (!step.method().equals("GET")) {
        String body = request.body().get();
        built.method(step.method(), HttpRequest.BodyPublishers.ofString(body));
        built.header(
            "Content-Type",
            body.matches("(?s)\\s*[{\\[].*")
                ? "application/json"
                : "application/x-www-form-urlencoded");
      }
      if (isHome(step.target())) {
        request.headers().forEach((name, value) -> built.setHeader(name, value.get().strip()));
        request
            .login()
            .header(step.method(), step.target())
            .ifPresent(header -> built.setHeader("Authorization", header));
      }
      return built.build();
    } catch (IllegalArgumentException e) {
      throw new Secret.Unusable(
          "a header or the log-in has text that cannot be sent; keep each to one line of plain"
              + " characters, and leave Host and Content-Length out");
    }
  }

  private synchronized Answer judge(HttpResponse<byte[]> response, Step step) {
    int status = response.statusCode();
    if (status / 100 == 2) {
      forbiddenInARow = 0;
      return read(response);
    }
    // Some services answer a dead access token with 403, where RFC 6750 has 401.
    boolean mayBeADeadToken =
        status == FORBIDDEN
            && request.login() instanceof OAuth
            && forbiddenInARow++ % REFUSALS_PER_REFRESH == 0;
    if ((status == UNAUTHORIZED || mayBeADeadToken)
        && isHome(step.target())
        && request.login().learnsFrom(response)
        && !step.challenged()) {
      next = new Step(step.target(), step.method(), step.hops(), true);
      return Answer.step("HTTP " + status + ", which the next request answers");
    }
    String method = status < 307 ? "GET" : step.method();
    Optional<URI> moved =
        response
            .headers()
            .firstValue("Location")
            .filter(unused -> REDIRECTS.contains(status) && step.hops() < MOST_HOPS)
            .flatMap(location -> resolve(step.target(), location))
            .filter(
                to ->
                    isHome(to)
                        || (method.equals("GET")
                            && request.secrets().stream()
                                .map(HttpProbe::bare)
                                .noneMatch((to + " " + to.getSchemeSpecificPart())::contains)));
    if (moved.isEmpty()) {
      settled = home;
      next = start();
      return Answer.failed(
          "HTTP "
              + status
              + (REDIRECTS.contains(status)
                  ? ", a redirect that is not followed"
                  : status != UNAUTHORIZED
                      ? ""
                      : ": the server wants a log-in that it accepts; check auth"));
    }
    settled =
        PERMANENT.contains(status)
                && step.target().equals(settled)
                && method.equals(request.method())
            ? moved.get()
            : settled;
    next = new Step(moved.get(), method, step.hops() + 1, false);
    return Answer.step("HTTP " + status + ", a redirect");
  }

  private Answer read(HttpResponse<byte[]> response) {
    try {
      byte[] body = Web.bodyOf(response);
      return body.length > Answer.MOST_BYTES
          ? Answer.TOO_LONG
          : body.length == 0
              ? Answer.failed("HTTP " + response.statusCode() + ", with an empty answer")
              : pointers.in(body);
    } catch (IOException e) {
      return Answer.failed("the answer is gzipped, and damaged");
    }
  }

  /** A token may come back without the word before it, such as Bearer. */
  private static String bare(Secret secret) {
    return secret.get().strip().replaceFirst("(?s).* ", "");
  }

  /**
   * As RFC 3986 has it. Java follows an older one, under which a bare query loses the last part of
   * the path.
   */
  private static Optional<URI> resolve(URI from, String location) {
    try {
      String path = from.getRawPath().isEmpty() ? "/" : from.getRawPath();
      String base = from.getScheme() + "://" + from.getRawAuthority() + path;
      return Web.address(
          location.startsWith("?")
              ? base + location
              : URI.create(base).resolve(location).toString());
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }
}
