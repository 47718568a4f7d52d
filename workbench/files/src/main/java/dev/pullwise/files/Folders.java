package dev.pullwise.files;

import java.io.IOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.format.DateTimeFormatter;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Makes the folders that commands write into. */
public final class Folders {
  private Folders() {}

  /** Makes {@code out} if it is missing, or with null a new folder under {@code runs/}. */
  public static Path create(@Nullable Path out, String command) {
    Path parent = out != null ? out : Path.of("runs");
    try {
      // A link to a folder is a folder, which createDirectories doesn't grant on every JDK.
      if (!Files.isDirectory(parent)) {
        Files.createDirectories(parent);
      }
      if (!Files.isWritable(parent)) {
        throw new AccessDeniedException(parent.toString());
      }
      return out != null
          ? out
          : fresh(
              parent,
              LocalDateTime.now(ZoneId.systemDefault())
                      .format(DateTimeFormatter.ofPattern("yyyyMMdd-HHmmss-", Locale.ROOT))
                  + command);
    } catch (IOException e) {
      throw new InputException(
          parent.toString(),
          "cannot be written: "
              + WholeFile.reason(e)
              + ". Name a folder that you can write to with --out.");
    }
  }

  private static Path fresh(Path parent, String name) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try {
        return Files.createDirectory(parent.resolve(attempt == 1 ? name : name + "-" + attempt));
      } catch (FileAlreadyExistsException e) {
        // Another run started in the same second.
      }
    }
  }
}
