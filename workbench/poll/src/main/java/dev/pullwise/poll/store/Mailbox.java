package dev.pullwise.poll.store;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.apache.commons.lang3.concurrent.BasicThreadFactory;

/**
 * How {@code --once} reaches the poller that is using a folder. It leaves an empty file there, and
 * the poller leaves its replies in another. Files work wherever the folder does, and need no port
 * and no rights beyond the folder's own.
 */
public final class Mailbox implements AutoCloseable {
  private static final String ASK = "ask-";
  private static final String REPLIES = "replies-";
  private static final String ID = "[0-9a-f-]{36}";
  private static final long LOOK_MILLIS = 200;
  private static final Duration PICKUP = Duration.ofSeconds(20);

  private record Replies(int format, List<Reply> replies) {}

  private final Path folder;
  private final ScheduledExecutorService thread =
      Executors.newSingleThreadScheduledExecutor(
          BasicThreadFactory.builder().namingPattern("mailbox").daemon(true).build());

  /** Starts to answer each ask with a round of readings. */
  public Mailbox(Path folder, Supplier<CompletableFuture<List<Reply>>> round) {
    this.folder = folder;
    // Removes replies that nobody collected.
    idsOf(REPLIES).forEach(id -> take(REPLIES + id));
    var unused =
        thread.scheduleWithFixedDelay(
            () -> {
              for (String id : idsOf(ASK)) {
                if (take(ASK + id)) {
                  var unusedToo =
                      round
                          .get()
                          .thenAccept(
                              replies ->
                                  WholeFile.write(
                                      folder.resolve(REPLIES + id),
                                      Json.compact(new Replies(Json.FORMAT, replies))));
                }
              }
            },
            0,
            LOOK_MILLIS,
            TimeUnit.MILLISECONDS);
  }

  /**
   * Has the folder's poller read each device. Empty if no poller is running, or if it ends without
   * a reply.
   */
  public static Optional<List<Reply>> ask(Path folder) throws InterruptedException {
    if (!PollFolder.isInUse(folder)) {
      return Optional.empty();
    }
    String id = UUID.randomUUID().toString();
    Path ask = folder.resolve(ASK + id);
    Path replies = folder.resolve(REPLIES + id);
    WholeFile.write(ask, "");
    try {
      for (long start = System.nanoTime();
          !Files.exists(replies) && PollFolder.isInUse(folder);
          Thread.sleep(LOOK_MILLIS / 2)) {
        if (Files.exists(ask) && System.nanoTime() - start > PICKUP.toNanos()) {
          throw new InputException(
              folder.toString(),
              "another pullwise poll is using this folder, and has not taken the ask in "
                  + PICKUP.toSeconds()
                  + " s. If it is frozen, or of an earlier release, stop it first.");
        }
      }
      return Files.exists(replies)
          ? Optional.of(Json.read(replies, Replies.class).replies())
          : Optional.empty();
    } finally {
      Stream.of(ask, replies).forEach(file -> FileUtils.deleteQuietly(file.toFile()));
    }
  }

  @Override
  public void close() {
    thread.shutdownNow();
  }

  private boolean take(String file) {
    return folder.resolve(file).toFile().delete();
  }

  private List<String> idsOf(String kind) {
    return Stream.of(requireNonNullElse(folder.toFile().list(), new String[0]))
        .filter(name -> name.matches(kind + ID))
        .map(name -> name.substring(kind.length()))
        .toList();
  }
}
