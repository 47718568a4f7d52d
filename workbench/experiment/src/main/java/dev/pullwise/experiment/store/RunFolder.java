package dev.pullwise.experiment.store;

import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.plan.GridPoint;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import dev.pullwise.node.Protocol;
import java.io.BufferedReader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A run's folder. Each grid point is saved in files of its own, which is what lets a sweep be
 * resumed or shared out; the files at the top are put together from those.
 */
public final class RunFolder {
  static final String REPLICATIONS = "replications.csv";
  static final String TRACE = "trace.csv";

  private static final String RESULTS = "results.json";
  private static final String MANIFEST = "experiment.json";
  private static final String SUMMARY = "summary.json";
  private static final List<String> OURS =
      List.of(
          "scenario.yaml",
          SUMMARY,
          REPLICATIONS,
          TRACE,
          "report.html",
          "metrics.prom",
          "processes.json",
          "levels.csv",
          "losses.csv",
          "policy.csv");

  /** What the folder is for. */
  private record Manifest(
      int format,
      String version,
      Experiment.Kind command,
      String fingerprint,
      List<Map<String, Object>> points) {}

  private final Path path;
  private final Manifest manifest;

  private RunFolder(Path path, Manifest manifest) {
    this.path = path;
    this.manifest = manifest;
  }

  public static RunFolder open(Path path) {
    if (!Files.exists(path.resolve(MANIFEST))) {
      throw new InputException(
          path.toString(),
          "is no run's folder, since it has no "
              + MANIFEST
              + ". Name the folder that run, compare, sweep or reproduce wrote.");
    }
    Manifest manifest = Json.read(path.resolve(MANIFEST), Manifest.class);
    return new RunFolder(path, manifest);
  }

  /**
   * Takes a folder for an experiment, and never one that holds another's results.
   *
   * @param joining whether the same experiment may already be under way there
   */
  public static RunFolder claim(@Nullable Path out, Experiment experiment, boolean joining) {
    var manifest =
        new Manifest(
            Json.FORMAT,
            Protocol.release(),
            experiment.kind(),
            experiment.fingerprint(),
            experiment.points().stream().map(GridPoint::varied).toList());
    Path path = Folders.create(out, experiment.kind().toString());
    // In this order, since another shard writes the manifest before anything else.
    Optional<String> used =
        OURS.stream().filter(name -> Files.exists(path.resolve(name))).findFirst();
    if (joining && Files.exists(path.resolve(MANIFEST))) {
      if (!open(path).manifest.fingerprint().equals(manifest.fingerprint())) {
        throw new InputException(
            path.toString(),
            "holds another sweep: its scenario, grid or policies differ. Repeat that sweep's"
                + " command exactly, or pick another --out.");
      }
      return new RunFolder(path, manifest);
    }
    if (used.isPresent() || (!path.resolve("points").toFile().mkdir() && !joining)) {
      throw new InputException(
          path.toString(),
          "already holds "
              + used.orElse("another run")
              + ", which is never overwritten. Pick another --out"
              + (experiment.kind() == Experiment.Kind.SWEEP && !joining
                  ? ", or add --resume to go on with that sweep."
                  : "."));
    }
    WholeFile.write(path.resolve(MANIFEST), Json.pretty(manifest));
    experiment.points().get(0).base().origin().writeTo(path, Map.of());
    return new RunFolder(path, manifest);
  }

  public Path path() {
    return path;
  }

  /** Empty for a point that has not been saved. */
  public Optional<SavedPoint> point(int index) {
    Path file = pointFile(index, RESULTS);
    return Files.exists(file) ? Optional.of(Json.read(file, SavedPoint.class)) : Optional.empty();
  }

  public boolean isDone(int index) {
    return point(index).filter(saved -> !saved.partial()).isPresent();
  }

  public List<Integer> indices() {
    return IntStream.range(0, manifest.points().size()).boxed().toList();
  }

  /** The results of these points, and the names of those that have none. */
  public Summary summarize(List<Integer> indices, List<Summary.Agent> processes) {
    List<RunResult> results = new ArrayList<>();
    List<Map<String, Object>> missing = new ArrayList<>();
    boolean partial = false;
    for (int index : indices) {
      Optional<SavedPoint> saved = point(index);
      saved.ifPresentOrElse(
          point -> results.addAll(point.results()),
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
            onRecord ? Json.read(path.resolve(SUMMARY), Summary.class).processes() : processes);
    concatenate(REPLICATIONS);
    concatenate(TRACE);
    WholeFile.write(path.resolve(SUMMARY), Json.pretty(summary));
    return summary;
  }

  /** The last of a point's files, so that its presence vouches for the others. */
  void save(int index, SavedPoint point) {
    WholeFile.write(pointFile(index, RESULTS), Json.compact(point));
  }

  /** Tables go straight to the top where there is one point, since a trace can be large. */
  Path pointFile(int index, String name) {
    return manifest.points().size() == 1 && !name.equals(RESULTS)
        ? path.resolve(name)
        : path.resolve("points").resolve(index + "-" + name);
  }

  private void concatenate(String name) {
    List<Path> parts =
        indices().stream()
            .filter(index -> Files.exists(pointFile(index, RESULTS)))
            .map(index -> pointFile(index, name))
            .filter(Files::exists)
            .toList();
    if (manifest.points().size() > 1 && !parts.isEmpty()) {
      WholeFile.write(
          path.resolve(name),
          out -> {
            for (Path part : parts) {
              try (BufferedReader rows = Files.newBufferedReader(part)) {
                String header = rows.readLine();
                out.write(part.equals(parts.get(0)) ? header + "\n" : "");
                rows.transferTo(out);
              }
            }
          });
    }
  }
}
