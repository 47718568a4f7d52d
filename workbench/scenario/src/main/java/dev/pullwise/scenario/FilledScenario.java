package dev.pullwise.scenario;

import static java.util.stream.Collectors.joining;

import dev.pullwise.files.WholeFile;
import dev.pullwise.scenario.keys.FleetKeys;
import dev.pullwise.scenario.named.Attachment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * A scenario with every default filled in and with the files that it names, as a folder stores it.
 */
public final class FilledScenario {
  /** The name under which a scenario is stored. */
  public static final String FILE = "scenario.yaml";

  /** The stem of the files that hold fitted readings. */
  static final String HISTORY = "history";

  /** The keys of the top level and then of each sensor, in the order in which they were read. */
  private final List<Map<String, Object>> sections = new ArrayList<>();

  private final Map<Attachment, String> attachments = new LinkedHashMap<>();
  private int histories;

  FilledScenario() {}

  /**
   * Equal for scenarios that give the same numbers, wherever their files lie. Stored sweeps hold a
   * digest of it, so its spelling is fixed, and a key that a scenario doesn't set must add nothing.
   */
  public String identity() {
    return spelt(sections.get(0))
        + spelt(files().values().stream().map(Attachment::checksum).toList())
        + sections.stream().skip(1).map(FilledScenario::spelt).collect(joining());
  }

  /**
   * Writes {@code scenario.yaml} and the files that it names, with comments above some keys. The
   * scenario comes last, so if it is there, the others are too.
   */
  public void writeTo(Path folder, Map<String, String> comments) {
    files()
        .forEach((name, attachment) -> WholeFile.write(folder.resolve(name), attachment.content()));
    WholeFile.write(
        folder.resolve(FILE),
        new ScenarioWriter(comments).text(sections.get(0), sections.subList(1, sections.size())));
  }

  /**
   * The text of the scenario with some more keys, at the top level and for each sensor by its name.
   */
  public String textWith(
      Map<String, Object> top,
      Function<String, Map<String, Object>> ofSensor,
      Map<String, String> comments) {
    List<Map<String, Object>> all =
        sections.stream().<Map<String, Object>>map(LinkedHashMap::new).toList();
    all.get(0).putAll(top);
    all.subList(all.size() > 1 ? 1 : 0, all.size())
        .forEach(
            sensor ->
                sensor.putAll(ofSensor.apply("" + sensor.getOrDefault(FleetKeys.NAME.name(), ""))));
    return new ScenarioWriter(comments).text(all.get(0), all.subList(1, all.size()));
  }

  /** The names of the files that {@link #writeTo} writes. */
  public List<String> fileNames() {
    return Stream.concat(Stream.of(FILE), attachments.values().stream()).toList();
  }

  /** Starts the keys of the top level, or after that those of the next sensor. */
  Map<String, Object> nextSection() {
    sections.add(new LinkedHashMap<>());
    return sections.get(sections.size() - 1);
  }

  /** Returns the name under which the file is stored. */
  String attach(String stem, Attachment attachment) {
    String name = attachments.get(attachment);
    if (name == null) {
      // Histories are numbered apart, so that they change no other file's name.
      int number = stem.equals(HISTORY) ? ++histories : attachments.size() - histories + 1;
      name = stem + (attachments.containsValue(stem + ".csv") ? "-" + number : "") + ".csv";
      attachments.put(attachment, name);
    }
    return name;
  }

  private Map<String, Attachment> files() {
    Map<String, Attachment> byName = new TreeMap<>();
    attachments.forEach((attachment, name) -> byName.put(name, attachment));
    return byName;
  }

  private static String spelt(Object value) {
    if (value instanceof Map<?, ?> map) {
      return map.entrySet().stream()
          .map(entry -> entry.getKey() + "=" + spelt(entry.getValue()))
          .collect(joining(", ", "{", "}"));
    }
    return value instanceof List<?> list
        ? list.stream().map(FilledScenario::spelt).collect(joining(", ", "[", "]"))
        : value.toString();
  }
}
