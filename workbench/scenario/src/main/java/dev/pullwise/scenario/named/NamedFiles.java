package dev.pullwise.scenario.named;

import dev.pullwise.files.Text;
import dev.pullwise.model.Table;
import dev.pullwise.model.link.Recording;
import dev.pullwise.scenario.yaml.Setting;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/** Reads the files that a scenario names. Each is read once, however many grid points use it. */
public final class NamedFiles {
  /** A file's content, and the same in the form that a run's folder stores. */
  public record Loaded<T>(T content, Attachment attachment) {}

  private final Path folder;
  private final Map<String, Recording> unwritten;
  private final Map<Path, List<Setting>> matrices = new HashMap<>();
  private final Map<String, Loaded<Recording>> recordings = new HashMap<>();
  private final Map<Path, Loaded<Table>> tables = new HashMap<>();

  public NamedFiles(Path folder, Map<String, Recording> unwritten) {
    this.unwritten = unwritten;
    this.folder = folder;
  }

  /** The rows of a transition matrix, as if they were typed into the scenario. */
  public List<Setting> matrix(Setting name) {
    return matrices.computeIfAbsent(resolve(name), MatrixFile::read);
  }

  public Loaded<Recording> recording(Setting name, String column, int bound) {
    Recording given = unwritten.get(name.text());
    Path path = given != null ? Path.of(name.text()) : resolve(name);
    return recordings.computeIfAbsent(
        column + bound + ":" + path,
        unused -> {
          Recording recording = given != null ? given : RecordingFile.read(path, column, bound);
          return new Loaded<>(
              recording,
              new Attachment(
                  Arrays.hashCode(recording.bytes()), RecordingFile.content(column, recording)));
        });
  }

  public Loaded<Table> table(Setting name) {
    return tables.computeIfAbsent(
        resolve(name),
        path -> {
          Table table = TableFile.read(path);
          return new Loaded<>(
              table,
              new Attachment(
                  Arrays.hashCode(table.cells()),
                  out -> out.write(TableFile.csv(table, List.of(), List.of()))));
        });
  }

  /**
   * Relative to the scenario's file. A path from the command line may also start at the working
   * folder.
   */
  private Path resolve(Setting name) {
    try {
      Path beside = folder.resolve(name.text());
      for (Path path :
          name.value().place().startsWith("--")
              ? List.of(beside, Path.of(name.text()))
              : List.of(beside, folder.resolve(name.text().replace('\\', '/')))) {
        if (Files.isRegularFile(path)) {
          return path;
        }
      }
      throw name.error(
          "there is no file at "
              + Text.printable(beside.toString())
              + ". Paths are relative to the scenario's file.");
    } catch (InvalidPathException e) {
      throw name.error("that is no path. Write the name of a file.");
    }
  }
}
