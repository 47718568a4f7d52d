package dev.pullwise.scenario;

import dev.pullwise.files.Csv;
import dev.pullwise.files.Text;
import dev.pullwise.model.Table;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.rank.RivalSchedule;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.keys.Key;
import dev.pullwise.scenario.keys.PolicyKeys;
import dev.pullwise.scenario.keys.PolicyKind;
import dev.pullwise.scenario.named.NamedFiles;
import dev.pullwise.scenario.named.TableFile;
import dev.pullwise.scenario.yaml.Setting;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Reads the {@code policy} section. */
record PolicyReader(Origin origin, NamedFiles files, List<SensorEntry> entries) {
  Scenario.Choice read(MeasuresReader aims, List<NamedMeasure> measures) {
    PolicyKind kind = origin.read(PolicyKeys.KIND);
    oneOf(PolicyKeys.MAXIMIZE, PolicyKeys.MINIMIZE);
    NamedMeasure aim = aims.aimAmong(measures, entries);
    Double rate =
        (oneOf(PolicyKeys.RATE, PolicyKeys.PERIOD)
                ? origin.readIfSet(PolicyKeys.PERIOD).map(period -> 1 / period)
                : origin.readIfSet(PolicyKeys.RATE))
            .orElse(null);
    List<WaitTable> tables =
        oneOf(PolicyKeys.PULL_FROM_AGE, PolicyKeys.FILE)
            ? exported()
            : origin
                .readIfSet(PolicyKeys.PULL_FROM_AGE)
                .map(ages -> new WaitTable(Table.pullingFrom(ages), null))
                .map(
                    table ->
                        checked(
                            PolicyKeys.PULL_FROM_AGE,
                            entry -> {
                              checkLevels(PolicyKeys.PULL_FROM_AGE, table.first(), entry.sensor());
                              return table;
                            }))
                .orElse(List.of());
    double eta = origin.read(PolicyKeys.ETA);
    double discount = origin.read(PolicyKeys.DISCOUNT);
    PolicyKeys.Start start =
        kind == PolicyKind.ADAPTIVE
            ? origin.read(PolicyKeys.PRIOR)
            : origin.readIfSet(PolicyKeys.PRIOR).orElse(PolicyKeys.Start.SCENARIO);
    String index = origin.readIfSet(PolicyKeys.INDEX).orElse(null);
    if (index != null) {
      entries.stream()
          .map(entry -> entry.sensor().states())
          .distinct()
          .forEach(states -> RivalSchedule.parse(index, states));
    }
    return new Scenario.Choice(
        kind,
        aim,
        rate,
        tables,
        eta,
        discount,
        start == PolicyKeys.Start.SCENARIO,
        index,
        onChange(kind));
  }

  private Scenario.OnChangeKeys onChange(PolicyKind kind) {
    var keys =
        new Scenario.OnChangeKeys(
            origin.readIfSet(PolicyKeys.DELTA).orElse(null),
            origin.readIfSet(PolicyKeys.MIN_GAP).orElse(null),
            origin.readIfSet(PolicyKeys.MAX_GAP).orElse(null),
            origin.readIfSet(PolicyKeys.ACKNOWLEDGED).orElse(true));
    if (keys.minGap() != null && keys.maxGap() != null && keys.minGap() > keys.maxGap()) {
      throw origin
          .get(PolicyKeys.MIN_GAP)
          .error("policy.max_gap is only " + keys.maxGap() + ". Keep min_gap at or under max_gap.");
    }
    if (kind == PolicyKind.PUSH && !keys.acknowledged()) {
      throw origin
          .get(PolicyKeys.ACKNOWLEDGED)
          .error(
              "push needs acks, to know what the receiver holds. Remove the key, or use"
                  + " on-change.");
    }
    return keys;
  }

  /** Refuses both, and returns whether the second is set. */
  private boolean oneOf(Key<?> first, Key<?> second) {
    if (origin.find(first).isPresent() && origin.find(second).isPresent()) {
      throw origin.get(second).error(first.name() + " is set too. Keep one of them.");
    }
    return origin.find(second).isPresent();
  }

  /** A lone sensor's table serves any sensor, and those of a fleet go by name. */
  private List<WaitTable> exported() {
    Setting file = origin.get(PolicyKeys.FILE);
    NamedFiles.Loaded<List<TableFile.Exported>> loaded =
        files.tables(
            file,
            entries.stream()
                .flatMap(entry -> entry.sensor().states().variables().names().stream())
                .distinct()
                .toList());
    Map<String, List<TableFile.Exported>> bySensor =
        loaded.content().stream().collect(Collectors.groupingBy(TableFile.Exported::sensor));
    origin.fill(PolicyKeys.FILE, origin.filled().attach("policy", loaded.attachment()));
    return checked(
        PolicyKeys.FILE,
        entry -> {
          String name = entry.sensor().name();
          return Stream.of(name, Csv.defused(name), "")
              .map(bySensor::get)
              .filter(Objects::nonNull)
              .findFirst()
              .map(
                  tables -> {
                    checkLevels(PolicyKeys.FILE, tables.get(0).table().first(), entry.sensor());
                    return StateTables.join(tables, entry.sensor().states(), file);
                  })
              .orElseThrow(
                  () ->
                      file.error(
                          "it has no table for "
                              + (name.isEmpty() ? "a lone sensor" : Text.quote(name))
                              + ". Export this scenario with pullwise solve --export."));
        });
  }

  private void checkLevels(Key<?> key, Table table, Sensor sensor) {
    if (table.levels() != sensor.source().levels()) {
      throw origin
          .get(key)
          .error(
              "it has "
                  + Text.count(table.levels(), "level")
                  + " and "
                  + (sensor.name().isEmpty() ? "the source" : Text.quote(sensor.name()))
                  + " has "
                  + sensor.source().levels()
                  + ". Give it one entry for each level.");
    }
  }

  private List<WaitTable> checked(Key<?> key, Function<SensorEntry, WaitTable> tableOf) {
    List<WaitTable> tables = new ArrayList<>();
    for (SensorEntry entry : entries) {
      tables.add(tableOf.apply(entry));
      Table table = tables.get(tables.size() - 1).first();
      Sensor sensor = entry.sensor();
      if (!entry.autoMaxAge() && table.maxAge() > sensor.goe().maxAge()) {
        throw origin
            .get(key)
            .error(
                "it reaches age "
                    + table.maxAge()
                    + ", past goe.max_age "
                    + sensor.goe().maxAge()
                    + ". Raise goe.max_age to "
                    + table.maxAge()
                    + ".");
      }
    }
    return tables;
  }
}
