package dev.pullwise.launcher.options;

import static dev.pullwise.files.InputException.refuseIf;
import static java.util.Objects.requireNonNullElse;

import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.model.Signal;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.scenario.fit.FitRequest;
import dev.pullwise.scenario.fit.Levels;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What to read and how, for the commands that fit a log. */
public final class FitOptions {
  private static final double USUAL_RATE = 0.1;

  @Parameters(
      arity = "0..*",
      paramLabel = "READINGS",
      description =
          "A log of readings: CSV or the like, a workbook, JSON or labelled lines, gzipped or not."
              + " Several files, or a folder, are read as one log.")
  private List<Path> readings = new ArrayList<>();

  @Option(
      names = "--column",
      paramLabel = "NAME",
      description =
          "The column of readings; the start of its name will do. Repeated, or as a pattern such as"
              + " 'T?', a sensor for each.")
  private List<String> columns = new ArrayList<>();

  @Option(
      names = "--by",
      paramLabel = "COLUMN",
      description = "A sensor for each value of this column.")
  private @Nullable String by;

  @Option(
      names = "--signal",
      paramLabel = "level|switch|counter|angle",
      description =
          "What kind of thing is read: a quantity, two states, a running total, or a direction in"
              + " degrees. Default: detected.")
  private @Nullable Signal signal;

  @Option(
      names = "--minimize",
      paramLabel = "error|wrong|aoii|alarm",
      description =
          "What to make least. Without it, advise takes error, or alarm if one is given, and fit"
              + " aims at the most GoE.")
  private @Nullable String minimize;

  @Option(
      names = "--alarm-above",
      paramLabel = "READING",
      description = "Readings above this are an alarm.")
  private @Nullable Double alarmAbove;

  @Option(
      names = "--alarm-below",
      paramLabel = "READING",
      description = "Readings below this are an alarm.")
  private @Nullable Double alarmBelow;

  @Option(
      names = "--query-rate",
      paramLabel = "SHARE",
      description = "The share of slots that may carry a query, for each sensor. Default: 0.1.")
  private @Nullable Double queryRate;

  @Option(
      names = "--queries-per-day",
      paramLabel = "N",
      description = "The whole budget, in place of --query-rate.")
  private @Nullable Double queriesPerDay;

  @Option(
      names = "--together",
      description =
          "All sensors share one link, as when one request returns them all. --query-rate is then"
              + " the link's.")
  private boolean together;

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
      description = "Which readings are worth most. Default: high, or low with --alarm-below.")
  private Levels.@Nullable Useful useful;

  @Option(
      names = "--slot",
      paramLabel = "DURATION",
      description = "The length of a slot. Default: the median time between readings.")
  private @Nullable Duration slot;

  @Option(
      names = "--hold",
      negatable = true,
      description =
          "Each reading stands until the next, as in a log of changes. The default for Home"
              + " Assistant's export, and for a switch that changes in every row.")
  private @Nullable Boolean hold;

  @Option(
      names = "--holdout",
      paramLabel = "SHARE",
      description =
          "The share of the log, from its end, that is replayed and not fitted. Default: 0.5.")
  private double holdout = 0.5;

  @Mixin private LogFormat format = new LogFormat();

  @Option(
      names = "--loss-log",
      paramLabel = "FILE",
      description =
          "The output of ping, fping or iperf, a table with a packet counter, or a list of 0s and"
              + " 1s.")
  private @Nullable Path lossLog;

  @Option(
      names = "--loss-column",
      paramLabel = "NAME",
      description = "The loss log's counter, or its column of outcomes.")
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

  /** The aim is the one given, or else this one. Null is the most GoE. */
  public FitRequest request(@Nullable Measure usualAim) {
    refuseIf(
        readings.isEmpty() && lossLog == null,
        "There is nothing to read. Name a file of readings, a --loss-log, or both.");
    refuseIf(
        levels != null && !edges.isEmpty() && levels != edges.size() + 1,
        "--levels is "
            + levels
            + ", but --edges makes "
            + (edges.size() + 1)
            + ". Keep one of them.");
    refuseIf(
        lossLog == null && (lossColumn != null || !lossWhere.isEmpty()),
        "--loss-column and --loss-where need to know their file. Add --loss-log FILE, which may be"
            + " the file of readings.");
    refuseIf(
        alarmAbove != null && alarmBelow != null,
        "--alarm-above and --alarm-below are both given. Keep one of them.");
    refuseIf(
        queryRate != null && queriesPerDay != null,
        "--query-rate and --queries-per-day both give the budget. Keep one of them.");

    LogOptions options = format.options();
    // The options for reading a table serve the loss log too, if it is the only table.
    LogOptions lossOptions =
        readings.isEmpty() || (lossLog != null && readings.contains(lossLog))
            ? options
            : LogOptions.DETECT;
    return new FitRequest(
        readings.isEmpty() ? null : new FitRequest.ReadingLog(readings, columns, by, hold, options),
        lossLog == null
            ? null
            : new FitRequest.LinkLog(lossLog, lossColumn, one, lossOptions.alsoWhere(lossWhere)),
        new FitRequest.Shape(
            requireNonNullElse(levels, 10),
            edges,
            requireNonNullElse(useful, alarmBelow != null ? Levels.Useful.LOW : Levels.Useful.HIGH),
            slot,
            holdout,
            signal),
        new FitRequest.Aim(
            minimize == null
                ? usualAim
                : new Setting("the aim", new Value.Scalar("--minimize", minimize))
                    .choice(
                        Stream.of(Measure.values())
                            .filter(measure -> measure.isAim() && measure.direction() < 0)
                            .toList()),
            alarm(),
            requireNonNullElse(queryRate, USUAL_RATE),
            queriesPerDay,
            together));
  }

  public boolean hasBudget() {
    return queryRate != null || queriesPerDay != null;
  }

  public Truth.@Nullable Alarm alarm() {
    Double threshold = alarmAbove != null ? alarmAbove : alarmBelow;
    return threshold == null ? null : new Truth.Alarm(alarmAbove != null, threshold, 1);
  }
}
