package dev.pullwise.sensing.device;

import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;

/** Asks with one GET. A redirect is followed by the next query, so that each request is counted. */
public final class HttpProbe implements Probe {
  private static final Set<Integer> REDIRECTS = Set.of(301, 302, 303, 307, 308);
  private static final Set<Integer> PERMANENT = Set.of(301, 308);
  private static final int MOST_HOPS = 5;
  private static final HttpClient CLIENT;

  static {
    // Left alone, the client sends a failed request again, uncounted. A connection that is never
    // reused can't have gone stale.
    System.setProperty("jdk.httpclient.redirects.retrylimit", "1");
    System.setProperty("jdk.httpclient.allowRestrictedHeaders", "connection");
    CLIENT = HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
  }

  private final URI home;
  private final Map<String, String> headers;
  private final List<String> secrets;
  private final String pointer;
  private final Pauses pauses = new Pauses();
  private URI settled;
  private URI next;
  private int hops;

  /**
   * The headers go to this address's own server alone. Throws {@link IllegalArgumentException} for
   * one that HTTP doesn't allow.
   */
  public HttpProbe(URI home, Map<String, String> headers, List<String> secrets, String pointer) {
    this.home = home;
    this.headers = headers;
    this.secrets = secrets;
    this.pointer = pointer;
    settled = home;
    next = home;
    var unused = request(home);
  }

  public static boolean canAsk(URI address) {
    return address.getHost() != null
        && address.getRawUserInfo() == null
        && address.getPort() <= 65_535
        && String.valueOf(address.getScheme()).matches("(?i)https?");
  }

  @Override
  public String server() {
    return serverOf(home);
  }

  @Override
  public synchronized void ask(CompletableFuture<Answer> answer) {
    URI target = next;
    int hop = hops;
    next = settled;
    hops = 0;
    CompletableFuture<HttpResponse<byte[]>> exchange =
        CLIENT.sendAsync(request(target), head -> new LimitedBody(head.statusCode() / 100 == 2));
    var unused =
        exchange.whenComplete(
            (response, failure) ->
                answer.complete(failure != null ? Causes.of(failure) : judge(response, hop)));
    var unusedToo = answer.whenComplete((any, never) -> exchange.cancel(true));
  }

  private HttpRequest request(URI target) {
    var request =
        HttpRequest.newBuilder(target)
            .header("Connection", "close")
            .header("User-Agent", "Pullwise");
    if (serverOf(target).equals(server())) {
      headers.forEach(request::setHeader);
    }
    return request.build();
  }

  private synchronized Answer judge(HttpResponse<byte[]> response, int hop) {
    int status = response.statusCode();
    Duration pause = pauses.askedFor(status, response.headers());
    if (status / 100 == 2) {
      return response.body().length > Answer.MOST_BYTES
          ? Answer.TOO_LONG
          : JsonReading.in(response.body(), pointer);
    }
    Optional<URI> moved =
        response
            .headers()
            .firstValue("Location")
            .filter(unused -> REDIRECTS.contains(status) && hop < MOST_HOPS)
            .flatMap(location -> follow(response.uri(), location));
    settled =
        moved.isEmpty()
            ? home
            : PERMANENT.contains(status) && response.uri().equals(settled) ? moved.get() : settled;
    next = moved.orElse(settled);
    hops = moved.isPresent() ? hop + 1 : 0;
    return new Answer(
        Double.NaN,
        "HTTP "
            + status
            + (REDIRECTS.contains(status)
                ? moved.isPresent() ? ", a redirect" : ", a redirect that is not followed"
                : ""),
        pause,
        moved.isPresent());
  }

  private Optional<URI> follow(URI from, String location) {
    try {
      return Optional.of(from.resolve(location))
          .filter(HttpProbe::canAsk)
          .filter(
              to ->
                  serverOf(to).equals(server())
                      || secrets.stream()
                          .noneMatch((to + " " + to.getSchemeSpecificPart())::contains));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static String serverOf(URI address) {
    return (address.getScheme() + "://" + address.getHost() + ":" + address.getPort())
        .toLowerCase(Locale.ROOT);
  }
}
