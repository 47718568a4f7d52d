package dev.pullwise.sensing.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;

/** Text that may have to stay hidden, and may change from one request to the next. */
@FunctionalInterface
public interface Secret {
  /** Throws {@link Unusable} if it can't be had now. */
  String get();

  /** Tells texts apart without showing them. */
  static String fingerprint(String text) {
    return hash("SHA-256", text).substring(0, 16);
  }

  /** In lower-case hexadecimal. */
  static String hash(String algorithm, String text) {
    try {
      return HexFormat.of()
          .formatHex(MessageDigest.getInstance(algorithm).digest(text.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }

  /** Its message is a cause that quotes no secret. */
  final class Unusable extends RuntimeException {
    private static final long serialVersionUID = 1;

    public Unusable(String cause) {
      super(cause);
    }
  }
}
