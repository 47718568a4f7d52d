package dev.pullwise.logs.loss;

import static java.util.stream.Collectors.toCollection;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.logs.columns.Block;
import dev.pullwise.logs.columns.Log;
import dev.pullwise.logs.columns.Outcomes;
import dev.pullwise.logs.columns.Request;
import dev.pullwise.logs.columns.ValueColumn;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.logs.table.LongList;
import dev.pullwise.logs.time.Times;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A table with a packet counter, or with each packet's fate. */
record LossTable(Losses losses, LossLog.@Nullable One one) {
  private static final int HANDFUL = 20;

  LossLog read(Path path, @Nullable String name, LogOptions options) {
    Function<LogOptions, Log> read =
        given ->
            Log.read(
                List.of(path),
                new Request(Stream.ofNullable(name).toList(), null, Request.Purpose.LOSSES, given));
    Log log;
    try {
      log = read.apply(options);
    } catch (InputException e) {
      // The times only put the rows in order, which a counter can do without.
      log = read.apply(options.withoutTime());
    }
    if (log.columns().size() > 1) {
      throw losses.error("--loss-column matches " + log.columns().size() + " columns. Name one.");
    }
    ValueColumn column = log.columns().get(0);
    List<String> remarks =
        log.remarks().stream()
            .map(remark -> remark.replace(", no time: a row is a slot", ""))
            .collect(toCollection(ArrayList::new));
    log.selection().checkOneSensor(false, 0).ifPresent(remarks::add);
    Block block = log.blocks().get(0);
    LongList numbers = inOrderOfTime(block, column.name());
    List<String> warnings = new ArrayList<>();
    if (numbers.stream().allMatch(number -> number <= 1)) {
      boolean oneIsLost =
          !column.hasOutcomes()
              && (one != null
                  ? one == LossLog.One.LOST
                  : !Boolean.TRUE.equals(Outcomes.of(column.name())));
      numbers.stream().forEach(flag -> losses.add((flag == 1) == oneIsLost));
      remarks.add(
          column.hasOutcomes() ? "each packet's fate in words" : LossLog.meaning(oneIsLost));
      if (block.times().size() > numbers.size()) {
        warnings.add(
            Text.count(block.times().size() - numbers.size(), "row")
                + " of the loss log had nothing in "
                + Text.quote(column.name())
                + ", and were counted neither as lost nor as received.");
      }
    } else {
      count(numbers, column.name(), remarks);
    }
    boolean namedByAFate =
        log.header().size() == 1
            && numbers.stream().allMatch(number -> number <= 1)
            && !column.name().matches("(?i)\\d+|lost|loss|received|dropped|delivered");
    if (namedByAFate && name == null) {
      warnings.add(
          "The first row of the loss log, "
              + Text.quote(column.name())
              + ", was taken for the column's name. If it is a packet, write it as 0 or 1.");
    }
    if (log.rowsLeftOut() > 0) {
      warnings.add(
          Text.count(log.rowsLeftOut(), "row")
              + " at the start or end of the loss log could not be read, and counted neither as"
              + " lost nor as received.");
    }
    if (losses.sent() < HANDFUL && log.rows() >= Math.max(HANDFUL, 4 * losses.sent())) {
      warnings.add(
          "The loss rests on only "
              + Text.count(losses.sent(), "packet")
              + " out of "
              + Text.count(log.rows(), "row")
              + ". Check --loss-column, and any --loss-where.");
    }
    return losses.log(remarks, warnings);
  }

  private void count(LongList numbers, String name, List<String> remarks) {
    long trend = numbers.trend();
    long changes =
        IntStream.range(1, numbers.size())
            .filter(at -> numbers.get(at) != numbers.get(at - 1))
            .count();
    if ((changes > HANDFUL && Math.abs(trend) < 0.25 * changes)
        || (changes == 0 && numbers.size() > 1)) {
      throw losses.error(
          Text.quote(name)
              + (changes == 0 ? " never changes" : " falls about as often as it rises")
              + ", so it is no packet counter of one device. Check --loss-column, or pick a device"
              + " with --loss-where.");
    }
    if (trend < 0) {
      numbers.reverse();
      remarks.add("newest first, so read from the end");
    }
    remarks.add("a packet counter, with " + new PacketCounter(numbers, losses).append());
  }

  private LongList inOrderOfTime(Block block, String name) {
    LongList times = block.times();
    // A clock that steps back now and then, as in autumn, is a worse guide than the order of the
    // rows.
    boolean shuffled =
        IntStream.range(1, times.size())
            .anyMatch(row -> times.get(row) < times.get(row - 1) - 2 * Times.HOUR);
    IntStream rows = IntStream.range(0, times.size());
    var numbers = new LongList();
    (shuffled
            ? rows.boxed().sorted(Comparator.comparingLong(times::get)).mapToInt(row -> row)
            : rows)
        .mapToDouble(block.values().get(0)::getDouble)
        .filter(number -> !Double.isNaN(number))
        .forEach(
            number -> {
              if (number < 0 || number > 1e15 || number != Math.rint(number)) {
                throw losses.error(
                    Text.quote(name)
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
