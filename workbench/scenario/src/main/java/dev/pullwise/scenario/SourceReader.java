package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.Source;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.estimate.Drift;
import dev.pullwise.scenario.keys.SourceKeys;
import dev.pullwise.scenario.named.NamedFiles;
import dev.pullwise.scenario.named.Recorded;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Reads the {@code source} section. */
final class SourceReader {
  private static final String FORMS =
      "Write uniform, {sticky: 0.9}, {walk: 0.2}, {file: matrix.csv} or a matrix such as [[0.9,"
          + " 0.1], [0.2, 0.8]].";

  private final Origin origin;
  private final NamedFiles files;

  SourceReader(Origin origin, NamedFiles files) {
    this.origin = origin;
    this.files = files;
  }

  Source source() {
    Setting transitions = origin.get(SourceKeys.TRANSITIONS);
    if (transitions.value() instanceof Value.Mapping mapping
        ? mapping.entries().size() != 1
        : !(transitions.value() instanceof Value.Sequence || transitions.is("uniform"))) {
      throw transitions.error("it takes exactly one of five forms. " + FORMS);
    }
    List<Setting> rows =
        transitions.value() instanceof Value.Sequence
            ? transitions.items("row", "[[0.9, 0.1], [0.2, 0.8]]")
            : transitions.child("file").map(files::matrix).orElse(List.of());
    List<Double> values =
        origin.find(SourceKeys.VALUES).map(SourceKeys.VALUES.parser()).orElse(List.of());
    int implied = !values.isEmpty() ? values.size() : rows.size();
    Setting levelsSetting =
        implied == 0 ? origin.get(SourceKeys.LEVELS) : origin.get(SourceKeys.LEVELS, "" + implied);
    int levels = origin.fill(SourceKeys.LEVELS, SourceKeys.LEVELS.parser().apply(levelsSetting));
    if (!values.isEmpty()) {
      if (values.size() != levels) {
        throw levelsSetting.error("source.values lists " + values.size() + ". Keep one of them.");
      }
      origin.fill(SourceKeys.VALUES, values);
    }
    if (!rows.isEmpty() && rows.size() != levels) {
      throw transitions.error(
          "it has "
              + Text.count(rows.size(), "row")
              + " and the source has "
              + Text.count(levels, "level")
              + ". Give it a row for each level.");
    }
    Transitions chain = rows.isEmpty() ? named(transitions, levels) : matrix(rows);
    return values.isEmpty() ? Source.evenlySpaced(chain) : new Source(values, chain);
  }

  List<Double> edges(int levels) {
    Optional<List<Double>> given = origin.readIfSet(SourceKeys.EDGES);
    if (given
        .filter(
            edges ->
                edges.size() != levels - 1
                    || IntStream.range(1, edges.size())
                        .anyMatch(at -> edges.get(at) <= edges.get(at - 1)))
        .isPresent()) {
      throw origin
          .get(SourceKeys.EDGES)
          .error(
              "it needs "
                  + Text.count(levels - 1, "rising number")
                  + " to part "
                  + levels
                  + " levels. Mend it or remove it.");
    }
    return given.orElse(List.of());
  }

  List<Double> readings(Source source) {
    List<Double> readings = origin.readIfSet(SourceKeys.READINGS).orElse(source.values());
    if (readings.size() != source.levels()) {
      throw origin
          .get(SourceKeys.READINGS)
          .error(
              "it has "
                  + Text.count(readings.size(), "number")
                  + " and the source has "
                  + Text.count(source.levels(), "level")
                  + ". Give it one for each level.");
    }
    return readings;
  }

  @Nullable Drift drift() {
    return origin
        .find(SourceKeys.DRIFT)
        .map(
            setting -> {
              Function<Setting, List<Double>> numbers =
                  list ->
                      list.items("item", "[0.1, 0.15, 0.2]").stream().map(Setting::number).toList();
              var drift =
                  new Drift(
                      numbers.apply(setting.child("errors", "")),
                      setting.child("by_hour").map(numbers).orElse(List.of()));
              origin.fill(
                  SourceKeys.DRIFT,
                  drift.byHour().isEmpty()
                      ? Map.of("errors", drift.errors())
                      : new TreeMap<>(Map.of("errors", drift.errors(), "by_hour", drift.byHour()))
                          .descendingMap());
              return drift;
            })
        .orElse(null);
  }

  /** With {@code whole}, any readings and hours come with the levels. */
  @Nullable Recorded replay(int levels, int slots, boolean whole) {
    return origin
        .find(SourceKeys.REPLAY)
        .map(
            setting -> {
              NamedFiles.Loaded<Recorded> loaded = files.replay(setting, levels, whole);
              int length = loaded.content().replay().levels().length();
              if (slots > length) {
                throw new ModelException(
                    origin.isSet("slots") ? "slots" : SourceKeys.REPLAY.name(),
                    "slots is "
                        + slots
                        + ", but source.replay holds only "
                        + Text.count(length, "slot")
                        + ". Write slots: "
                        + length
                        + " or fewer.");
              }
              origin.fill(SourceKeys.REPLAY, origin.filled().attach("levels", loaded.attachment()));
              return loaded.content();
            })
        .orElse(null);
  }

  @Nullable Recorded history(int levels) {
    return origin
        .find(SourceKeys.HISTORY)
        .map(
            setting -> {
              NamedFiles.Loaded<Recorded> loaded = files.replay(setting, levels, true);
              origin.fill(
                  SourceKeys.HISTORY,
                  origin.filled().attach(FilledScenario.HISTORY, loaded.attachment()));
              return loaded.content();
            })
        .orElse(null);
  }

  private Transitions named(Setting transitions, int levels) {
    Optional<Setting> sticky = transitions.child("sticky");
    Optional<Setting> walk = transitions.child("walk");
    if (sticky.isPresent()) {
      origin.fill(SourceKeys.TRANSITIONS, Map.of("sticky", sticky.get().probability()));
      return Transitions.sticky(levels, sticky.get().probability());
    }
    if (walk.isPresent()) {
      if (walk.get().probability() > 0.5) {
        throw walk.get().error("steps up and down together cannot pass 1. Write 0.5 or less.");
      }
      origin.fill(SourceKeys.TRANSITIONS, Map.of("walk", walk.get().probability()));
      return Transitions.walk(levels, walk.get().probability());
    }
    origin.fill(SourceKeys.TRANSITIONS, "uniform");
    return Transitions.uniform(levels);
  }

  private Transitions matrix(List<Setting> rows) {
    List<String> scaled = new ArrayList<>();
    double[][] matrix = new double[rows.size()][];
    for (int from = 0; from < matrix.length; from++) {
      Setting row = rows.get(from);
      List<Setting> entries = row.items("entry", "[0.9, 0.1]");
      if (entries.size() != matrix.length) {
        throw new InputException(
            row.value().place(),
            row.key()
                + " has "
                + entries.size()
                + " entries, but the matrix has "
                + Text.count(matrix.length, "row")
                + ". Give each row one entry for each level, with a point for decimals.");
      }
      double[] typed = entries.stream().mapToDouble(Setting::probability).toArray();
      double sum = Arrays.stream(typed).sum();
      boolean exact = Math.abs(sum - 1) <= 1e-10;
      if (!exact && Math.abs(sum - 1) > roundingOf(typed) + 1e-10) {
        throw new InputException(
            row.value().place(),
            row.key()
                + " sums to "
                + Text.rounded(sum, 8)
                + ", but a row holds all the chances of leaving one level. Make it sum to 1.");
      }
      if (!exact) {
        scaled.add("" + (from + 1));
      }
      matrix[from] = exact ? typed : Arrays.stream(typed).map(entry -> entry / sum).toArray();
    }
    if (!scaled.isEmpty()) {
      origin.note(
          "source.transitions misses a sum of 1 by rounding in row "
              + Text.some(scaled)
              + ", and was scaled to 1.");
    }
    origin.fill(
        SourceKeys.TRANSITIONS,
        Arrays.stream(matrix).map(row -> Arrays.stream(row).boxed().toList()).toList());
    return Transitions.of(matrix);
  }

  /**
   * How far rounding to the digits typed can move a row's sum. One decimal is no rounding, and 2%
   * is the most.
   */
  private static double roundingOf(double[] row) {
    int decimals =
        Arrays.stream(row)
            .mapToInt(entry -> BigDecimal.valueOf(entry).stripTrailingZeros().scale())
            .max()
            .orElse(0);
    int digits =
        Arrays.stream(row)
            .mapToInt(entry -> BigDecimal.valueOf(entry).stripTrailingZeros().precision())
            .max()
            .orElse(0);
    return decimals < 2
        ? 0
        : Math.min(0.02, row.length * 0.5 * Math.pow(10, -Math.min(decimals, Math.max(2, digits))));
  }
}
