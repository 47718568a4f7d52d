package dev.pullwise.experiment.store;

import dev.pullwise.experiment.results.Summary;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A run's folder. Each grid point is saved in files of its own, which is what lets a sweep be
 * resumed or shared out; the files at the top are put together from those.
 */
public final class RunFolder {
  public static final String REPORT = "report.html";
  public static final String METRICS = "metrics.prom";
  public static final String PROCESSES = "processes.json";
  public static final String LOGS = "logs";
  static final String SUMMARY = "summary.json";
  static final String POINTS = "points";

  private static final String RESULTS = "results.json";

  /** The part of a summary that no point's file holds. */
  private record OnRecord(List<Summary.Agent> processes) {}

  private final Path path;
  private final Manifest manifest;

  /** The point last saved or read, which a small run asks for again and again. */
  private Map.@Nullable Entry<Integer, SavedPoint> last;

  RunFolder(Path path, Manifest manifest) {
    this.path = path;
    this.manifest = manifest;
  }

  public static RunFolder open(Path path) {
    if (!Files.exists(path.resolve(Manifest.FILE))) {
      throw new InputException(
          path.toString(),
          "is no run's folder, since it has no "
              + Manifest.FILE
              + ". Name the folder that run, compare, sweep or reproduce wrote.");
    }
    return new RunFolder(path, Json.read(path.resolve(Manifest.FILE), Manifest.class));
  }

  public Path path() {
    return path;
  }

  /** Empty for a point that has not been saved. */
  public Optional<SavedPoint> point(int index) {
    if ((last == null || last.getKey() != index) && isSaved(index)) {
      last = Map.entry(index, Json.read(pointFile(index, RESULTS), SavedPoint.class));
    }
    return last != null && last.getKey() == index ? Optional.of(last.getValue()) : Optional.empty();
  }

  public boolean isDone(int index) {
    return point(index).filter(saved -> !saved.partial()).isPresent();
  }

  public List<Integer> indices() {
    return IntStream.range(0, manifest.points().size()).boxed().toList();
  }

  /** The results of these points, and the names of those that have none. */
  public Summary summarize(List<Integer> indices, List<Summary.Agent> processes) {
    var results = new SavedResults(index -> point(index).orElseThrow().results());
    List<Map<String, Object>> missing = new ArrayList<>();
    boolean partial = false;
    for (int index : indices) {
      Optional<SavedPoint> saved = point(index);
      saved.ifPresentOrElse(
          point -> results.append(index, point.results()),
          () -> missing.add(manifest.points().get(index)));
      partial |= saved.map(SavedPoint::partial).orElse(true);
    }
    return new Summary(
        Json.FORMAT, manifest.version(), manifest.command(), partial, missing, processes, results);
  }

  /**
   * Puts the saved points together into the files at the top. With no processes, it keeps those on
   * record.
   */
  public Summary merge(List<Summary.Agent> processes) {
    boolean onRecord = processes.isEmpty() && Files.exists(path.resolve(SUMMARY));
    Summary summary =
        summarize(
            indices(),
            onRecord ? Json.read(path.resolve(SUMMARY), OnRecord.class).processes() : processes);
    Stream.of(Tables.REPLICATIONS, Tables.SENSORS, Tables.TRACE).forEach(this::concatenate);
    WholeFile.write(path.resolve(SUMMARY), Json.streamed(summary));
    return summary;
  }

  /**
   * The tables that the saved points should have, but that are gone. Only running again brings them
   * back.
   */
  public List<Path> lostTables() {
    boolean traced = manifest.runOptions() != null && manifest.runOptions().trace();
    return indices().stream()
        .filter(this::isSaved)
        .flatMap(
            index ->
                Stream.of(Tables.REPLICATIONS, Tables.TRACE)
                    .limit(traced ? 2 : 1)
                    .filter(
                        name ->
                            !Files.exists(pointFile(index, name))
                                && !(isLone() && Files.exists(path.resolve(name))))
                    .map(name -> pointFile(index, name)))
        .toList();
  }

  Manifest manifest() {
    return manifest;
  }

  boolean isSaved(int index) {
    return Files.exists(pointFile(index, RESULTS));
  }

  /** The last of a point's files, so that its presence vouches for the others. */
  void save(int index, SavedPoint point) {
    WholeFile.write(pointFile(index, RESULTS), Json.compact(point));
    last = Map.entry(index, point);
  }

  /** A trace can be large, so that of a lone point goes straight to the top. */
  Path pointFile(int index, String name) {
    return isLone() && name.equals(Tables.TRACE)
        ? path.resolve(name)
        : path.resolve(POINTS).resolve(index + "-" + name);
  }

  private boolean isLone() {
    return manifest.points().size() == 1;
  }

  private void concatenate(String name) {
    List<Integer> parts =
        indices().stream()
            .filter(index -> isSaved(index) && Files.exists(pointFile(index, name)))
            .toList();
    if (!parts.isEmpty() && !pointFile(0, name).equals(path.resolve(name))) {
      WholeFile.write(
          path.resolve(name),
          out -> {
            for (int part : parts) {
              try (BufferedReader rows = Files.newBufferedReader(pointFile(part, name))) {
                String header = rows.readLine();
                out.write(part == parts.get(0) ? header + "\n" : "");
                rows.transferTo(out);
              }
            }
          });
    }
  }
}
