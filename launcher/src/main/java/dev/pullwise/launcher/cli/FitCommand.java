package dev.pullwise.launcher.cli;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.launcher.options.Overrides;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.sheet.Separator;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.report.text.FitFindings;
import dev.pullwise.scenario.fit.Fit;
import dev.pullwise.scenario.fit.FitRequest;
import dev.pullwise.scenario.fit.Levels;
import dev.pullwise.scenario.keys.Assignment;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "fit",
    description = "Make a scenario from your own logs.",
    footer = {
      "  pullwise fit examples/freezer.csv --column temperature --query-rate 0.1 --out freezer",
      "  pullwise fit air.csv --column T --missing -200 --loss-log ping.txt",
      "  pullwise fit --loss-log lorawan.csv --loss-column fcnt"
    })
final class FitCommand implements Runnable {
  @Parameters(
      arity = "0..1",
      paramLabel = "READINGS",
      description = "A table of readings: CSV or the like, or JSON Lines, gzipped or not.")
  private @Nullable Path readings;

  @Option(
      names = "--column",
      paramLabel = "NAME",
      description = "The column of readings. The start of its name will do.")
  private @Nullable String column;

  @Option(
      names = "--levels",
      paramLabel = "N",
      description = "How many levels of equal width. Default: 10.")
  private @Nullable Integer levels;

  @Option(
      names = "--edges",
      split = ",",
      paramLabel = "READING",
      description = "Your own readings between the levels, in place of --levels.")
  private List<Double> edges = new ArrayList<>();

  @Option(
      names = "--useful",
      paramLabel = "high|low|extreme",
      description = "Which readings are worth most. Default: high.")
  private Levels.Useful useful = Levels.Useful.HIGH;

  @Option(
      names = "--query-rate",
      paramLabel = "SHARE",
      description = "The share of slots that may carry a query. Default: 0.1.")
  private double queryRate = 0.1;

  @Option(
      names = "--slot",
      paramLabel = "DURATION",
      description = "The length of a slot. Default: the median time between readings.")
  private @Nullable Duration slot;

  @Option(
      names = "--holdout",
      paramLabel = "SHARE",
      description =
          "The share of the log, from its end, that is replayed and not fitted. Default: 0.5.")
  private double holdout = 0.5;

  @Option(
      names = "--where",
      paramLabel = "COLUMN=VALUE",
      description = "Take only these rows. Repeats.")
  private List<String> where = new ArrayList<>();

  @Option(
      names = "--missing",
      paramLabel = "CELL",
      description = "A cell that stands for no reading, such as -200. Repeats.")
  private List<String> missing = new ArrayList<>();

  @Option(
      names = "--time-column",
      paramLabel = "NAME",
      description = "The column of times, or none to take each row as a slot.")
  private @Nullable String timeColumn;

  @Option(
      names = "--date-order",
      paramLabel = "dmy|mdy|ymd",
      description = "How to read 01/02/03, if the file doesn't show.")
  private LogOptions.@Nullable DateOrder dateOrder;

  @Option(
      names = "--decimal",
      paramLabel = "point|comma",
      description = "The decimal mark, if the file doesn't show.")
  private LogOptions.@Nullable Decimal decimal;

  @Option(
      names = "--separator",
      paramLabel = "NAME",
      description = "tab, semicolon, pipe, comma, space or none, if it is detected wrongly.")
  private @Nullable Separator separator;

  @Option(
      names = "--encoding",
      paramLabel = "NAME",
      description = "A code page such as windows-1251, if it is detected wrongly.")
  private @Nullable Charset encoding;

  @Option(
      names = "--loss-log",
      paramLabel = "FILE",
      description = "ping's output, a table with a packet counter, or a list of 0s and 1s.")
  private @Nullable Path lossLog;

  @Option(
      names = "--loss-column",
      paramLabel = "NAME",
      description = "The loss log's counter, or its column of 0s and 1s.")
  private @Nullable String lossColumn;

  @Option(
      names = "--loss-where",
      paramLabel = "COLUMN=VALUE",
      description = "Take only these rows of the loss log. Repeats.")
  private List<String> lossWhere = new ArrayList<>();

  @Option(
      names = "--one-means",
      paramLabel = "lost|received",
      description =
          "What a 1 in the loss log stands for. Default: lost, unless its column's name says"
              + " otherwise.")
  private LossLog.@Nullable One one;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write scenario.yaml. Default: a new folder under runs/.")
  private @Nullable Path out;

  @Mixin private Overrides overrides = new Overrides();
  @Mixin private Output output = new Output();

  @Override
  public void run() {
    if (readings == null && lossLog == null) {
      throw new InputException(
          "fit has nothing to read. Name a file of readings, a --loss-log, or both.");
    }
    if (levels != null && !edges.isEmpty() && levels != edges.size() + 1) {
      throw new InputException(
          "--levels is "
              + levels
              + ", but --edges makes "
              + (edges.size() + 1)
              + ". Keep one of them.");
    }
    if (lossLog == null && (lossColumn != null || !lossWhere.isEmpty())) {
      throw new InputException(
          "--loss-column and --loss-where need to know their file. Add --loss-log FILE, which may"
              + " be the file of readings.");
    }
    List<Assignment> assignments = overrides.parsed();
    var options =
        new LogOptions(encoding, separator, decimal, dateOrder, timeColumn, where, missing);
    // The options for reading a table serve the loss log too, if it is the only table.
    LogOptions lossOptions =
        readings == null || readings.equals(lossLog) ? options : LogOptions.DETECT;
    var shape =
        new FitRequest.Shape(
            requireNonNullElse(levels, 10), edges, useful, slot, holdout, queryRate);
    Fit.Account account =
        new Fit(
                new FitRequest(
                    readings,
                    column,
                    options,
                    shape,
                    lossLog,
                    lossColumn,
                    one,
                    lossOptions.alsoWhere(lossWhere)))
            .write(out, assignments, Protocol.release());
    account.warnings().forEach(output::warn);
    output.results(Json.streamed(account), () -> FitFindings.text(account));
  }
}
