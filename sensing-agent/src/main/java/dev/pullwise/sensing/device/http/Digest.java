package dev.pullwise.sensing.device.http;

import static java.util.Objects.requireNonNull;

import dev.pullwise.sensing.device.Secret;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * RFC 7616. The first request draws a challenge, whose nonce then serves until the server wants a
 * new one.
 */
public final class Digest implements Login {
  private static final Map<String, String> ALGORITHMS =
      Map.of("MD5", "MD5", "SHA-256", "SHA-256", "SHA-512-256", "SHA-512/256");

  /** A parameter, or else the name of the scheme that the next ones belong to. */
  private static final Pattern PART =
      Pattern.compile(
          "([\\w-]++)\\s*+=\\s*+(?:\"((?:[^\"\\\\]++|\\\\.)*+)\"|([^\\s,]*+))|([\\w-]++)");

  private final Secret user;
  private final Secret password;
  private final Supplier<String> nonces;
  private Map<String, String> challenge = Map.of();
  private int uses;

  public Digest(Secret user, Secret password) {
    this(user, password, () -> UUID.randomUUID().toString().replace("-", ""));
  }

  Digest(Secret user, Secret password, Supplier<String> nonces) {
    this.user = user;
    this.password = password;
    this.nonces = nonces;
  }

  @Override
  public boolean learnsFrom(HttpResponse<?> refusal) {
    return take(refusal.headers().allValues("WWW-Authenticate"));
  }

  /**
   * Takes the first challenge that it can answer, since a server lists the one that it prefers
   * first.
   */
  synchronized boolean take(List<String> headers) {
    List<Map<String, String>> offered = new ArrayList<>();
    Map<String, String> current = new HashMap<>();
    for (MatchResult part : PART.matcher(String.join(", ", headers)).results().toList()) {
      if (part.group(4) != null) {
        current = new HashMap<>();
        offered.addAll(part.group(4).equalsIgnoreCase("Digest") ? List.of(current) : List.of());
      } else {
        current.put(
            part.group(1).toLowerCase(Locale.ROOT),
            part.group(2) == null ? part.group(3) : part.group(2).replaceAll("\\\\(.)", "$1"));
      }
    }
    challenge =
        offered.stream()
            .filter(
                each ->
                    each.containsKey("nonce")
                        && ALGORITHMS.containsKey(algorithmOf(each).replace("-SESS", ""))
                        && List.of(each.getOrDefault("qop", "auth").split("\\s*,\\s*", -1))
                            .contains("auth"))
            .findFirst()
            .orElse(Map.of());
    uses = 0;
    return !challenge.isEmpty();
  }

  @Override
  public synchronized Optional<String> header(String method, URI target) {
    if (challenge.isEmpty()) {
      return Optional.empty();
    }
    String algorithm = algorithmOf(challenge);
    UnaryOperator<String> hash =
        text -> Secret.hash(requireNonNull(ALGORITHMS.get(algorithm.replace("-SESS", ""))), text);
    String realm = challenge.getOrDefault("realm", "");
    String nonce = challenge.getOrDefault("nonce", "");
    String own = nonces.get();
    String count = HexFormat.of().toHexDigits(++uses);
    String path =
        (target.getRawPath().isEmpty() ? "/" : target.getRawPath())
            + (target.getRawQuery() == null ? "" : "?" + target.getRawQuery());
    String identity = hash.apply(user.get() + ":" + realm + ":" + password.get());
    identity =
        algorithm.endsWith("-SESS") ? hash.apply(identity + ":" + nonce + ":" + own) : identity;
    boolean counts = challenge.containsKey("qop");
    String response =
        hash.apply(
            identity
                + ":"
                + nonce
                + (counts ? ":" + count + ":" + own + ":auth:" : ":")
                + hash.apply(method + ":" + path));
    return Optional.of(
        "Digest username="
            + quoted(user.get())
            + ", realm="
            + quoted(realm)
            + ", nonce="
            + quoted(nonce)
            + ", uri="
            + quoted(path)
            + ", algorithm="
            + challenge.getOrDefault("algorithm", "MD5")
            + ", response="
            + quoted(response)
            + (counts ? ", qop=auth, nc=" + count + ", cnonce=" + quoted(own) : "")
            + (challenge.containsKey("opaque")
                ? ", opaque=" + quoted(challenge.getOrDefault("opaque", ""))
                : ""));
  }

  private static String algorithmOf(Map<String, String> challenge) {
    return challenge.getOrDefault("algorithm", "MD5").toUpperCase(Locale.ROOT);
  }

  private static String quoted(String text) {
    return '"' + text.replaceAll("[\"\\\\]", "\\\\$0") + '"';
  }
}
