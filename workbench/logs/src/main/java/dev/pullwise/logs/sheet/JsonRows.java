package dev.pullwise.logs.sheet;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.TextFile;
import dev.pullwise.logs.cell.Row;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Reads JSON Lines, or an array of objects, as a header and rows. Nested names are joined by dots.
 */
final class JsonRows implements Supplier<@Nullable Row> {
  private final Path path;
  private final MappingIterator<JsonNode> objects;
  private final Consumer<String> notes;
  private final List<String> names = new ArrayList<>();
  private final Map<String, Integer> columns = new HashMap<>();
  private final Queue<Row> ahead = new ArrayDeque<>();
  private boolean ended;

  JsonRows(Path path, Reader in, Consumer<String> notes) throws IOException {
    this.path = path;
    this.notes = notes;
    objects =
        Json.MAPPER
            .readerFor(JsonNode.class)
            .withFeatures(
                JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
                JsonReadFeature.ALLOW_TRAILING_COMMA,
                JsonReadFeature.ALLOW_YAML_COMMENTS,
                JsonReadFeature.ALLOW_JAVA_COMMENTS)
            .readValues(in);
    List<Row> first = new ArrayList<>();
    for (Row row; first.size() < Sheet.SAMPLE_ROWS && (row = read(true)) != null; ) {
      first.add(row);
    }
    ahead.add(new Row(0, names));
    ahead.addAll(first);
  }

  @Override
  public @Nullable Row get() {
    Row row;
    do {
      row = ahead.isEmpty() ? read(false) : ahead.poll();
    } while (row != null && row.width() == 0);
    return row;
  }

  private @Nullable Row read(boolean learnsNames) {
    try {
      if (ended || !objects.hasNextValue()) {
        return null;
      }
      long line = objects.getCurrentLocation().getLineNr();
      List<String> cells = new ArrayList<>();
      flatten("", objects.nextValue(), cells, learnsNames);
      return new Row(line, cells);
    } catch (JsonEOFException e) {
      notes.accept("the last line is cut short, and was left out");
      ended = true;
      return null;
    } catch (JsonProcessingException e) {
      throw new InputException(
          path + ":" + objects.getCurrentLocation().getLineNr(),
          "this is not valid JSON. Mend or remove the line.");
    } catch (IOException e) {
      throw TextFile.unreadable(path, e);
    }
  }

  private void flatten(String name, JsonNode node, List<String> cells, boolean learnsNames) {
    if (node.isObject()) {
      node.properties()
          .forEach(
              field ->
                  flatten(
                      name.isEmpty() ? field.getKey() : name + "." + field.getKey(),
                      field.getValue(),
                      cells,
                      learnsNames));
      return;
    }
    if (learnsNames
        && names.size() < Sheet.MOST_COLUMNS
        && columns.putIfAbsent(name, names.size()) == null) {
      names.add(name);
    }
    Integer column = columns.get(name);
    if (column != null) {
      while (cells.size() <= column) {
        cells.add("");
      }
      // A JSON number's point is always a decimal point, which the trailing zero puts beyond doubt.
      String text = node.asText().strip();
      cells.set(
          column,
          node.isFloatingPointNumber() && text.matches("-?\\d{1,3}\\.\\d{3}") ? text + "0" : text);
    }
  }
}
