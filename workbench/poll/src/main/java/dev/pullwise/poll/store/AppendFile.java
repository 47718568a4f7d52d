package dev.pullwise.poll.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pullwise.files.TextFile;
import dev.pullwise.files.WholeFile;
import java.io.BufferedWriter;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.ArrayUtils;

/**
 * A file of lines that only grows. A line that a kill or a full disk cut short is taken off when it
 * is opened again.
 */
public final class AppendFile implements AutoCloseable {
  private static final int MOST_LINE = 1 << 16;

  private final Path path;
  private final FileChannel channel;

  /** An empty file gets the head as its first line. */
  public AppendFile(Path path, String head) {
    this.path = path;
    try {
      channel =
          FileChannel.open(
              path, StandardOpenOption.CREATE, StandardOpenOption.READ, StandardOpenOption.WRITE);
      byte[] end = tail(MOST_LINE);
      long whole = channel.size() - end.length + ArrayUtils.lastIndexOf(end, (byte) '\n') + 1;
      channel.truncate(whole).position(whole);
      if (whole == 0) {
        append(head, true);
        syncFolder(path);
      }
    } catch (IOException e) {
      throw WholeFile.failure(path, e);
    }
  }

  /**
   * Puts a file of these lines in the place of another, so that a power cut leaves one of the two.
   */
  public static AppendFile replacing(Path path, String head, Stream<String> lines) {
    Path draft = path.resolveSibling("." + path.getFileName() + ".part");
    try {
      Files.deleteIfExists(draft);
      try (var fresh = new AppendFile(draft, head)) {
        var out = new BufferedWriter(Channels.newWriter(fresh.channel, UTF_8));
        // An iterator would hold all the lines of a flattened stream at once.
        lines.forEachOrdered(
            line -> {
              try {
                out.write(line + "\n");
              } catch (IOException e) {
                throw WholeFile.failure(path, e);
              }
            });
        out.flush();
        fresh.channel.force(false);
      }
      Files.move(draft, path, StandardCopyOption.ATOMIC_MOVE);
    } catch (IOException e) {
      throw WholeFile.failure(path, e);
    }
    syncFolder(path);
    return new AppendFile(path, head);
  }

  /** The same with one line, for a file that is not added to. */
  static void replace(Path path, String line) {
    replacing(path, line, Stream.empty()).close();
  }

  /** With {@code durably}, returns only once the disk has the line. */
  public void append(String line, boolean durably) {
    try {
      for (ByteBuffer bytes = UTF_8.encode(line + "\n"); bytes.hasRemaining(); ) {
        channel.write(bytes);
      }
      if (durably) {
        channel.force(false);
      }
    } catch (IOException e) {
      throw WholeFile.failure(path, e);
    }
  }

  /** The lines in the last so many bytes, but for the first, which is the head or is cut. */
  Stream<String> lastLines(int bytes) {
    try {
      return new String(tail(bytes), UTF_8).lines().skip(1);
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  @Override
  public void close() {
    IOUtils.closeQuietly(channel);
  }

  private byte[] tail(int most) throws IOException {
    ByteBuffer bytes = ByteBuffer.allocate((int) Math.min(most, channel.size()));
    IOUtils.readFully(channel.position(channel.size() - bytes.capacity()), bytes);
    return bytes.array();
  }

  static void syncFolder(Path file) {
    try (FileChannel folder = FileChannel.open(requireNonNull(file.toAbsolutePath().getParent()))) {
      folder.force(true);
    } catch (IOException e) {
      // Some file systems cannot open a folder, and keep its entries by themselves.
    }
  }
}
