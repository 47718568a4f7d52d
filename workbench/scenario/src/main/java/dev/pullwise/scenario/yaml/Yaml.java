package dev.pullwise.scenario.yaml;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import org.snakeyaml.engine.v2.api.LoadSettings;
import org.snakeyaml.engine.v2.api.lowlevel.Parse;
import org.snakeyaml.engine.v2.events.AliasEvent;
import org.snakeyaml.engine.v2.events.Event;
import org.snakeyaml.engine.v2.events.NodeEvent;
import org.snakeyaml.engine.v2.events.ScalarEvent;
import org.snakeyaml.engine.v2.exceptions.Mark;
import org.snakeyaml.engine.v2.exceptions.MarkedYamlEngineException;
import org.snakeyaml.engine.v2.exceptions.ReaderException;
import org.snakeyaml.engine.v2.exceptions.YamlEngineException;

/** Builds {@link Value}s from the parser's events, so that limits hold before anything grows. */
public final class Yaml {
  public static final int MOST_CHARS = 32 << 20;

  private static final int MOST_DEPTH = 16;
  private static final int MOST_VALUES = 2_000_000;

  /** An anchored value, and how many values it holds once its own aliases are followed. */
  private record Anchored(Value value, int size) {}

  private final Iterator<Event> events;
  private final IntFunction<String> places;
  private final Map<String, Anchored> anchors = new HashMap<>();
  private int values;

  private Yaml(String text, IntFunction<String> places) {
    events =
        new Parse(LoadSettings.builder().setCodePointLimit(2 * MOST_CHARS).build())
            .parseString(text)
            .iterator();
    this.places = places;
  }

  /**
   * Reads one document.
   *
   * @param places names the place of a line, counted from 1
   */
  public static Value parse(String typed, IntFunction<String> places) {
    // Word processors put in no-break spaces, DOS ends files with Ctrl-Z, and JSON may be indented
    // with tabs.
    String text = typed.replace('\u00a0', ' ').replace("\u001a", "").replace("\ufeff", "");
    text =
        text.stripLeading().startsWith("{")
            ? text.replace('\t', ' ')
            : text.replaceAll("(?m)(?<=\\S)[ \t]*\t", " ").replaceAll("(?m)^[ \t]+$", "");
    try {
      return new Yaml(text, places).document();
    } catch (MarkedYamlEngineException e) {
      int line = e.getProblemMark().map(Mark::getLine).orElse(0) + 1;
      throw new InputException(
          places.apply(line),
          "this is not valid YAML: "
              + Text.printable(String.valueOf(e.getProblem()))
              + ". Check the indents (spaces, not tabs), colons, brackets and quotes here and just"
              + " above.");
    } catch (ReaderException e) {
      int line =
          1 + (int) text.codePoints().limit(e.getPosition()).filter(point -> point == '\n').count();
      throw new InputException(
          places.apply(line),
          "this holds a control character, so it is no YAML text. Remove it, or save the file as"
              + " UTF-8.");
    } catch (YamlEngineException | IllegalArgumentException | IndexOutOfBoundsException e) {
      throw new InputException(
          places.apply(1), "this is not valid YAML. Check its directives and escapes.");
    }
  }

  private Value document() {
    Value root = new Value.Scalar(places.apply(1), null);
    while (events.hasNext()) {
      if (events.next().getEventId() == Event.ID.DocumentStart) {
        Value next = read(events.next(), 0);
        if (!isEmpty(root) && !isEmpty(next)) {
          throw new InputException(
              next.place(), "a second document starts here. Keep one scenario to a file.");
        }
        root = isEmpty(next) ? root : next;
      }
    }
    return root;
  }

  public static boolean isEmpty(Value value) {
    return value instanceof Value.Scalar scalar && scalar.text() == null;
  }

  private Value read(Event event, int depth) {
    String place = places.apply(event.getStartMark().map(Mark::getLine).orElse(0) + 1);
    if (depth > MOST_DEPTH) {
      throw new InputException(
          place, "this is nested deeper than the limit of " + MOST_DEPTH + ". Check the brackets.");
    }
    if (event instanceof AliasEvent alias) {
      Anchored anchored = anchors.get(alias.getAlias().getValue());
      if (anchored == null) {
        throw new InputException(
            place,
            "the alias "
                + Text.quote("*" + alias.getAlias())
                + " names no anchor above it. Add the anchor, or quote the text.");
      }
      count(anchored.size(), place);
      return anchored.value();
    }
    int before = values;
    count(1, place);
    Value value;
    if (event instanceof ScalarEvent scalar) {
      boolean empty = scalar.isPlain() && List.of("", "~", "null").contains(scalar.getValue());
      value =
          new Value.Scalar(
              place,
              empty ? null : scalar.getValue().strip(),
              scalar.isPlain() ? null : scalar.getValue());
    } else {
      value =
          event.getEventId() == Event.ID.SequenceStart
              ? sequence(place, depth)
              : mapping(place, depth);
    }
    ((NodeEvent) event)
        .getAnchor()
        .ifPresent(anchor -> anchors.put(anchor.getValue(), new Anchored(value, values - before)));
    return value;
  }

  private Value sequence(String place, int depth) {
    List<Value> items = new ArrayList<>();
    for (Event next = events.next();
        next.getEventId() != Event.ID.SequenceEnd;
        next = events.next()) {
      items.add(read(next, depth + 1));
    }
    return new Value.Sequence(place, items);
  }

  private Value mapping(String place, int depth) {
    Map<String, Value> entries = new LinkedHashMap<>();
    for (Event next = events.next();
        next.getEventId() != Event.ID.MappingEnd;
        next = events.next()) {
      Value key = read(next, depth + 1);
      if (!(key instanceof Value.Scalar scalar) || scalar.text() == null) {
        throw new InputException(
            key.place(), "a key is missing or is no plain word here. Write key: value.");
      }
      Value earlier = entries.put(scalar.text(), at(key.place(), read(events.next(), depth + 1)));
      if (earlier != null) {
        throw new InputException(
            key.place(),
            "the key "
                + Text.quote(scalar.text())
                + " is repeated; it is also at "
                + earlier.place()
                + ". Keep one.");
      }
    }
    return new Value.Mapping(place, entries);
  }

  /** Errors point at the key's line, even where its value starts on the next. */
  private static Value at(String place, Value value) {
    if (value instanceof Value.Sequence sequence) {
      return new Value.Sequence(place, sequence.items());
    }
    return value instanceof Value.Mapping mapping
        ? new Value.Mapping(place, mapping.entries())
        : new Value.Scalar(place, ((Value.Scalar) value).text());
  }

  private void count(int more, String place) {
    values += more;
    if (values > MOST_VALUES) {
      throw new InputException(
          place,
          "the file is over the limit of "
              + Text.count(MOST_VALUES, "value")
              + ", counting what each alias stands for. Use fewer.");
    }
  }
}
