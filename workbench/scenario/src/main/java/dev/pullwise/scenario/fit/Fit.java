package dev.pullwise.scenario.fit;

import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.readings.Readings;
import dev.pullwise.logs.readings.Slotted;
import dev.pullwise.model.link.Recording;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.named.Recorded;
import java.math.BigDecimal;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scenario made from a user's logs, and an account of how they were read. */
public final class Fit {
  /** What {@code fit --json} prints. */
  public record Account(
      int format,
      String version,
      String scenario,
      @Nullable Seen readings,
      @Nullable Fitted source,
      @Nullable LossFit loss,
      List<String> warnings) {}

  /** The readings of the whole file. The length of a slot is NaN for a log without time. */
  public record Seen(
      long used,
      long missing,
      int repeated,
      double min,
      double max,
      double mean,
      double intervalSeconds,
      List<String> read) {}

  /** The source that was fitted to them. */
  public record Fitted(
      double slotSeconds,
      int fittedSlots,
      int heldOutSlots,
      int gaps,
      List<Double> edges,
      List<Double> values,
      List<List<BigDecimal>> transitions) {}

  private static final List<String> FILES = List.of("scenario.yaml", "levels.csv", "losses.csv");

  private final Map<String, Object> settings = new LinkedHashMap<>();
  private final Map<String, String> comments = new HashMap<>();
  private final Map<String, Recorded> recordings = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private @Nullable Seen seen;
  private @Nullable Fitted fitted;
  private @Nullable LossFit loss;

  public Fit(FitRequest request) {
    comments.put(
        "slots", "Made by pullwise fit. Change any key, and run it with pullwise compare.");
    if (request.readings() != null) {
      fitSource(request.readings(), request);
    } else {
      comments.put("source.levels", "No readings were given, so this is the paper's source.");
    }
    if (request.lossLog() != null) {
      fitLoss(request.lossLog(), request);
    } else {
      comments.put(
          "channel.loss", "Assumed, since no --loss-log was given. Put in your link's own.");
    }
    set("replications", 20, "");
    set("goe.max_age", "auto", "Doubles until the optimum stops moving.");
    set(
        "budget.query_cost",
        1,
        "With this cost, per_slot is the share of slots that may carry a query.");
    set("budget.per_slot", request.shape().queryRate(), "");
    set(
        "budget.enforce",
        "hard",
        "Real data strays from any model, so no replication may overspend.");
  }

  /** Writes {@code scenario.yaml} and its recordings, with the user's overrides. */
  public Account write(@Nullable Path out, List<Assignment> overrides, String version) {
    Stream<Assignment> own =
        settings.entrySet().stream()
            .map(
                setting ->
                    Assignment.parse(setting.getKey() + "=" + Json.compact(setting.getValue())));
    Scenario scenario =
        ScenarioFile.defaults(recordings).read(Stream.concat(own, overrides.stream()).toList());
    overrides.forEach(override -> comments.remove(override.key()));
    Path folder = Folders.create(out, "fit");
    FILES.stream()
        .filter(name -> Files.exists(folder.resolve(name)))
        .findFirst()
        .ifPresent(
            name -> {
              throw new InputException(
                  folder.toString(),
                  "already holds " + name + ", which is never overwritten. Pick another --out.");
            });
    scenario.origin().writeTo(folder, comments);
    return new Account(
        Json.FORMAT,
        version,
        folder.resolve(FILES.get(0)).toString(),
        seen,
        fitted,
        loss,
        warnings);
  }

  private void fitSource(Path path, FitRequest request) {
    var readings = new Readings(path, request.column(), request.readingOptions());
    var slots = new Slotted(path, readings, request.shape().slot());
    var source = new SourceFit(path, slots, request.shape());
    DoubleSummaryStatistics all = readings.stream().summaryStatistics();
    boolean timed = readings.log.timed;
    Duration named = request.shape().slot();
    double slotSeconds =
        timed ? slots.slot / 1e6 : named == null ? Double.NaN : named.toNanos() / 1e9;
    seen =
        new Seen(
            all.getCount(),
            readings.log.missing,
            readings.repeats,
            all.getMin(),
            all.getMax(),
            all.getAverage(),
            timed ? slots.interval / 1e6 : Double.NaN,
            readings.log.remarks);
    fitted =
        new Fitted(
            slotSeconds,
            source.fittedSlots,
            slots.length() - source.fittedSlots,
            slots.afterGap.cardinality(),
            source.levels.edges(),
            source.levels.values(),
            source.transitions);
    warnings.addAll(readings.warnings);
    if (slots.slot < 0.75 * slots.interval) {
      warnings.add(
          "--slot is shorter than the time between readings, so each reading stands for several"
              + " slots, and the source looks steadier than it may be.");
    }
    warnings.addAll(source.warnings);
    Recording replay = source.replay();
    set(
        "slots",
        replay == null ? source.fittedSlots : replay.length(),
        "One slot is "
            + (Double.isNaN(slotSeconds) ? "one row" : Text.rounded(slotSeconds, 6) + " s")
            + " of "
            + Text.quote(readings.log.name)
            + " in "
            + Text.quote(String.valueOf(path.getFileName()))
            + ".");
    set(
        "source.values",
        source.levels.values(),
        "What an update of each level is worth, from the lowest readings to the highest.");
    set(
        "source.edges",
        source.levels.edges(),
        "The readings that part the levels, in the sensor's own units.");
    set(
        "source.transitions",
        source.transitions,
        "Counted over the first "
            + Text.count(source.fittedSlots, "slot")
            + ", and lightly smoothed.");
    if (replay != null) {
      recordings.put("levels.csv", Recorded.plain(replay));
      set("source.replay", "levels.csv", "The rest of the log, which the policy has not seen.");
    }
  }

  private void fitLoss(Path path, FitRequest request) {
    LossLog log = LossLog.read(path, request.lossColumn(), request.one(), request.lossOptions());
    loss = LossFit.of(log);
    recordings.put("losses.csv", Recorded.plain(log.losses()));
    set(
        "channel.loss",
        Map.of("replay", "losses.csv"),
        "Replays "
            + Text.quote(String.valueOf(path.getFileName()))
            + ", a packet a slot. As a model, "
            + loss.suits()
            + " loss suits it best:\n  loss: "
            + Text.rounded(loss.rate(), 4)
            + "\n  loss: "
            + loss.burstyYaml());
    if (loss.lost() == loss.sent()) {
      warnings.add("Every packet in the loss log was lost, so no policy can be solved for it.");
    }
  }

  private void set(String key, Object value, String comment) {
    settings.put(key, value);
    comments.merge(key, comment, (above, below) -> above + "\n" + below);
  }
}
