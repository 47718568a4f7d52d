package dev.pullwise.logs.loss;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.TextFile;
import dev.pullwise.logs.readings.Log;
import dev.pullwise.logs.table.Layout;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.table.LongList;
import dev.pullwise.logs.time.Times;
import dev.pullwise.model.Limits;
import dev.pullwise.model.link.Recording;
import java.io.BufferedReader;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads which packets a link lost, from ping output, a packet counter, or 0s and 1s. */
public record LossLog(Recording losses, List<String> remarks) {
  /** What a 1 stands for in a list of 0s and 1s. */
  public enum One {
    LOST,
    RECEIVED
  }

  private static final Log.Purpose PURPOSE =
      new Log.Purpose(
          "--loss-column",
          "--loss-where",
          Pattern.compile(".*(fcnt|counter|sequence|seq).*|lost|loss|received"));
  private static final Pattern ARRIVAL_NAME =
      Pattern.compile(
          "(is|was)?(received|recv|rx|ok|success|delivered|arrived|ack|acked|reply|up|alive)");

  public static LossLog read(
      Path path, @Nullable String column, @Nullable One one, LogOptions options) {
    var losses = new Losses();
    Optional<String> plain =
        PingLog.read(path, options.encoding(), losses)
            .or(() -> column == null ? bareList(path, options, one, losses) : Optional.empty());
    List<String> remarks =
        plain.map(List::of).orElseGet(() -> table(path, column, one, options, losses));
    if (losses.sent() == 0) {
      throw new InputException(
          path.toString(),
          "tells of no packets. Give it ping's output, a table with --loss-column, or a list of 0s"
              + " and 1s.");
    }
    return new LossLog(losses.recording(), remarks);
  }

  /** 0s and 1s in any arrangement but that of a table, and nothing else. */
  private static Optional<String> bareList(
      Path path, LogOptions options, @Nullable One one, Losses losses) {
    var ones = new BitSet();
    int count = 0;
    try (TextFile file = TextFile.open(path, options.encoding());
        var in = new BufferedReader(file)) {
      for (int next = in.read(); next >= 0 && count <= Limits.RECORDING_SLOTS; next = in.read()) {
        if (next == '0' || next == '1') {
          ones.set(count++, next == '1');
        } else if (" \t\r\n,;[]\"".indexOf(next) < 0) {
          return Optional.empty();
        }
      }
      boolean oneIsLost = one != One.RECEIVED;
      IntStream.range(0, count).forEach(packet -> losses.add(path, ones.get(packet) == oneIsLost));
      return Optional.of(file.description() + ", a list in which " + meaning(oneIsLost));
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  private static String meaning(boolean oneIsLost) {
    return oneIsLost
        ? "1 is a loss (else add --one-means received)"
        : "1 is an arrival (else add --one-means lost)";
  }

  private static List<String> table(
      Path path, @Nullable String column, @Nullable One one, LogOptions options, Losses losses) {
    Log log;
    try {
      log = Log.read(path, column, PURPOSE, options);
    } catch (InputException e) {
      // The times only put the rows in order, which a counter can do without.
      log = Log.read(path, column, PURPOSE, options.withoutTime());
    }
    LongList numbers = inOrderOfTime(path, log);
    List<String> remarks =
        new ArrayList<>(
            log.remarks.stream()
                .map(remark -> remark.replace(", no time: a row is a slot", ""))
                .toList());
    if (numbers.stream().allMatch(number -> number <= 1)) {
      boolean oneIsLost =
          one != null ? one == One.LOST : !ARRIVAL_NAME.matcher(Layout.key(log.name)).matches();
      numbers.stream().forEach(flag -> losses.add(path, (flag == 1) == oneIsLost));
      remarks.add(meaning(oneIsLost));
      return remarks;
    }
    long trend = numbers.trend();
    long changes =
        IntStream.range(1, numbers.size())
            .filter(at -> numbers.get(at) != numbers.get(at - 1))
            .count();
    if (changes > 20 && Math.abs(trend) < 0.25 * changes) {
      throw new InputException(
          path.toString(),
          Text.quote(log.name)
              + " falls about as often as it rises, so it is no packet counter of one device. Check"
              + " --loss-column, or pick a device with --loss-where.");
    }
    if (trend < 0) {
      numbers.reverse();
      remarks.add("newest first, so read from the end");
    }
    remarks.add("a packet counter, with " + new PacketCounter(path, numbers, losses).append());
    return remarks;
  }

  private static LongList inOrderOfTime(Path path, Log log) {
    IntStream rows = IntStream.range(0, log.values.size());
    boolean sorted =
        IntStream.range(1, log.times.size())
            .allMatch(row -> log.times.get(row) >= log.times.get(row - 1));
    // A clock that steps back now and then, as in autumn, is a worse guide than the order of the
    // rows.
    boolean shuffled =
        !sorted
            && IntStream.range(1, log.times.size())
                .filter(row -> log.times.get(row) < log.times.get(row - 1) - Times.DAY / 12)
                .findAny()
                .isPresent();
    var numbers = new LongList();
    (shuffled
            ? rows.boxed().sorted(Comparator.comparingLong(log.times::get)).mapToInt(row -> row)
            : rows)
        .mapToDouble(log.values::getDouble)
        .forEach(
            number -> {
              if (number < 0 || number > 1e15 || number != Math.rint(number)) {
                throw new InputException(
                    path.toString(),
                    Text.quote(log.name)
                        + " holds "
                        + Text.rounded(number, 8)
                        + ", so it is neither a packet counter nor 0s and 1s. Check"
                        + " --loss-column.");
              }
              numbers.add((long) number);
            });
    return numbers;
  }
}
