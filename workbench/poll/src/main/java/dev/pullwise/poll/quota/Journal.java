package dev.pullwise.poll.quota;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;
import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.TextFile;
import dev.pullwise.poll.store.AppendFile;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The ledger on disk: a line of JSON for each thing that happened, after one that gives the format.
 */
final class Journal implements AutoCloseable {
  static final String FILE = "queries.jsonl";

  private static final int FORMAT = 3;
  private static final String HEAD = "{\"format\":" + FORMAT + "}";

  /** What a line tells of. */
  enum Kind {
    /** The machine's clocks, at {@code at}. */
    CLOCK,
    /** A query left, and ends by {@code until} at the latest. */
    SENT,
    /** The query that was to end by {@code until} ended at {@code at}. */
    ENDED,
    /** The server {@code name} is left alone up to {@code until}. Format 1 names a sensor here. */
    PAUSE,
    /**
     * The server {@code name} takes only {@code left} more requests up to {@code until}, by one of
     * its counts.
     */
    LIMIT
  }

  /**
   * Times are in milliseconds, with {@code at} and {@code until} on the ledger's own clock.
   *
   * @param name a server's, or for a clock the boot's. A query names its link's first sensor.
   * @param server where a query went
   * @param count tells a server's counts apart
   * @param burst whether that count is another limit than the quota
   */
  @JsonInclude(JsonInclude.Include.NON_DEFAULT)
  record Entry(
      Kind kind,
      long at,
      long until,
      long wall,
      long uptime,
      @Nullable String name,
      int left,
      @Nullable String server,
      @Nullable String count,
      boolean burst) {
    static Entry clock(long at, long wall, long uptime, String boot) {
      return new Entry(Kind.CLOCK, at, 0, wall, uptime, boot, 0, null, null, false);
    }

    static Entry query(Kind kind, long at, long until, Coverage.Target target) {
      return new Entry(kind, at, until, 0, 0, target.link(), 0, target.server(), null, false);
    }

    static Entry pause(long at, long until, String server) {
      return new Entry(Kind.PAUSE, at, until, 0, 0, server, 0, null, null, false);
    }

    static Entry limit(long at, long until, String server, String count, int left, boolean burst) {
      return new Entry(Kind.LIMIT, at, until, 0, 0, server, left, null, count, burst);
    }

    Entry endingBy(long latest) {
      return new Entry(
          kind, at, Math.min(until, latest), wall, uptime, name, left, server, count, burst);
    }

    Entry lessOne() {
      return new Entry(kind, at, until, wall, uptime, name, left - 1, server, count, burst);
    }

    Coverage.Target target() {
      return new Coverage.Target(nameOrEmpty(), requireNonNullElse(server, ""));
    }

    String nameOrEmpty() {
      return name == null ? "" : name;
    }
  }

  private final Path path;
  private AppendFile file;
  private long lines;

  /** Hands over what an earlier run left. */
  Journal(Path folder, Consumer<Entry> reader) {
    path = folder.resolve(FILE);
    file = new AppendFile(path, HEAD);
    try (var in = new BufferedReader(new InputStreamReader(Files.newInputStream(path), UTF_8))) {
      int format = Json.MAPPER.readTree(in.readLine()).path("format").asInt();
      if (format < 1 || format > FORMAT) {
        file.close();
        throw format > FORMAT
            ? new InputException(
                path.toString(),
                "has format " + format + ", from a later release. Use that release.")
            : damaged();
      }
      lines++;
      for (String line = in.readLine(); line != null; line = in.readLine(), lines++) {
        Entry entry = Json.MAPPER.readValue(line, Entry.class);
        if (entry == null || entry.kind() == null) {
          throw damaged();
        }
        reader.accept(entry);
      }
    } catch (JsonProcessingException e) {
      throw damaged();
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  long lines() {
    return lines;
  }

  void add(List<Entry> entries, boolean durably) {
    file.append(entries.stream().map(Json::compact).collect(joining("\n")), durably);
    lines += entries.size();
  }

  /** Keeps these entries alone. */
  void rewrite(Stream<Entry> entries) {
    lines = 1;
    AppendFile fresh =
        AppendFile.replacing(path, HEAD, entries.peek(entry -> lines++).map(Json::compact));
    file.close();
    file = fresh;
  }

  @Override
  public void close() {
    file.close();
  }

  private InputException damaged() {
    file.close();
    return new InputException(
        path + ":" + (lines + 1),
        "is damaged, so the queries spent so far are unknown. Restore the file, or delete it once"
            + " every quota has had time to start afresh.");
  }
}
