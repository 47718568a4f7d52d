package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.scenario.yaml.Yaml;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** A value for one key, from the command line. */
public final class Assignment {
  final String key;
  final Value value;

  Assignment(String key, Value value) {
    Keys.check(key, value.place());
    Keys.checkAll(key, value);
    this.key = key;
    this.value = value;
  }

  /** Reads the {@code KEY=VALUE} of {@code --set}. */
  public static Assignment parse(String typed) {
    String[] parts = typed.split("=", 2);
    if (parts.length < 2) {
      throw new InputException(
          "--set", Text.quote(typed) + " has no value. Write KEY=VALUE, as in channel.loss=0.3.");
    }
    return new Assignment(parts[0].strip(), Yaml.parse(parts[1], line -> "--set"));
  }

  public String key() {
    return key;
  }

  /** The value as numbers, text, lists and maps. */
  public Object plain() {
    return value.plain();
  }

  Value applyTo(Value root) {
    return applyTo(root, "", List.of(key.split("\\.", -1)));
  }

  private Value applyTo(Value node, String at, List<String> path) {
    if (path.isEmpty()) {
      return value;
    }
    String target = Keys.child(at, path.get(0));
    Map<String, Value> entries =
        new LinkedHashMap<>(node instanceof Value.Mapping mapping ? mapping.entries() : Map.of());
    entries.keySet().removeIf(name -> Keys.areRivals(target, Keys.child(at, name)));
    Value inner = entries.getOrDefault(path.get(0), new Value.Scalar(value.place(), null));
    entries.put(path.get(0), applyTo(inner, target, path.subList(1, path.size())));
    return new Value.Mapping(node instanceof Value.Mapping ? node.place() : value.place(), entries);
  }
}
