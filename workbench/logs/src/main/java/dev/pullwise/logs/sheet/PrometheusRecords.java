package dev.pullwise.logs.sheet;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.files.TextFile;
import dev.pullwise.logs.cell.Cells;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.regex.Pattern;
import org.apache.commons.io.input.BoundedReader;

/**
 * The answer to a Prometheus query, with a row for each sample. Its labels are columns, and a
 * sample stands both under {@code value} and under its metric's name.
 */
final class PrometheusRecords implements Records {
  private static final int MOST_CHARS = 64 << 20;
  private static final String NAME = "__name__";

  private static final Pattern ANSWER =
      Pattern.compile("\"resultType\"\\s*:\\s*\"(matrix|vector)\"");

  /** Client libraries return the answer's list of series alone. */
  private static final Pattern BARE_SERIES =
      Pattern.compile(
          "[\\s\\[]*\\{\\s*\"metric\"\\s*:\\s*\\{[^}]*}\\s*,\\s*\"values?\"\\s*:\\s*\\[");

  private final Path path;
  private final List<JsonNode> series = new ArrayList<>();
  private int current;
  private int sample;

  private PrometheusRecords(Path path) {
    this.path = path;
  }

  static boolean recognizes(String start) {
    return (start.stripLeading().startsWith("{") && ANSWER.matcher(start).find())
        || BARE_SERIES.matcher(start).lookingAt();
  }

  static PrometheusRecords read(Path path, TextFile file, Reader text) throws IOException {
    file.allowLines(MOST_CHARS);
    var records = new PrometheusRecords(path);
    try (MappingIterator<JsonNode> answers =
        Json.MAPPER.readerFor(JsonNode.class).readValues(new BoundedReader(text, MOST_CHARS))) {
      while (answers.hasNextValue()) {
        JsonNode answer = answers.nextValue();
        (answer.has("metric") ? List.of(answer) : answer.findPath("result"))
            .forEach(records.series::add);
      }
    } catch (JsonProcessingException e) {
      throw new InputException(
          path.toString(),
          "is a Prometheus answer that is cut off, damaged, or over the limit of "
              + Text.count(MOST_CHARS, "character")
              + ". Query a shorter range again.");
    }
    return records;
  }

  @Override
  public long next(BiConsumer<String, String> cells) {
    while (current < series.size()
        && sample
            >= Math.max(
                series.get(current).path("values").size(),
                series.get(current).has("value") ? 1 : 0)) {
      current++;
      sample = 0;
    }
    if (current == series.size()) {
      return -1;
    }
    JsonNode one = series.get(current);
    JsonNode pair = one.has("values") ? one.path("values").path(sample) : one.path("value");
    sample++;
    String value = Cells.withSurePoint(pair.path(1).asText().replaceFirst("^[-+]Inf$", "NaN"));
    one.path("metric")
        .properties()
        .forEach(label -> cells.accept(label.getKey(), label.getValue().asText()));
    cells.accept("time", pair.path(0).decimalValue().toPlainString());
    cells.accept("value", value);
    cells.accept(one.path("metric").path(NAME).asText("value"), value);
    return 1;
  }

  @Override
  public Collection<String> laterNames() {
    Set<String> names = new LinkedHashSet<>();
    for (JsonNode one : series) {
      one.path("metric").fieldNames().forEachRemaining(names::add);
      names.add(one.path("metric").path(NAME).asText("value"));
    }
    return names;
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public String description() {
    return "a Prometheus answer with " + Text.count(series.size()) + " series";
  }
}
