package dev.pullwise.files;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedWriter;
import java.io.IOException;
import java.io.OutputStreamWriter;
import java.io.UncheckedIOException;
import java.io.Writer;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.concurrent.ThreadLocalRandom;
import org.apache.commons.io.IOUtils;

/**
 * A file that appears whole or not at all. It is written under another name, and moved on commit.
 */
public final class WholeFile implements AutoCloseable {
  /** Writes a file's text. */
  @FunctionalInterface
  public interface Content {
    void writeTo(Writer out) throws IOException;
  }

  private final Path target;
  private final Path draft;
  private final Writer out;

  public WholeFile(Path target) {
    this.target = target;
    draft =
        target.resolveSibling(
            "." + Long.toHexString(ThreadLocalRandom.current().nextLong()) + ".part");
    try {
      out =
          new BufferedWriter(
              new OutputStreamWriter(
                  Files.newOutputStream(draft, StandardOpenOption.CREATE_NEW), UTF_8),
              1 << 16);
    } catch (IOException e) {
      throw failure(target, e);
    }
  }

  public static void write(Path target, Content content) {
    try (var file = new WholeFile(target)) {
      file.append(content);
      file.commit();
    }
  }

  public static void write(Path target, String text) {
    write(target, out -> out.write(text));
  }

  public static UncheckedIOException failure(Path path, IOException cause) {
    return new UncheckedIOException(
        "Cannot write "
            + path
            + ": "
            + reason(cause)
            + ". Free some space, or pick a folder that you can write to.",
        cause);
  }

  /** Why a file could not be read or written, without its path. */
  public static String reason(IOException cause) {
    if (cause instanceof AccessDeniedException) {
      return "permission denied";
    }
    if (cause instanceof NoSuchFileException) {
      return "no such file or folder";
    }
    if (cause instanceof FileAlreadyExistsException) {
      return "a file is in the way";
    }
    return String.valueOf(
        cause instanceof FileSystemException failed ? failed.getReason() : cause.getMessage());
  }

  public void append(Content content) {
    try {
      content.writeTo(out);
    } catch (IOException e) {
      throw failure(target, e);
    }
  }

  public void commit() {
    try {
      out.close();
      Files.move(draft, target, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw failure(target, e);
    }
  }

  /** Throws away whatever was not committed. */
  @Override
  public void close() {
    IOUtils.closeQuietly(out);
    var unused = draft.toFile().delete();
  }
}
