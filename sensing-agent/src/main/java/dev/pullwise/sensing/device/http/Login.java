package dev.pullwise.sensing.device.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.sensing.device.Secret;
import java.net.URI;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.Optional;

/** How a device's requests prove who sends them. */
@FunctionalInterface
public interface Login {
  Login NONE = (method, target) -> Optional.empty();

  /** The {@code Authorization} header, if there is one to send. */
  Optional<String> header(String method, URI target);

  /** Hears that its header was refused, and says whether another request may do better. */
  default boolean learnsFrom(HttpResponse<?> refusal) {
    return false;
  }

  /** RFC 7617. */
  static Login basic(Secret user, Secret password) {
    return (method, target) -> Optional.of(basicHeader(user.get() + ":" + password.get()));
  }

  /** RFC 6750. */
  static Login bearer(Secret token) {
    return (method, target) ->
        Optional.of("Bearer " + token.get().strip().replaceFirst("(?i)^Bearer +", ""));
  }

  static String basicHeader(String userAndPassword) {
    return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
  }
}
