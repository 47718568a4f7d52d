package dev.pullwise.logs.loss;

import static java.util.Objects.requireNonNull;

import dev.pullwise.files.InputException;
import dev.pullwise.files.TextFile;
import dev.pullwise.logs.sheet.Sheet;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.model.Limits;
import dev.pullwise.model.link.Recording;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * Which packets a link lost.
 *
 * @param losses null where the log has totals alone
 * @param remarks how the file was read, a phrase each
 */
public record LossLog(
    long sent, long lost, @Nullable Recording losses, List<String> remarks, List<String> warnings) {
  /** What a 1 stands for in a list of 0s and 1s. */
  public enum One {
    LOST,
    RECEIVED
  }

  private static final int HEAD_LINES = 200;
  private static final int MOST_LINE = 1 << 16;

  /** Tools whose output no column would give the right answer for, by a line of it. */
  private static final Map<String, String> OTHER_TOOLS =
      Map.of(
          "traceroute",
          "(traceroute|Tracing route) to .*",
          "iperf's JSON",
          "\"(test_start|connecting_to)\":.*");

  /** Reads a tool's output, a packet counter, or 0s and 1s. */
  public static LossLog read(
      Path path, @Nullable String column, @Nullable One one, LogOptions options) {
    var losses = new Losses(path);
    Optional<String> plain =
        Sheet.isWorkbook(path)
            ? Optional.empty()
            : toolOutput(path, options, losses)
                .or(() -> column == null ? bareList(path, options, one, losses) : Optional.empty());
    return plain
        .map(remark -> losses.log(List.of(remark), List.of()))
        .orElseGet(() -> new LossTable(losses, one).read(path, column, options));
  }

  /**
   * Whether a file starts as the output of one of the tools that are read. False if it can't be
   * read again.
   */
  public static boolean isToolOutput(Path path, LogOptions options) {
    if (!Files.isRegularFile(path) || Sheet.isWorkbook(path)) {
      return false;
    }
    try (TextFile file = TextFile.open(path, options.format().encoding());
        var in = new BufferedReader(file)) {
      return toolOf(linesOf(in).limit(HEAD_LINES).toList(), options, new Losses(path)).isPresent();
    } catch (IOException | UncheckedIOException | InputException unreadable) {
      return false;
    }
  }

  private static Stream<String> linesOf(BufferedReader in) {
    return in.lines()
        .map(line -> StringUtils.left(line.strip(), line.contains(" : ") ? MOST_LINE : 300))
        .filter(line -> !line.isEmpty());
  }

  static String meaning(boolean oneIsLost) {
    return oneIsLost
        ? "1 is a loss (else add --one-means received)"
        : "1 is an arrival (else add --one-means lost)";
  }

  private static Optional<String> toolOutput(Path path, LogOptions options, Losses losses) {
    try (TextFile file = TextFile.open(path, options.format().encoding());
        var in = new BufferedReader(file)) {
      Iterator<String> lines = linesOf(in).iterator();
      List<String> head = new ArrayList<>();
      while (head.size() < HEAD_LINES && lines.hasNext()) {
        head.add(lines.next());
      }
      return toolOf(head, options, losses)
          .map(
              tool -> {
                head.forEach(tool::take);
                lines.forEachRemaining(tool::take);
                return file.description() + ", " + tool.end();
              });
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    } catch (UncheckedIOException e) {
      throw TextFile.unreadable(path, requireNonNull(e.getCause()));
    }
  }

  private static Optional<ToolLog> toolOf(List<String> head, LogOptions options, Losses losses) {
    Predicate<Predicate<String>> any =
        test -> head.stream().map(line -> StringUtils.left(line, 300)).anyMatch(test);
    OTHER_TOOLS.forEach(
        (tool, line) -> {
          if (any.test(text -> text.matches(line))) {
            throw losses.error(
                "is the output of "
                    + tool
                    + ", which Pullwise does not read. Give the plain output of ping, fping or"
                    + " iperf.");
          }
        });
    if (any.test(Mtr::recognizes)) {
      return Optional.of(new Mtr(losses));
    }
    String host =
        options.where().stream()
            .filter(condition -> condition.startsWith("host="))
            .map(condition -> StringUtils.substringAfter(condition, '='))
            .findFirst()
            .orElse(null);
    return Optional.ofNullable(
        any.test(UnixPing::recognizes)
            ? new UnixPing(losses)
            : head.stream().anyMatch(Fping::recognizes)
                ? new Fping(losses, host)
                : any.test(Iperf::recognizes)
                    ? new Iperf(losses)
                    : any.test(WindowsPing::recognizes) ? new WindowsPing(losses, head) : null);
  }

  /** 0s and 1s in any arrangement but that of a table, and nothing else. */
  private static Optional<String> bareList(
      Path path, LogOptions options, @Nullable One one, Losses losses) {
    var ones = new BitSet();
    int count = 0;
    try (TextFile file = TextFile.open(path, options.format().encoding());
        var in = new BufferedReader(file)) {
      for (int next = in.read(); next >= 0 && count <= Limits.RECORDING_SLOTS; next = in.read()) {
        if (next == '0' || next == '1') {
          ones.set(count++, next == '1');
        } else if (" \t\r\n,;[]\"".indexOf(next) < 0) {
          return Optional.empty();
        }
      }
      boolean oneIsLost = one != One.RECEIVED;
      IntStream.range(0, count).forEach(packet -> losses.add(ones.get(packet) == oneIsLost));
      return Optional.of(file.description() + ", a list in which " + meaning(oneIsLost));
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }
}
