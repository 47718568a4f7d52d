package dev.pullwise.scenario;

import dev.pullwise.files.Text;
import dev.pullwise.model.Formula;
import dev.pullwise.model.Goe;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Signal;
import dev.pullwise.model.Source;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.model.internal.variables.StateGoe;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.internal.variables.Variables;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.ChannelKeys;
import dev.pullwise.scenario.keys.FleetKeys;
import dev.pullwise.scenario.keys.GoeKeys;
import dev.pullwise.scenario.keys.SourceKeys;
import dev.pullwise.scenario.keys.TruthKeys;
import dev.pullwise.scenario.named.NamedFiles;
import dev.pullwise.scenario.named.Recorded;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;

/** Reads one sensor: its own keys, its channel, and how it is scored. */
final class SensorReader {
  private final Origin origin;
  private final NamedFiles files;
  private final Map<Variables, StateSpace> found;

  /** {@code found} holds the states of the sensors read so far. */
  SensorReader(Origin origin, NamedFiles files, Map<Variables, StateSpace> found) {
    this.found = found;
    this.origin = origin;
    this.files = files;
  }

  SensorEntry read(boolean listed, boolean measuresTruth, int slots) {
    String name = listed ? origin.read(FleetKeys.NAME) : "";
    int count = origin.readIfSet(FleetKeys.COUNT).orElse(1);
    double weight = origin.readIfSet(FleetKeys.WEIGHT).orElse(1.0);
    var variables = new VariablesReader(origin);
    Optional<Setting> ownCost = origin.find(FleetKeys.OWN_COST);
    Setting costSetting = ownCost.orElseGet(() -> origin.get(BudgetKeys.QUERY_COST));
    String costFormula = variables.formulaIn(costSetting);
    double cost = costFormula.isEmpty() ? BudgetKeys.QUERY_COST.parser().apply(costSetting) : 0;
    if (ownCost.isPresent()) {
      origin.fill(FleetKeys.OWN_COST, costFormula.isEmpty() ? cost : costFormula);
    }
    String link = origin.readIfSet(FleetKeys.LINK).orElse("");
    var sourceReader = new SourceReader(origin, files);
    Source source = sourceReader.source();
    List<Double> edges = sourceReader.edges(source.levels());
    Recorded recorded = sourceReader.replay(source.levels(), slots, measuresTruth);
    List<Double> readings = sourceReader.readings(source);
    String unit = origin.readIfSet(SourceKeys.UNIT).orElse("");
    Drift drift = sourceReader.drift();

    String lossFormula = variables.formulaIn(origin.get(ChannelKeys.LOSS));
    Loss loss = lossFormula.isEmpty() ? loss() : new Loss.Independent(0);
    if (!lossFormula.isEmpty()) {
      origin.fill(ChannelKeys.LOSS, lossFormula);
    }
    double queryLoss = origin.readIfSet(ChannelKeys.QUERY_LOSS).orElse(0.0);
    Delay delay = delay();
    String goeFormula = origin.read(GoeKeys.FORMULA);
    OptionalInt maxAge = maxAge();
    StateSpace states =
        variables.states(
            lossFormula,
            costFormula,
            loss.mean() > 0 || queryLoss > 0,
            delay.maxSlots() > 0,
            source.levels(),
            maxAge,
            found);
    Formula formula =
        states.hasVariables() ? StateGoe.parse(goeFormula, states) : Formula.parse(goeFormula);
    var goe = new Goe(formula, maxAge.orElse(1), origin.read(GoeKeys.SCORED));
    Truth truth =
        measuresTruth
            ? Truth.of(
                readings,
                origin.read(TruthKeys.ERROR),
                origin.find(TruthKeys.ALARM).map(setting -> alarm(setting, readings)).orElse(null))
            : new Truth(readings, null, null);
    return new SensorEntry(
        new Sensor(
            name,
            count,
            weight,
            costFormula.isEmpty() ? cost : states.maxCost(),
            source,
            truth.withSignal(origin.readIfSet(SourceKeys.SIGNAL).orElse(Signal.LEVEL)),
            lossFormula.isEmpty() ? loss : new Loss.Independent(states.meanLoss()),
            delay,
            goe,
            link,
            queryLoss,
            states),
        maxAge.isEmpty(),
        edges,
        unit,
        recorded,
        sourceReader.history(source.levels()),
        drift,
        origin);
  }

  private Loss loss() {
    Setting loss = origin.get(ChannelKeys.LOSS);
    if (!(loss.value() instanceof Value.Mapping)) {
      return new Loss.Independent(origin.fill(ChannelKeys.LOSS, loss.probability()));
    }
    Optional<Setting> replay = loss.child("replay");
    if (replay.isPresent() && loss.entries().size() == 1) {
      NamedFiles.Loaded<Loss> losses = files.losses(replay.get());
      origin.fill(
          ChannelKeys.LOSS,
          Map.of("replay", origin.filled().attach("losses", losses.attachment())));
      return losses.content();
    }
    if (replay.isPresent()
        || !loss.entries().keySet().containsAll(List.of("good_to_bad", "bad_to_good"))) {
      throw loss.error(
          "it needs either replay alone, or both good_to_bad and bad_to_good. Write {good_to_bad:"
              + " 0.05, bad_to_good: 0.2} or {replay: FILE}.");
    }
    Map<String, Double> given = origin.fill(ChannelKeys.LOSS, new LinkedHashMap<>());
    ToDoubleBiFunction<String, String> read =
        (name, fallback) ->
            given.computeIfAbsent(name, unused -> loss.child(name, fallback).probability());
    return new Loss.GilbertElliott(
        read.applyAsDouble("good_to_bad", ""),
        read.applyAsDouble("bad_to_good", ""),
        read.applyAsDouble("when_good", "0"),
        read.applyAsDouble("when_bad", "1"));
  }

  private Delay delay() {
    Setting setting = origin.get(ChannelKeys.DELAY);
    if (!(setting.value() instanceof Value.Mapping)) {
      int fixed = origin.fill(ChannelKeys.DELAY, setting.count(0, Limits.DELAY_SLOTS));
      return new Delay(fixed, fixed);
    }
    int least = setting.child("min", "0").count(0, Limits.DELAY_SLOTS);
    var delay = new Delay(least, setting.child("max", "" + least).count(0, Limits.DELAY_SLOTS));
    origin.fill(
        ChannelKeys.DELAY,
        new TreeMap<>(Map.of("min", least, "max", delay.maxSlots())).descendingMap());
    return delay;
  }

  /** Empty for auto. */
  private OptionalInt maxAge() {
    Setting maxAge = origin.get(GoeKeys.MAX_AGE);
    if (maxAge.is("auto")) {
      origin.fill(GoeKeys.MAX_AGE, "auto");
      return OptionalInt.empty();
    }
    if (Double.isNaN(Setting.numberIn(maxAge.text()))) {
      throw maxAge.error("it must be auto or a number of slots. Write one such as 10.");
    }
    return OptionalInt.of(origin.fill(GoeKeys.MAX_AGE, maxAge.count(1, Limits.STATES)));
  }

  private Truth.Alarm alarm(Setting setting, List<Double> readings) {
    boolean above = setting.child("above").isPresent();
    if (above == setting.child("below").isPresent()) {
      throw setting.error(
          "it needs either above or below. Write one such as {above: -12, miss_weight: 10}.");
    }
    String side = above ? "above" : "below";
    Setting threshold = setting.child(side, "");
    Setting missWeight = setting.child("miss_weight", "10");
    if (missWeight.atLeast(0) > 1e15) {
      throw missWeight.error("it is limited to 1e15. Write one such as 10.");
    }
    var alarm = new Truth.Alarm(above, threshold.number(), missWeight.number());
    long passing = readings.stream().filter(alarm::isPassedBy).count();
    if (passing == 0 || passing == readings.size()) {
      throw threshold.error(
          (passing == 0 ? "no" : "every")
              + " level passes it: their readings run from "
              + Text.rounded(Collections.min(readings), 6)
              + " to "
              + Text.rounded(Collections.max(readings), 6)
              + ". Put it between those, or give source.readings in the threshold's units.");
    }
    origin.fill(
        TruthKeys.ALARM,
        new TreeMap<>(Map.of(side, alarm.threshold(), "miss_weight", alarm.missWeight())));
    return alarm;
  }
}
