package dev.pullwise.poll.store;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;

import dev.pullwise.files.Csv;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.TextFile;
import dev.pullwise.files.WholeFile;
import dev.pullwise.scenario.yaml.Setting;
import java.io.IOException;
import java.io.InputStream;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.format.DateTimeParseException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.apache.commons.lang3.StringUtils;

/**
 * The folder of one poller, which no other may use meanwhile: its readings and its failed queries.
 */
public final class PollFolder implements AutoCloseable {
  public static final String READINGS = "readings.csv";

  private static final String LOCK = "lock";
  private static final String HEAD = "time,sensor,reading";
  private static final int RECALLED_BYTES = 4 << 20;
  private static final Pattern SENSOR_CELL =
      Pattern.compile("[^,]*+,(\"(?:[^\"]++|\"\")*+\"|[^,]*+),");
  private static final DateTimeFormatter TIME =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT)
          .withZone(ZoneOffset.UTC);

  /** One reading, at a time in milliseconds since 1970. */
  public record Reading(long wall, String sensor, double reading) {
    public String time() {
      return TIME.format(Instant.ofEpochMilli(wall));
    }
  }

  private final Path path;
  private final FileChannel lock;
  private final AppendFile readings;
  private final AppendFile failures;

  public PollFolder(Path path) {
    this.path = Folders.create(path, "poll");
    lock =
        tryLock(path)
            .orElseThrow(
                () ->
                    new InputException(
                        path.toString(),
                        "another pullwise poll is using this folder, and two would spend the quota"
                            + " twice. Stop that one first, or have it ask now with --once."));
    try {
      checkIsOurs(path.resolve(READINGS));
      readings = new AppendFile(path.resolve(READINGS), HEAD);
      failures = new AppendFile(path.resolve("failures.csv"), "time,sensor,cause");
    } catch (RuntimeException e) {
      IOUtils.closeQuietly(lock);
      throw e;
    }
  }

  public Path path() {
    return path;
  }

  /** The same however the folder was named. */
  public Path realPath() {
    try {
      return path.toRealPath();
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  /** Whether a poller is running on a folder. */
  static boolean isInUse(Path folder) {
    if (!Files.exists(folder.resolve(LOCK))) {
      return false;
    }
    Optional<FileChannel> free = tryLock(folder);
    free.ifPresent(IOUtils::closeQuietly);
    return free.isEmpty();
  }

  /** Returns once the disk has them. */
  public void add(List<Reading> together) {
    if (!together.isEmpty()) {
      var rows = new StringBuilder();
      for (Reading reading : together) {
        rows.append(rows.isEmpty() ? "" : "\n")
            .append(Csv.cells(List.of(reading.time(), reading.sensor())))
            .append(',');
        Csv.appendFigure(rows, reading.reading());
      }
      readings.append(rows.toString(), true);
    }
  }

  public void addFailure(long wall, String sensor, String cause) {
    failures.append(
        Csv.cells(List.of(TIME.format(Instant.ofEpochMilli(wall)), sensor, cause)), false);
  }

  /**
   * The latest readings of these sensors, oldest first. Rows that someone has changed are passed
   * over.
   */
  public List<Reading> recent(List<String> sensors) {
    Map<String, String> byCell = byCell(sensors.stream());
    List<Reading> recent = new ArrayList<>();
    readings
        .lastLines(RECALLED_BYTES)
        .forEach(
            row -> {
              String sensor = byCell.get(sensorCellOf(row));
              double reading = Setting.numberIn(StringUtils.substringAfterLast(row, ','));
              try {
                if (sensor != null && !Double.isNaN(reading)) {
                  recent.add(
                      new Reading(
                          Instant.parse(StringUtils.substringBefore(row, ',')).toEpochMilli(),
                          sensor,
                          reading));
                }
              } catch (DateTimeParseException | ArithmeticException e) {
                // The row is skipped, and stays in the file.
              }
            });
    return recent;
  }

  /** How often each sensor has failed since this reading of its own. */
  public Map<String, Integer> failuresSince(List<Reading> latest) {
    Map<String, String> byCell = byCell(latest.stream().map(Reading::sensor));
    Map<String, String> times = latest.stream().collect(toMap(Reading::sensor, Reading::time));
    Map<String, Integer> counts = new HashMap<>();
    failures
        .lastLines(RECALLED_BYTES)
        .forEach(
            row -> {
              String sensor = byCell.get(sensorCellOf(row));
              // These times sort as text.
              if (sensor != null && row.compareTo(times.getOrDefault(sensor, "")) > 0) {
                counts.merge(sensor, 1, Integer::sum);
              }
            });
    return counts;
  }

  /** The sensors that the latest readings and failures are of. */
  public List<String> recentNames() {
    return Stream.of(readings, failures)
        .flatMap(file -> file.lastLines(RECALLED_BYTES))
        .map(PollFolder::sensorCellOf)
        .distinct()
        .map(
            cell ->
                cell.replaceFirst("^\"(.*)\"$", "$1")
                    .replace("\"\"", "\"")
                    .replaceFirst("^'(?=[-=+@])", ""))
        .filter(name -> !name.isEmpty())
        .toList();
  }

  @Override
  public void close() {
    readings.close();
    failures.close();
    IOUtils.closeQuietly(lock);
  }

  /** The system lets go of the lock when the process ends, however it ends. */
  private static Optional<FileChannel> tryLock(Path folder) {
    Path file = folder.resolve(LOCK);
    try {
      FileChannel channel =
          FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
      if (channel.tryLock() != null) {
        return Optional.of(channel);
      }
      channel.close();
    } catch (OverlappingFileLockException e) {
      // This process holds it.
    } catch (IOException e) {
      throw WholeFile.failure(file, e);
    }
    return Optional.empty();
  }

  /** Each sensor's name by the cell that the files have for it. */
  private static Map<String, String> byCell(Stream<String> sensors) {
    return sensors.collect(
        toMap(
            name -> Csv.cells(List.of("0", name)).substring(2),
            name -> name,
            (first, second) -> first));
  }

  private static String sensorCellOf(String row) {
    Matcher cell = SENSOR_CELL.matcher(row);
    return cell.lookingAt() ? cell.group(1) : "";
  }

  private static void checkIsOurs(Path file) {
    try (InputStream in =
        Files.isRegularFile(file) ? Files.newInputStream(file) : InputStream.nullInputStream()) {
      if (!(HEAD + "\n")
          .startsWith(new String(in.readNBytes(HEAD.length() + 1), UTF_8).replace('\r', '\n'))) {
        throw new InputException(
            file.toString(),
            "does not start with "
                + HEAD
                + ", so poll did not write it, and won't add to it. Move it, or pick another"
                + " --out.");
      }
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
  }
}
