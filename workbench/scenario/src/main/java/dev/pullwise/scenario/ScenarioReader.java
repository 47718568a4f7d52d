package dev.pullwise.scenario;

import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.model.Budget;
import dev.pullwise.model.Formula;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Objective;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Source;
import dev.pullwise.model.Table;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.scenario.named.NamedFiles;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.ToDoubleBiFunction;
import org.jspecify.annotations.Nullable;

/** Turns settings into a {@link Scenario}, key by key, in the order that they are written back. */
final class ScenarioReader {
  private enum Enforce {
    AVERAGE,
    HARD
  }

  private final Origin origin;
  private final NamedFiles files;

  ScenarioReader(Origin origin, NamedFiles files) {
    this.origin = origin;
    this.files = files;
  }

  Scenario read() {
    int slots = origin.fill("slots", origin.get("slots", "1000").count(1, Limits.SLOTS));
    int replications =
        origin.fill(
            "replications", origin.get("replications", "100").count(1, Limits.REPLICATIONS));
    long seed = origin.fill("seed", origin.get("seed", "1").whole(Long.MIN_VALUE, Long.MAX_VALUE));
    Duration slotDuration = slotDuration();
    var sourceReader = new SourceReader(origin, files);
    Source source = sourceReader.source();
    List<Double> edges = sourceReader.edges(source.levels());
    Recording replay = sourceReader.replay(source.levels(), slots);
    Loss loss = loss();
    Delay delay = delay(replications, slots);
    Scenario.Scoring goe = scoring();
    var budget = new Budget(amount("budget.query_cost", "0.5"), amount("budget.per_slot", "0.4"));
    boolean hard = choice("budget.enforce", Enforce.AVERAGE) == Enforce.HARD;
    return new Scenario(
        slots,
        replications,
        seed,
        slotDuration,
        source,
        edges,
        replay,
        loss,
        delay,
        goe,
        budget,
        hard,
        policy(source.levels(), goe.maxAge()),
        origin);
  }

  private Duration slotDuration() {
    Setting setting = origin.get("slot_duration", "virtual");
    if (setting.is("virtual")) {
      origin.fill(setting.key(), "virtual");
      return Duration.ZERO;
    }
    Duration duration =
        Durations.parse(setting.text())
            .filter(parsed -> !parsed.isZero())
            .orElseThrow(
                () ->
                    setting.error(
                        "it must be virtual or a length of time above 0. " + Durations.HINT));
    origin.fill(setting.key(), Durations.format(duration));
    return duration;
  }

  private Loss loss() {
    Setting loss = origin.get("channel.loss", "0.2");
    if (!(loss.value() instanceof Value.Mapping mapping)) {
      return new Loss.Independent(origin.fill(loss.key(), loss.probability()));
    }
    Optional<Setting> replay = origin.find("channel.loss.replay");
    if (replay.isPresent() && mapping.entries().size() == 1) {
      NamedFiles.Loaded<Recording> losses = files.recording(replay.get(), "lost", 2);
      origin.fill(loss.key(), Map.of("replay", origin.attach("losses.csv", losses.attachment())));
      return new Loss.Replayed(losses.content());
    }
    if (replay.isPresent()
        || !mapping.entries().keySet().containsAll(List.of("good_to_bad", "bad_to_good"))) {
      throw loss.error(
          "it needs either replay alone, or both good_to_bad and bad_to_good. Write {good_to_bad:"
              + " 0.05, bad_to_good: 0.2} or {replay: FILE}.");
    }
    Map<String, Double> given = new LinkedHashMap<>();
    ToDoubleBiFunction<String, String> read =
        (name, fallback) ->
            given.computeIfAbsent(
                name, unused -> origin.get("channel.loss." + name, fallback).probability());
    origin.fill(loss.key(), given);
    return new Loss.GilbertElliott(
        read.applyAsDouble("good_to_bad", ""),
        read.applyAsDouble("bad_to_good", ""),
        read.applyAsDouble("when_good", "0"),
        read.applyAsDouble("when_bad", "1"));
  }

  private Delay delay(int replications, int slots) {
    Setting setting = origin.get("channel.delay_slots", "0");
    Delay delay;
    if (setting.value() instanceof Value.Mapping) {
      int least = origin.get("channel.delay_slots.min", "0").count(0, Limits.DELAY_SLOTS);
      delay =
          new Delay(
              least,
              origin.get("channel.delay_slots.max", "" + least).count(0, Limits.DELAY_SLOTS));
      origin.fill(
          setting.key(),
          new TreeMap<>(Map.of("min", least, "max", delay.maxSlots())).descendingMap());
    } else {
      int fixed = origin.fill(setting.key(), setting.count(0, Limits.DELAY_SLOTS));
      delay = new Delay(fixed, fixed);
    }
    if ((long) replications * Math.min(slots, delay.maxSlots()) > Limits.UPDATES_IN_FLIGHT) {
      throw setting.error(
          "replications times the longest delay is limited to "
              + Text.count(Limits.UPDATES_IN_FLIGHT)
              + ". Lower one of them.");
    }
    return delay;
  }

  private Scenario.Scoring scoring() {
    Setting formula = origin.get("goe.formula", "value / age");
    if (formula.text().isEmpty()) {
      throw formula.error("it needs a formula. Write one such as value / age.");
    }
    Formula parsed =
        Formula.parse(
            origin.fill(formula.key(), formula.text().replace('−', '-').replaceAll("\\s+", " ")));
    Setting maxAge = origin.get("goe.max_age", "10");
    if (!maxAge.is("auto") && Double.isNaN(Setting.numberIn(maxAge.text()))) {
      throw maxAge.error("it must be auto or a number of slots. Write one such as 10.");
    }
    Integer fixed = maxAge.is("auto") ? null : maxAge.count(1, Limits.STATES);
    origin.fill(maxAge.key(), fixed == null ? "auto" : fixed);
    return new Scenario.Scoring(parsed, fixed, choice("goe.scored", Scored.EVERY_SLOT));
  }

  private Scenario.Choice policy(int levels, @Nullable Integer maxAge) {
    PolicyKind kind = choice("policy.kind", PolicyKind.EFFECT_AWARE);
    Objective maximize = choice("policy.maximize", Objective.GOE);
    Double rate = oneOf("policy.rate", "policy.period").map(this::rate).orElse(null);
    Table table =
        oneOf("policy.pull_from_age", "policy.file")
            .map(setting -> table(setting, levels, maxAge))
            .orElse(null);
    double eta = origin.fill("policy.eta", origin.get("policy.eta", "0.5").probability());
    Setting discount = origin.get("policy.discount", "0.95");
    if (!(discount.number() >= 0 && discount.number() < 1)) {
      throw discount.error(
          "values only settle under a discount from 0 to below 1. Write one such as 0.95.");
    }
    return new Scenario.Choice(
        kind, maximize, rate, table, eta, origin.fill(discount.key(), discount.number()));
  }

  private double rate(Setting setting) {
    return setting.key().equals("policy.rate")
        ? origin.fill(setting.key(), setting.probability())
        : 1 / origin.fill(setting.key(), setting.atLeast(1));
  }

  private Table table(Setting setting, int levels, @Nullable Integer maxAge) {
    Table table;
    if (setting.key().equals("policy.file")) {
      NamedFiles.Loaded<Table> loaded = files.table(setting);
      origin.fill(setting.key(), origin.attach("policy.csv", loaded.attachment()));
      table = loaded.content();
    } else {
      List<Setting> ages = setting.items("item", "[1, 1, 3]");
      int oldest = Limits.STATES / Math.max(levels, ages.size());
      table =
          Table.pullingFrom(
              origin.fill(setting.key(), ages.stream().map(age -> age.count(1, oldest)).toList()));
    }
    if (table.levels() != levels) {
      throw setting.error(
          "it has "
              + Text.count(table.levels(), "level")
              + " and the source has "
              + levels
              + ". Give it one entry for each level.");
    }
    if (maxAge != null && table.maxAge() > maxAge) {
      throw setting.error(
          "it reaches age "
              + table.maxAge()
              + ", past goe.max_age "
              + maxAge
              + ". Raise goe.max_age to "
              + table.maxAge()
              + ".");
    }
    return table;
  }

  private Optional<Setting> oneOf(String key, String rival) {
    Optional<Setting> second = origin.find(rival);
    if (origin.isSet(key) && second.isPresent()) {
      throw second.get().error(key + " is set too. Keep one of them.");
    }
    return origin.find(key).or(() -> second);
  }

  private double amount(String key, String fallback) {
    Setting setting = origin.get(key, fallback);
    if (setting.number() > 1e15) {
      throw setting.error("it is limited to 1e15. Count in a larger unit.");
    }
    return origin.fill(key, setting.atLeast(0));
  }

  private <E extends Enum<E>> E choice(String key, E fallback) {
    return origin.fill(
        key, origin.get(key, Text.word(fallback)).choice(fallback.getDeclaringClass()));
  }
}
