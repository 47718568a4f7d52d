package dev.pullwise.scenario;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.TextFile;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.KnownKeys;
import dev.pullwise.scenario.named.NamedFiles;
import dev.pullwise.scenario.named.Recorded;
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
  private final boolean codePage;

  private ScenarioFile(String name, String text, boolean codePage, NamedFiles files) {
    this.name = name;
    root = Yaml.parse(text, line -> name + ":" + line);
    KnownKeys.OF_SCENARIO.checkAll("", root);
    this.files = files;
    this.codePage = codePage;
  }

  public static ScenarioFile open(Path path) {
    TextFile text = TextFile.open(path, null);
    return new ScenarioFile(
        path.toString(),
        text.readAll(Yaml.MOST_CHARS),
        text.isCodePage(),
        new NamedFiles(requireNonNullElse(path.getParent(), Path.of("")), Map.of()));
  }

  /**
   * A scenario that sets nothing, and so is the paper's. Overrides may name these recordings as
   * files.
   */
  public static ScenarioFile defaults(Map<String, Recorded> recordings) {
    return new ScenarioFile("the defaults", "{}", false, new NamedFiles(Path.of(""), recordings));
  }

  /** Where each key is set, before any is read. */
  public Origin origin(List<Assignment> overrides) {
    Value value = root;
    for (Assignment override : overrides) {
      value = override.applyTo(value);
    }
    return new Origin(name, value);
  }

  public Scenario read(List<Assignment> overrides) {
    Origin origin = origin(overrides);
    if (Yaml.isEmpty(root)) {
      origin.note(name + " is empty, so every key has its default.");
    }
    if (codePage) {
      origin.note(
          name
              + " is not UTF-8, so it is read as Windows-1252. If names look wrong, save it as"
              + " UTF-8.");
    }
    return origin.withLocation(new ScenarioReader(origin, files)::read);
  }
}
