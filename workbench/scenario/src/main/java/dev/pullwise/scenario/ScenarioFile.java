package dev.pullwise.scenario;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.TextFile;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.link.Recording;
import dev.pullwise.scenario.named.NamedFiles;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.scenario.yaml.Yaml;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** A scenario's file, from which any number of scenarios are read with different overrides. */
public final class ScenarioFile {
  private final String name;
  private final Value root;
  private final NamedFiles files;

  private ScenarioFile(String name, String text, NamedFiles files) {
    this.name = name;
    root = Yaml.parse(text, line -> name + ":" + line);
    Keys.checkAll("", root);
    this.files = files;
  }

  public static ScenarioFile open(Path path) {
    return new ScenarioFile(
        path.toString(),
        TextFile.readAll(path, Yaml.MOST_CHARS),
        new NamedFiles(requireNonNullElse(path.getParent(), Path.of("")), Map.of()));
  }

  /**
   * A scenario that sets nothing, and so is the paper's. Overrides may name these recordings as
   * files.
   */
  public static ScenarioFile defaults(Map<String, Recording> recordings) {
    return new ScenarioFile("the defaults", "{}", new NamedFiles(Path.of(""), recordings));
  }

  public Scenario read(List<Assignment> overrides) {
    Value value = root;
    for (Assignment override : overrides) {
      value = override.applyTo(value);
    }
    var origin = new Origin(name, value);
    if (Yaml.isEmpty(root)) {
      origin.note(name + " is empty, so every key has its default.");
    }
    try {
      return new ScenarioReader(origin, files).read();
    } catch (ModelException e) {
      throw origin.blame(e);
    }
  }
}
