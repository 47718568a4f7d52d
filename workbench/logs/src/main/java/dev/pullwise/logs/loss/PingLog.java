package dev.pullwise.logs.loss;

import static java.util.Objects.requireNonNull;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.TextFile;
import dev.pullwise.model.Limits;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Reads the output of {@code ping}. Linux and macOS number their replies; Windows prints a line for
 * each request.
 */
final class PingLog {
  private static final Pattern NUMBERED =
      Pattern.compile("\\b(?:icmp_[sr]eq|seq)[= ](\\d{1,9})\\b");
  private static final Pattern ROUND_TRIP =
      Pattern.compile("[=<] ?\\d[\\d.,]* ?(ms|мс)|\\bttl=", Pattern.CASE_INSENSITIVE);
  private static final Pattern UNIX_START = Pattern.compile("\\bPING6?[ (]");
  private static final Pattern TRANSMITTED =
      Pattern.compile(
          "(\\d{1,9}) (?:packets transmitted|Pakete übertragen|paquets transmis|paquetes"
              + " transmitidos)");
  private static final Pattern WINDOWS_START =
      Pattern.compile("(?i).*ping.* \\d+ (bytes?|octets).*");
  private static final Pattern WINDOWS_END =
      Pattern.compile("(?i).*(statisti|estad|estat).*|control-.*|\\^C.*|.*:\\\\.*>.*");
  private static final long WRAP = 1 << 16;

  private final Path path;
  private final Losses losses;

  /** The requests that a run's lines name, and those of them that were answered. */
  private final BitSet answered = new BitSet();

  private long lowest = Long.MAX_VALUE;
  private long highest = -1;
  private long first = -1;
  private boolean counting = true;
  private int runs;

  private PingLog(Path path, Losses losses) {
    this.path = path;
    this.losses = losses;
  }

  /** Appends the log's packets and says how it was read, or is empty if this is no ping output. */
  static Optional<String> read(Path path, @Nullable Charset encoding, Losses losses) {
    try (TextFile file = TextFile.open(path, encoding);
        var lines = new BufferedReader(file)) {
      List<String> head =
          lines.lines().filter(line -> !line.isBlank()).limit(200).map(PingLog::shortened).toList();
      boolean unix =
          head.stream()
              .anyMatch(
                  line ->
                      (NUMBERED.matcher(line).find() && line.matches("(?i).*(icmp|bytes).*"))
                          || TRANSMITTED.matcher(line).find());
      if (!unix
          && head.stream()
              .noneMatch(
                  line ->
                      WINDOWS_START.matcher(line).matches()
                          || line.matches("(?i).*(reply from|request timed out|ms ttl=).*"))) {
        return Optional.empty();
      }
      var log = new PingLog(path, losses);
      log.counting = unix || head.stream().noneMatch(line -> WINDOWS_START.matcher(line).matches());
      Stream.concat(head.stream(), lines.lines().map(PingLog::shortened))
          .filter(line -> !line.isEmpty())
          .forEach(unix ? log::unixLine : log::windowsLine);
      log.endRun(0);
      return Optional.of(
          file.description()
              + ", ping output of "
              + (unix ? "Linux or macOS" : "Windows")
              + (log.runs > 1 ? ", " + log.runs + " runs" : ""));
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    } catch (UncheckedIOException e) {
      throw TextFile.unreadable(path, requireNonNull(e.getCause()));
    }
  }

  private static String shortened(String line) {
    return StringUtils.left(line.strip(), 300);
  }

  private void unixLine(String line) {
    Matcher numbered = NUMBERED.matcher(line);
    Matcher transmitted = TRANSMITTED.matcher(line);
    if (UNIX_START.matcher(line).find()) {
      endRun(0);
      // macOS and BusyBox count from 0, and Linux from 1.
      first = line.matches(".*: \\d+ data bytes|.*PING6\\(.*") ? 0 : 1;
    } else if (transmitted.find()) {
      endRun(Long.parseLong(transmitted.group(1)));
    } else if (numbered.find()) {
      long typed = Long.parseLong(numbered.group(1));
      long number =
          highest < 0 || typed >= WRAP
              ? typed
              : Math.max(typed, typed + WRAP * Math.round((double) (highest - typed) / WRAP));
      lowest = Math.min(lowest, number);
      highest = Math.max(highest, number);
      if (number > Limits.RECORDING_SLOTS) {
        throw new InputException(
            path.toString(),
            "numbers a request "
                + number
                + ", over the limit of "
                + Text.count(Limits.RECORDING_SLOTS)
                + ". Split the log.");
      }
      // An error from a router on the way names the request too.
      if (ROUND_TRIP.matcher(line).find()) {
        answered.set((int) number);
      }
    }
  }

  /** Only the closing count tells of losses after the last reply. */
  private void endRun(long transmitted) {
    if (highest >= 0 || transmitted > 0) {
      long from =
          first >= 0
              ? Math.min(first, lowest)
              : highest < 0
                  ? 0
                  : transmitted > 0 && highest <= transmitted ? Math.min(1, lowest) : lowest;
      long packets = Math.max(highest - from + 1, first >= 0 || from <= 1 ? transmitted : 0);
      int offset = losses.extend(path, packets);
      answered.stream().forEach(number -> losses.arrive(offset + (int) (number - from)));
      runs++;
    }
    answered.clear();
    lowest = Long.MAX_VALUE;
    highest = -1;
    first = -1;
  }

  /**
   * In any language, a line between the opening and the statistics is a loss unless it gives a
   * round trip.
   */
  private void windowsLine(String line) {
    if (WINDOWS_START.matcher(line).matches()) {
      counting = true;
      runs++;
    } else if (WINDOWS_END.matcher(line).matches()) {
      counting = false;
    } else if (counting && !line.startsWith("#")) {
      losses.add(path, !ROUND_TRIP.matcher(line).find());
    }
  }
}
