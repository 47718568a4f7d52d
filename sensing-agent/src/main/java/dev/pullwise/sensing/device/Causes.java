package dev.pullwise.sensing.device;

import java.io.EOFException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.nio.channels.UnresolvedAddressException;
import java.security.cert.CertificateException;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.Stream;
import javax.net.ssl.SSLException;

/**
 * Words a network failure by its kind alone, since a library's message may quote a secret address.
 */
public final class Causes {
  private Causes() {}

  public static Answer of(Throwable failure) {
    List<Throwable> chain =
        Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(10).toList();
    Predicate<Class<?>> is = kind -> chain.stream().anyMatch(kind::isInstance);
    Optional<Throwable> unusable =
        chain.stream().filter(Secret.Unusable.class::isInstance).findFirst();
    if (unusable.isPresent()) {
      return Answer.failed(String.valueOf(unusable.get().getMessage()));
    }
    return Answer.failed(
        is.test(UnknownHostException.class) || is.test(UnresolvedAddressException.class)
            ? "the host's name is unknown"
            : is.test(SSLException.class)
                ? is.test(CertificateException.class)
                    ? "the server's certificate is not trusted; if it is the device's own, name it"
                        + " with ca"
                    : "TLS failed"
                : is.test(ConnectException.class)
                    ? "cannot connect"
                    : is.test(EOFException.class)
                        ? "the server hung up without an answer"
                        : "the connection broke, or the answer made no sense");
  }
}
