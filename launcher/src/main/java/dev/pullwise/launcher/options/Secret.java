package dev.pullwise.launcher.options;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.experiment.engine.sockets.Placement;
import dev.pullwise.files.InputException;
import dev.pullwise.files.TextFile;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The shared secret, which never stands on a command line. */
public final class Secret {
  private static final int MOST_CHARS = 512;

  @Option(
      names = "--secret-file",
      paramLabel = "FILE",
      description = "The secret shared with agents started by hand. Default: $PULLWISE_SECRET.")
  private @Nullable Path file;

  /** Empty if there is none. */
  public String read() {
    String secret =
        (file != null
                ? TextFile.readAll(file, MOST_CHARS)
                : requireNonNullElse(System.getenv(Placement.SECRET_VARIABLE), ""))
            .strip();
    if ((file != null && secret.isEmpty()) || secret.length() > MOST_CHARS) {
      throw new InputException(
          file != null ? file.toString() : Placement.SECRET_VARIABLE,
          "a secret needs from 1 to "
              + MOST_CHARS
              + " characters. Make one with: openssl rand -hex 32");
    }
    return secret;
  }
}
