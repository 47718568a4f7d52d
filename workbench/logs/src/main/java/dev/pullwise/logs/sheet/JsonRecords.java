package dev.pullwise.logs.sheet;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.io.JsonEOFException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.pullwise.files.InputException;
import dev.pullwise.logs.cell.Cells;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.function.BiConsumer;

/** JSON Lines, or an array of objects. Nested names are joined by dots. */
final class JsonRecords implements Records {
  static final JsonFactory LENIENT =
      JsonFactory.builder()
          .enable(
              JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS,
              JsonReadFeature.ALLOW_TRAILING_COMMA,
              JsonReadFeature.ALLOW_YAML_COMMENTS,
              JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .build();

  private static final int MOST_ITEMS = 16;

  private final Path path;
  private final JsonParser in;
  private boolean cut;

  JsonRecords(Path path, Reader text) throws IOException {
    this.path = path;
    in = LENIENT.createParser(text);
  }

  static boolean recognizes(String start) {
    return start
        .lines()
        .map(String::strip)
        .filter(line -> !line.isEmpty() && !line.startsWith("#") && !line.startsWith("//"))
        .limit(3)
        .collect(joining())
        .matches("(?s)(\\[\\s*+){0,2}\\{.*");
  }

  /** Gives each value of the object that has just opened, as far as it goes. */
  static void flatten(JsonParser in, String prefix, BiConsumer<String, String> cells)
      throws IOException {
    for (String name = in.nextFieldName(); name != null; name = in.nextFieldName()) {
      give(in, in.nextToken(), prefix + name, cells);
    }
  }

  /**
   * Of a list it gives only the numbers in the first few items, named as in {@code
   * gateways[0].rssi}.
   */
  static void give(JsonParser in, JsonToken token, String name, BiConsumer<String, String> cells)
      throws IOException {
    if (token == JsonToken.START_OBJECT) {
      flatten(in, name + ".", cells);
    } else if (token == JsonToken.START_ARRAY) {
      int index = 0;
      for (JsonToken item = in.nextToken();
          item != null && item != JsonToken.END_ARRAY;
          item = in.nextToken()) {
        if (index < MOST_ITEMS) {
          give(in, item, name + "[" + index++ + "]", cells);
        } else {
          in.skipChildren();
        }
      }
    } else if (token.isNumeric() || name.indexOf(']') < 0 || !name.matches(".*\\[\\d+].*")) {
      cells.accept(
          name,
          token == JsonToken.VALUE_NUMBER_FLOAT
              ? Cells.withSurePoint(in.getText())
              : in.getText().strip());
    }
  }

  @Override
  public long next(BiConsumer<String, String> cells) throws IOException {
    try {
      JsonToken token;
      do {
        token = cut ? null : in.nextToken();
      } while (token != null && token != JsonToken.START_OBJECT);
      if (token == null) {
        return -1;
      }
      long line = in.currentTokenLocation().getLineNr();
      flatten(in, "", cells);
      return line;
    } catch (JsonProcessingException e) {
      refuseUnlessCutOff(path, in, e);
      cut = true;
      return -1;
    }
  }

  static void refuseUnlessCutOff(Path path, JsonParser in, JsonProcessingException fault) {
    if (!(fault instanceof JsonEOFException
        || fault.getOriginalMessage().contains("end-of-input"))) {
      throw new InputException(
          path + ":" + in.currentLocation().getLineNr(),
          "this is not valid JSON. Mend or remove the line.");
    }
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public String description() {
    return "JSON" + (cut ? "; the last line is cut off, and was left out" : "");
  }

  @Override
  public boolean isSparse() {
    return false;
  }
}
