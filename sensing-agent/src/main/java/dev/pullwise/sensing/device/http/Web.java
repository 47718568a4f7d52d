package dev.pullwise.sensing.device.http;

import dev.pullwise.sensing.device.Answer;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.zip.GZIPInputStream;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Sends single HTTP requests. It never repeats one or follows a redirect by itself, so that each is
 * counted.
 */
public final class Web {
  static {
    // Left alone, the client sends a failed request again, uncounted. A connection that is never
    // reused can't have gone stale.
    System.setProperty("jdk.httpclient.redirects.retrylimit", "1");
    System.setProperty("jdk.httpclient.allowRestrictedHeaders", "connection");
    System.setProperty("jdk.http.auth.tunneling.disabledSchemes", "");
  }

  private final HttpClient client;
  private final Proxies proxies;
  private final Map<String, Pauses> pauses = new ConcurrentHashMap<>();

  /** Without a context, it trusts what Java does. */
  public Web(Proxies proxies, @Nullable SSLContext trust) {
    this.proxies = proxies;
    HttpClient.Builder builder =
        HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).proxy(proxies);
    client = (trust == null ? builder : builder.sslContext(trust)).build();
  }

  /** Empty unless the text is an HTTP address without a password in it. */
  public static Optional<URI> address(String text) {
    try {
      return Optional.of(new URI(text))
          .filter(
              address ->
                  address.getHost() != null
                      && address.getRawUserInfo() == null
                      && address.getPort() <= 65_535
                      && String.valueOf(address.getScheme()).matches("(?i)https?"));
    } catch (URISyntaxException e) {
      return Optional.empty();
    }
  }

  static String serverOf(URI address) {
    return (address.getScheme() + "://" + address.getHost() + ":" + portOf(address))
        .toLowerCase(Locale.ROOT);
  }

  static int portOf(URI address) {
    return address.getPort() >= 0
        ? address.getPort()
        : "https".equalsIgnoreCase(address.getScheme()) ? 443 : 80;
  }

  HttpRequest.Builder request(URI target) {
    var request =
        HttpRequest.newBuilder(target)
            .header("Connection", "close")
            .header("User-Agent", "Pullwise")
            .header("Accept-Encoding", "gzip");
    proxies
        .authorization(target)
        .ifPresent(header -> request.header("Proxy-Authorization", header));
    return request;
  }

  /** Only the body of a success is read. */
  CompletableFuture<HttpResponse<byte[]>> send(HttpRequest request) {
    return client.sendAsync(request, head -> new LimitedBody(head.statusCode() / 100 == 2));
  }

  /** Adds what the response says of pauses and quotas. */
  Answer limited(Answer answer, HttpResponse<?> response) {
    return answer.limitedBy(
        pauses
            .computeIfAbsent(serverOf(response.uri()), server -> new Pauses())
            .askedFor(response.statusCode(), response.headers()),
        RateLimits.in(response.headers()));
  }

  /** The same with the body of a refusal too. */
  CompletableFuture<HttpResponse<byte[]>> sendForAnyBody(HttpRequest request) {
    return client.sendAsync(request, head -> new LimitedBody(true));
  }

  /** Unpacked if it is gzipped, whatever the headers say, and cut just past the limit. */
  static byte[] bodyOf(HttpResponse<byte[]> response) throws IOException {
    byte[] body = response.body();
    if (body.length < 2
        || body.length > Answer.MOST_BYTES
        || body[0] != 0x1f
        || body[1] != (byte) 0x8b) {
      return body;
    }
    try (var in = new GZIPInputStream(new ByteArrayInputStream(body))) {
      return in.readNBytes(Answer.MOST_BYTES + 1);
    }
  }
}
