package dev.pullwise.scenario.named;

import dev.pullwise.files.Text;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.wait.WaitTable;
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
  private final Map<String, Recorded> unwritten;
  private final Map<Path, List<Setting>> matrices = new HashMap<>();
  private final Map<String, Loaded<Recorded>> recordings = new HashMap<>();
  private final Map<Attachment, Loss> losses = new HashMap<>();
  private final Map<List<Object>, Loaded<List<TableFile.Exported>>> tables = new HashMap<>();

  public NamedFiles(Path folder, Map<String, Recorded> unwritten) {
    this.unwritten = unwritten;
    this.folder = folder;
  }

  /** The rows of a transition matrix, as if they were typed into the scenario. */
  public List<Setting> matrix(Setting name) {
    return matrices.computeIfAbsent(resolve(name), MatrixFile::read);
  }

  /** With {@code whole}, any readings and hours come with the levels. */
  public Loaded<Recorded> replay(Setting name, int levels, boolean whole) {
    return recording(name, "level", levels, whole);
  }

  /** Sensors that name one file get one object, and so share all that is worked out from it. */
  public Loaded<Loss> losses(Setting name) {
    Loaded<Recorded> loaded = recording(name, "lost", 2, false);
    return new Loaded<>(
        losses.computeIfAbsent(
            loaded.attachment(), unused -> new Loss.Replayed(loaded.content().replay().levels())),
        loaded.attachment());
  }

  private Loaded<Recorded> recording(Setting name, String column, int bound, boolean whole) {
    Recorded given = unwritten.get(name.text());
    Path path = given != null ? Path.of(name.text()) : resolve(name);
    return recordings.computeIfAbsent(
        column + bound + whole + ":" + path,
        unused -> {
          Recorded recorded =
              given != null ? given : RecordingFile.read(path, column, bound, whole);
          return new Loaded<>(
              recorded,
              new Attachment(recorded.checksum(), RecordingFile.content(column, recorded)));
        });
  }

  /**
   * A table for each sensor and each state of these variables. The name is empty in the export of a
   * lone sensor.
   */
  public Loaded<List<TableFile.Exported>> tables(Setting name, List<String> variables) {
    Path path = resolve(name);
    return tables.computeIfAbsent(
        List.of(path, variables),
        unused -> {
          List<TableFile.Exported> read = TableFile.read(path, variables);
          String csv = TableFile.csv(read);
          WaitTable lone =
              read.stream()
                  .filter(each -> each.sensor().isEmpty() && each.state().isEmpty())
                  .map(TableFile.Exported::table)
                  .findFirst()
                  .orElse(null);
          return new Loaded<>(
              read,
              new Attachment(
                  lone != null && lone.retry() == null && !lone.isTimer()
                      ? Arrays.hashCode(lone.first().cells())
                      : csv.hashCode(),
                  out -> out.write(csv)));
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
