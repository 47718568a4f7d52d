package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.Source;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.link.Recording;
import dev.pullwise.scenario.named.NamedFiles;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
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
    Setting transitions = origin.get("source.transitions", "uniform");
    if (transitions.value() instanceof Value.Mapping mapping
        ? mapping.entries().size() != 1
        : !(transitions.value() instanceof Value.Sequence || transitions.is("uniform"))) {
      throw transitions.error("it takes exactly one of five forms. " + FORMS);
    }
    List<Setting> rows =
        transitions.value() instanceof Value.Sequence
            ? transitions.items("row", "[[0.9, 0.1], [0.2, 0.8]]")
            : origin.find("source.transitions.file").map(files::matrix).orElse(List.of());
    List<Double> values = origin.find("source.values").map(SourceReader::numbers).orElse(List.of());
    int implied = !values.isEmpty() ? values.size() : !rows.isEmpty() ? rows.size() : 10;
    Setting levelsSetting = origin.get("source.levels", "" + implied);
    int levels = origin.fill(levelsSetting.key(), levelsSetting.count(1, Limits.LEVELS));
    if (!values.isEmpty()) {
      if (values.size() != levels) {
        throw levelsSetting.error("source.values lists " + values.size() + ". Keep one of them.");
      }
      origin.fill("source.values", values);
    }
    if (!rows.isEmpty() && rows.size() != levels) {
      throw transitions.error(
          "it has "
              + Text.count(rows.size(), "row")
              + " and the source has "
              + Text.count(levels, "level")
              + ". Give it a row for each level.");
    }
    Transitions chain = rows.isEmpty() ? named(levels) : matrix(rows);
    return values.isEmpty() ? Source.evenlySpaced(chain) : new Source(values, chain);
  }

  List<Double> edges(int levels) {
    return origin
        .find("source.edges")
        .map(
            setting -> {
              List<Double> edges = numbers(setting);
              if (edges.size() != levels - 1
                  || IntStream.range(1, edges.size())
                      .anyMatch(at -> edges.get(at) <= edges.get(at - 1))) {
                throw setting.error(
                    "it needs "
                        + Text.count(levels - 1, "rising number")
                        + " to part "
                        + levels
                        + " levels. Mend it or remove it.");
              }
              return origin.fill(setting.key(), edges);
            })
        .orElse(List.of());
  }

  @Nullable Recording replay(int levels, int slots) {
    return origin
        .find("source.replay")
        .map(
            setting -> {
              NamedFiles.Loaded<Recording> loaded = files.recording(setting, "level", levels);
              int length = loaded.content().length();
              if (slots > length) {
                throw origin
                    .get("slots", "" + slots)
                    .error(
                        "source.replay holds only "
                            + Text.count(length, "slot")
                            + ". Write slots: "
                            + length
                            + " or fewer.");
              }
              origin.fill(setting.key(), origin.attach("levels.csv", loaded.attachment()));
              return loaded.content();
            })
        .orElse(null);
  }

  private static List<Double> numbers(Setting list) {
    List<Setting> items = list.items("item", "[0.05, 0.4, 1]");

    if (items.size() > Limits.LEVELS) {
      throw list.error("it is over the limit of " + Limits.LEVELS + " levels. Use fewer.");
    }
    return items.stream().map(Setting::number).toList();
  }

  private Transitions named(int levels) {
    Optional<Setting> sticky = origin.find("source.transitions.sticky");
    Optional<Setting> walk = origin.find("source.transitions.walk");
    if (sticky.isPresent()) {
      origin.fill("source.transitions", Map.of("sticky", sticky.get().probability()));
      return Transitions.sticky(levels, sticky.get().probability());
    }
    if (walk.isPresent()) {
      if (walk.get().probability() > 0.5) {
        throw walk.get().error("steps up and down together cannot pass 1. Write 0.5 or less.");
      }
      origin.fill("source.transitions", Map.of("walk", walk.get().probability()));
      return Transitions.walk(levels, walk.get().probability());
    }
    origin.fill("source.transitions", "uniform");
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
        "source.transitions",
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
