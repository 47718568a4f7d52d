package dev.pullwise.logs.sheet;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toSet;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonStreamContext;
import com.fasterxml.jackson.core.JsonToken;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import java.io.IOException;
import java.io.Reader;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import org.apache.commons.lang3.StringUtils;
import org.jspecify.annotations.Nullable;

/**
 * One JSON object with the log somewhere inside it, as a service answers: a list of rows, each an
 * object or a list, or else a list for each column. Its shape is told from the start of the file.
 */
final class JsonDocument implements Records {
  /**
   * The column that says which list a row is from, so that several sensors' lists are told apart.
   */
  private static final String SERIES = "series";

  private static final int LEAST_ROWS = 3;

  /** A list is of something else, such as links or units, if another is so many times as long. */
  private static final int LONGER = 10;

  private final Path path;
  private final JsonParser in;
  private final Set<String> passedOver;
  private final boolean byColumn;
  private final String longest;
  private final Map<String, List<String>> columns = new LinkedHashMap<>();
  private int row;
  private boolean cut;

  /** A list in the document, with as many items as the start of the file shows. */
  private static final class Found {
    int items;
    boolean ofRows;
  }

  private JsonDocument(Path path, Reader text, Map<String, Found> lists, String longest)
      throws IOException {
    this.path = path;
    this.longest = longest;
    in = JsonRecords.LENIENT.createParser(text);
    Found most = requireNonNull(lists.get(longest));
    byColumn = !most.ofRows;
    passedOver =
        lists.entrySet().stream()
            .filter(
                list ->
                    list.getValue().items < Math.max(LEAST_ROWS, most.items / LONGER)
                        || longest.startsWith(list.getKey() + "/"))
            .map(Map.Entry::getKey)
            .collect(toSet());
  }

  /** Empty if the file is a row of objects, or has no list to read. */
  static Optional<Records> open(Path path, String start, Reader text) throws IOException {
    Map<String, Found> lists = listsIn(start);
    Optional<String> longest =
        lists.entrySet().stream()
            .filter(list -> list.getValue().items >= LEAST_ROWS)
            .max(Comparator.comparingInt(list -> list.getValue().items))
            .map(Map.Entry::getKey);
    return longest.isEmpty()
        ? Optional.empty()
        : Optional.of(new JsonDocument(path, text, lists, longest.get()));
  }

  /** By their JSON pointers. None if a second object follows the first. */
  private static Map<String, Found> listsIn(String start) throws IOException {
    Map<String, Found> lists = new LinkedHashMap<>();
    try (JsonParser head = JsonRecords.LENIENT.createParser(start)) {
      int depth = 0;
      boolean ended = false;
      for (JsonToken token = head.nextToken(); token != null; token = head.nextToken()) {
        if (depth == 0 && token != JsonToken.START_OBJECT) {
          continue;
        }
        if (ended) {
          return Map.of();
        }
        JsonStreamContext list = listAround(head);
        if (depth > 0 && list != null) {
          Found found = lists.computeIfAbsent(pointerOf(list), unused -> new Found());
          found.items++;
          found.ofRows |= token.isStructStart();
        }
        depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
        ended = depth == 0;
      }
    } catch (JsonProcessingException endOfTheStart) {
      // The start of a long file ends anywhere. A true fault is reported when its line is read.
      return lists;
    }
    return lists;
  }

  /** The list of which the parser has just begun an item, if any. */
  private static @Nullable JsonStreamContext listAround(JsonParser parser) {
    JsonToken token = parser.currentToken();
    JsonStreamContext around =
        token.isStructStart() ? parser.getParsingContext().getParent() : parser.getParsingContext();
    return !token.isStructEnd() && around.inArray() ? around : null;
  }

  private static String pointerOf(JsonStreamContext list) {
    return list.getParent().pathAsPointer().toString();
  }

  private static String nameOf(String pointer) {
    return StringUtils.removeStart(pointer, '/').replace('/', '.');
  }

  @Override
  public long next(BiConsumer<String, String> cells) throws IOException {
    try {
      return byColumn ? nextAcross(cells) : nextRow(cells);
    } catch (JsonProcessingException e) {
      JsonRecords.refuseUnlessCutOff(path, in, e);
      cut = true;
      return -1;
    }
  }

  private long nextRow(BiConsumer<String, String> cells) throws IOException {
    for (String list = nextItem(); list != null; list = nextItem()) {
      if (in.currentToken().isStructStart()) {
        long line = in.currentTokenLocation().getLineNr();
        cells.accept(SERIES, nameOf(list));
        if (in.currentToken() == JsonToken.START_OBJECT) {
          JsonRecords.flatten(in, "", cells);
        } else {
          for (int place = 1; in.nextToken() != JsonToken.END_ARRAY; place++) {
            JsonRecords.give(in, in.currentToken(), "item " + place, cells);
          }
        }
        return line;
      }
    }
    return -1;
  }

  /**
   * No row is whole before the last list has been read, so all are kept. A row has no line of its
   * own.
   */
  private long nextAcross(BiConsumer<String, String> cells) throws IOException {
    int kept = 0;
    for (String list = nextItem(); list != null; list = nextItem()) {
      if (++kept > Limits.RECORDING_SLOTS) {
        throw new InputException(
            path.toString(),
            "is over the limit of " + Text.count(Limits.RECORDING_SLOTS, "value") + ". Split it.");
      }
      if (in.currentToken().isScalarValue()) {
        List<String> column = columns.computeIfAbsent(nameOf(list), unused -> new ArrayList<>());
        JsonRecords.give(in, in.currentToken(), "", (unused, cell) -> column.add(cell));
      }
    }
    int rows = columns.values().stream().mapToInt(List::size).max().orElse(0);
    if (row == rows) {
      return -1;
    }
    // A list of another length, such as one by the day beside those by the hour, doesn't line up.
    columns.values().removeIf(column -> column.size() < rows);
    columns.forEach((name, column) -> cells.accept(name, column.get(row)));
    row++;
    return 1;
  }

  /** Moves to the next item of a list that is read, and returns the list's pointer. */
  private @Nullable String nextItem() throws IOException {
    while (!cut && in.nextToken() != null) {
      JsonStreamContext list = listAround(in);
      if (list != null && !list.getParent().inRoot() && !passedOver.contains(pointerOf(list))) {
        return pointerOf(list);
      }
    }
    return null;
  }

  @Override
  public Path path() {
    return path;
  }

  @Override
  public String description() {
    return "JSON, "
        + (byColumn ? "a list for each column" : "the list " + Text.quote(nameOf(longest)))
        + (cut ? "; the end is cut off, and was left out" : "");
  }

  @Override
  public boolean isSparse() {
    return false;
  }
}
