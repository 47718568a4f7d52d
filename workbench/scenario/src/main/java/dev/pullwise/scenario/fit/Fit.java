package dev.pullwise.scenario.fit;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Signal;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.scenario.FilledScenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.ChannelKeys;
import dev.pullwise.scenario.keys.GoeKeys;
import dev.pullwise.scenario.keys.Key;
import dev.pullwise.scenario.keys.PolicyKeys;
import dev.pullwise.scenario.keys.RunKeys;
import dev.pullwise.scenario.keys.SourceKeys;
import dev.pullwise.scenario.keys.TruthKeys;
import dev.pullwise.scenario.named.Recorded;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleToIntFunction;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A scenario made from a user's logs. */
public final class Fit {
  private static final int LEAST_REPLICATIONS = 20;
  private static final int MOST_REPLICATIONS = 1000;
  private static final int USUAL_SLOTS = 1000;
  private static final double DAY_SECONDS = 86_400;

  /** A learning policy, or a fleet, lets a sensor go unheard for so many of its usual waits. */
  private static final int LONGEST_WAITS = 8;

  private final Map<Key<?>, Object> settings = new LinkedHashMap<>();
  private final Map<Key<?>, DoubleToIntFunction> byRate = new LinkedHashMap<>();
  private final Map<String, String> comments = new HashMap<>();
  private final Map<String, Recorded> recordings = new HashMap<>();
  private final List<String> warnings = new ArrayList<>();
  private final FitRequest.Aim aim;
  private final @Nullable FittedLog log;
  private final @Nullable LossFit loss;

  public Fit(FitRequest request) {
    aim = request.aim();
    comments.put(
        RunKeys.SLOTS.name(),
        "Made by pullwise fit. Change any key, and run it with pullwise compare.");
    log =
        request.readings() == null
            ? null
            : new FittedLog(request.readings(), request.shape(), aim.alarm());
    int sensors = log == null ? 1 : log.sources.size();
    int links = aim.together() ? 1 : sensors;
    double rate = queryRate(links);
    boolean learns = aim.minimize() == Measure.ERROR;
    if (log == null) {
      comments.put(
          SourceKeys.LEVELS.name(), "No readings were given, so this is the paper's source.");
      settings.putAll(FittedSource.alarmKeys(aim.alarm()));
    } else {
      setSources(log);
      warnings.addAll(log.warnings(learns ? 0 : Math.round(1 / rate)));
    }
    if (request.loss() == null) {
      comments.put(
          ChannelKeys.LOSS.name(),
          "Assumed, since no --loss-log was given. Put in your link's own.");
      loss = null;
      setLength(0, rate);
    } else {
      FitRequest.LinkLog wanted = request.loss();
      LossLog link = LossLog.read(wanted.path(), wanted.column(), wanted.one(), wanted.options());
      loss = LossFit.of(link);
      setLoss(wanted.path(), link, loss);
      setLength(link.losses() == null ? 0 : link.losses().length(), rate);
    }
    setError();
    if (learns || sensors > 1) {
      double tries = 1 / Math.max(0.1, loss == null ? 0.8 : 1 - loss.rate());
      int most =
          Limits.STATES / Math.max(request.shape().levels(), request.shape().edges().size() + 2);
      setByRate(
          GoeKeys.MAX_AGE,
          rate,
          any -> Math.min(most, (int) Math.ceil(LONGEST_WAITS * tries / any - 1e-6)),
          "A sensor that has gone unheard for so long is asked.");
    } else {
      set(GoeKeys.MAX_AGE, "auto", "Doubles until the optimum stops moving.");
    }
    set(
        BudgetKeys.QUERY_COST,
        1,
        "With this cost, per_slot is the mean number of queries in a slot.");
    set(BudgetKeys.PER_SLOT, Double.valueOf(Text.rounded(rate * links, 12)), "");
    set(
        BudgetKeys.ENFORCE,
        "hard",
        "Real data strays from any model, so no replication may overspend.");
    if (aim.minimize() != null) {
      set(PolicyKeys.MINIMIZE, aim.minimize().key(), "");
    }
    set(
        RunKeys.COMPARE,
        aim.minimize() == null
            ? List.of("effect-aware", "periodic", "binomial")
            : List.of(learns ? "adaptive" : "effect-aware", "on-change", "periodic"),
        "What pullwise compare runs. periodic is the timer.");
    if (learns) {
      set(
          TruthKeys.ESTIMATE,
          true,
          "Also guesses the readings between updates, and measures that guess's error.");
      set(
          PolicyKeys.KIND,
          "adaptive",
          "Starts from the fitted drift, and goes on learning from its own updates.");
    }
  }

  /** Writes {@code scenario.yaml} and its recordings, with the user's overrides. */
  public FitAccount write(@Nullable Path out, List<Assignment> overrides, String version) {
    Stream<Assignment> own =
        settings.entrySet().stream()
            .map(
                setting ->
                    Assignment.parse(
                        setting.getKey().name() + "=" + Json.compact(setting.getValue())));
    FilledScenario filled =
        ScenarioFile.defaults(recordings)
            .read(Stream.concat(own, overrides.stream()).toList())
            .origin()
            .filled();
    overrides.forEach(override -> comments.remove(override.key()));
    Path folder = Folders.create(out, "fit");
    for (String name : filled.fileNames()) {
      if (Files.exists(folder.resolve(name))) {
        throw new InputException(
            folder.toString(),
            "already holds " + name + ", which is never overwritten. Pick another --out.");
      }
    }
    filled.writeTo(folder, comments);
    return new FitAccount(
        Json.FORMAT,
        version,
        folder.resolve(FilledScenario.FILE).toString(),
        log == null ? null : log.seen(),
        log == null ? null : log.sources.get(0).signal,
        log == null ? null : log.first(),
        log == null ? List.of() : log.sensors,
        loss,
        warnings);
  }

  /**
   * What a fit for this query rate would set otherwise, beside the budget and the keys that the
   * user has set.
   */
  public List<Assignment> keysAt(double rate, List<Assignment> overrides) {
    return byRate.entrySet().stream()
        .map(key -> Assignment.parse(key.getKey().name() + "=" + key.getValue().applyAsInt(rate)))
        .filter(
            own ->
                overrides.stream().noneMatch(set -> (own.key() + ".").startsWith(set.key() + ".")))
        .toList();
  }

  private double queryRate(int links) {
    if (aim.queriesPerDay() == null) {
      return aim.queryRate();
    }
    if (log == null || Double.isNaN(log.slotSeconds)) {
      throw new InputException(
          "--queries-per-day needs readings with times, or --slot to say how long a row is. Else"
              + " give --query-rate.");
    }
    double most = DAY_SECONDS / log.slotSeconds * links;
    if (aim.queriesPerDay() > most * (1 + 1e-9)) {
      throw log.error(
          "has only "
              + Text.rounded(most, 6)
              + " readings a day to ask for. Lower --queries-per-day to that, or give a shorter"
              + " --slot.");
    }
    comments.put(
        BudgetKeys.PER_SLOT.name(),
        Text.rounded(aim.queriesPerDay(), 12)
            + " queries a day. To hold each day to that, add window: "
            + Text.rounded(Math.ceil(DAY_SECONDS / log.slotSeconds), 12)
            + ".");
    return Math.min(1, aim.queriesPerDay() / most);
  }

  private void setSources(FittedLog log) {
    comments.merge(
        RunKeys.SLOTS.name(),
        "One slot is "
            + (Double.isNaN(log.slotSeconds) ? "one row" : Text.rounded(log.slotSeconds, 6) + " s")
            + " of "
            + (log.isFleet ? "" : Text.quote(log.sources.get(0).name()) + " in ")
            + log.fileName()
            + ".",
        Fit::below);
    if (log.slotSeconds > 0) {
      set(
          RunKeys.LOG_SLOT,
          Durations.format(Duration.ofNanos(Math.round(log.slotSeconds * 1e9))),
          "");
    }
    if (!log.times.isEmpty()) {
      set(RunKeys.LOG_TIMES, log.times, "When the replay starts, and goes on after each gap.");
    }
    var sources = new FittedSource(log, recordings);
    comments.putAll(sources.comments());
    settings.putAll(sources.keys(aim.minimize() == Measure.ERROR, aim.together()));
  }

  /** In a fleet, each sensor's weight does the same for its switches. */
  private void setError() {
    SourceFit lone = log == null || log.isFleet ? null : log.sources.get(0);
    if (lone != null && lone.signal == Signal.SWITCH) {
      DoubleSummaryStatistics states = lone.slots.series().stream().summaryStatistics();
      double apart = states.getMax() - states.getMin();
      set(
          TruthKeys.ERROR,
          apart == 1 || apart == 0
              ? Truth.USUAL_ERROR
              : Truth.USUAL_ERROR + " / " + Text.rounded(apart, 12),
          "1 while the wrong state is held, and else 0.");
    } else {
      set(
          TruthKeys.ERROR,
          Truth.USUAL_ERROR,
          "How far what is held lies from the truth, in the sensor's own units.");
    }
  }

  private void setLoss(Path path, LossLog link, LossFit fitted) {
    String file = Text.quote(String.valueOf(path.getFileName()));
    if (link.losses() == null) {
      set(
          ChannelKeys.LOSS,
          fitted.rate(),
          "From the totals in " + file + ", which show no bursts.");
    } else {
      recordings.put("losses.csv", Recorded.plain(link.losses()));
      set(
          ChannelKeys.LOSS,
          Map.of("replay", "losses.csv"),
          "Replays "
              + file
              + ", a packet a slot.\nAs a model, "
              + fitted.suits()
              + " loss suits it best:\n  loss: "
              + Text.rounded(fitted.rate(), 4)
              + "\n  loss: "
              + fitted.burstyYaml());
    }
    warnings.addAll(link.warnings());
    if (link.lost() == link.sent()) {
      warnings.add("Every packet in the loss log was lost, so no policy can be solved for it.");
    }
  }

  /** The run is as long as the readings allow, and its replications together cover the loss log. */
  private void setLength(int packets, double rate) {
    int slots =
        log == null
            ? Math.max(USUAL_SLOTS, packets)
            : log.heldOutSlots > 0 ? log.heldOutSlots : log.fittedSlots;
    int most =
        Math.min(
            MOST_REPLICATIONS, Limits.ESTIMATED_LINKS / (log == null ? 1 : log.sources.size()));
    set(RunKeys.SLOTS, slots, "");
    set(
        RunKeys.REPLICATIONS,
        Math.min(Math.max(1, most), Math.max(LEAST_REPLICATIONS, 2 * packets / slots)),
        "");
    setByRate(
        RunKeys.WARM_UP,
        rate,
        any -> (int) Math.min(Math.ceil(slots / 10.0) - (slots == 1 ? 1 : 0), Math.ceil(5 / any)),
        "Not scored, since nothing is held before the first update.");
  }

  private void setByRate(Key<?> key, double rate, DoubleToIntFunction value, String comment) {
    byRate.put(key, value);
    set(key, value.applyAsInt(rate), comment);
  }

  private void set(Key<?> key, Object value, String comment) {
    settings.put(key, value);
    comments.merge(key.name(), comment, Fit::below);
  }

  private static String below(String first, String second) {
    return second.isEmpty() ? first : first + "\n" + second;
  }
}
