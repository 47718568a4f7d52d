package dev.pullwise.sensing.device;

import java.net.ConnectException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.util.List;
import java.util.Objects;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/**
 * Words a network failure by its kind alone, since a library's message may quote a secret address.
 */
final class Causes {
  private Causes() {}

  static Answer of(Throwable failure) {
    List<Throwable> chain =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(10).toList();
    Predicate<Class<?>> is = kind -> chain.stream().anyMatch(kind::isInstance);
    return Answer.failed(
        is.test(UnknownHostException.class) || is.test(UnresolvedAddressException.class)
            ? "the host's name is unknown"
            : is.test(SSLException.class)
                ? "TLS failed; check the server's certificate"
                : is.test(ConnectException.class)
                    ? "cannot connect"
                    : "the connection broke, or the answer made no sense");
  }
}
