package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.model.ModelException;
import dev.pullwise.scenario.named.Attachment;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.snakeyaml.engine.v2.api.Dump;
import org.snakeyaml.engine.v2.api.DumpSettings;
import org.snakeyaml.engine.v2.common.FlowStyle;

/**
 * The text behind a scenario: where each key was set, and every value with the defaults filled in.
 */
public final class Origin {

  private final String name;
  private final Value root;
  private final Map<String, Object> filled = new LinkedHashMap<>();
  private final Map<String, Attachment> attachments = new TreeMap<>();
  private final List<String> notes = new ArrayList<>();

  Origin(String name, Value root) {
    this.name = name;
    this.root = root;
  }

  /** What the user should know of how the scenario was read. */
  public List<String> notes() {
    return List.copyOf(notes);
  }

  public boolean isSet(String key) {
    return find(key).isPresent();
  }

  /** Adds the file and line to what the model refused. */
  public InputException blame(ModelException refusal) {
    return new InputException(
        find(refusal.key()).map(setting -> setting.value().place()).orElse(name),
        Text.printable(String.valueOf(refusal.getMessage())));
  }

  /** Equal for scenarios that give the same numbers, wherever their files lie. */
  public String identity() {
    return filled.toString() + attachments.values().stream().map(Attachment::checksum).toList();
  }

  /** Writes {@code scenario.yaml} and the files that it names, with comments above some keys. */
  public void writeTo(Path folder, Map<String, String> comments) {
    attachments.forEach(
        (file, attachment) -> WholeFile.write(folder.resolve(file), attachment.content()));
    var yaml = new StringBuilder();
    var dump =
        new Dump(
            DumpSettings.builder()
                .setDefaultFlowStyle(FlowStyle.FLOW)
                .setSplitLines(false)
                .setWidth(Integer.MAX_VALUE)
                .build());
    String section = "";
    for (Map.Entry<String, Object> entry : filled.entrySet()) {
      int dot = entry.getKey().indexOf('.');
      if (dot > 0 && !entry.getKey().startsWith(section + ".")) {
        section = entry.getKey().substring(0, dot);
        yaml.append(section).append(":\n");
      }
      String indent = dot > 0 ? "  " : "";
      comments
          .getOrDefault(entry.getKey(), "")
          .lines()
          .forEach(line -> yaml.append(indent).append("# ").append(line).append('\n'));
      yaml.append(indent).append(entry.getKey().substring(dot + 1)).append(':');
      if (entry.getValue() instanceof List<?> rows && rows.get(0) instanceof List) {
        rows.forEach(row -> yaml.append("\n    - ").append(row));
        yaml.append('\n');
      } else {
        yaml.append(' ').append(dump.dumpToString(entry.getValue()));
      }
    }
    WholeFile.write(folder.resolve("scenario.yaml"), yaml.toString());
  }

  Optional<Setting> find(String key) {
    Value value = root;
    for (String part : key.split("\\.", -1)) {
      value = value instanceof Value.Mapping mapping ? mapping.entries().get(part) : null;
      if (value == null) {
        return Optional.empty();
      }
    }
    return Optional.of(new Setting(key, value));
  }

  /** The user's setting, or else the default, as if typed. */
  Setting get(String key, String fallback) {
    return find(key).orElseGet(() -> new Setting(key, new Value.Scalar(name, fallback)));
  }

  /** Records the value that a key ends up with. Keys of a section must come together. */
  <T> T fill(String key, T value) {
    filled.put(key, value instanceof Enum<?> constant ? Text.word(constant) : value);
    return value;
  }

  String attach(String file, Attachment attachment) {
    attachments.put(file, attachment);
    return file;
  }

  void note(String note) {
    notes.add(note);
  }
}
