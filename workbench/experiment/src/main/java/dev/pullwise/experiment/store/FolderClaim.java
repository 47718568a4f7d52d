package dev.pullwise.experiment.store;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.scenario.FilledScenario;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.jspecify.annotations.Nullable;

/** Takes a folder for an experiment, and never one that holds another's results. */
public final class FolderClaim {

  private static final List<String> OURS =
      List.of(
          FilledScenario.FILE,
          RunFolder.SUMMARY,
          Tables.REPLICATIONS,
          Tables.SENSORS,
          Tables.TRACE,
          RunFolder.REPORT,
          RunFolder.METRICS,
          RunFolder.PROCESSES,
          "levels.csv",
          "losses.csv",
          "policy.csv");

  private final RunFolder folder;
  private String startedBy = Protocol.release();

  /** What this claim wrote, if it was the first. */
  private final List<String> written = new ArrayList<>();

  /** With {@code joining}, the same experiment may already be under way there. */
  public FolderClaim(
      @Nullable Path out, Experiment experiment, Manifest.RunOptions runOptions, boolean joining) {
    Manifest manifest = Manifest.of(experiment, runOptions);
    Path path = Folders.create(out, experiment.kind().toString());
    folder = new RunFolder(path, manifest);
    FilledScenario scenario =
        experiment.points().size() == 1 && experiment.points().get(0).varied().isEmpty()
            ? experiment.planner(0).scenario().origin().filled()
            : experiment.points().get(0).base().origin().filled();
    // A try that was set aside has left its last scrape, which the new try's replaces.
    boolean retry = Files.exists(path.resolve(RunFolder.LOGS).resolve(Manifest.FILE));
    // In this order, since another shard writes the manifest before anything else.
    Optional<String> used =
        Stream.concat(OURS.stream(), scenario.fileNames().stream())
            .filter(name -> !(retry && name.equals(RunFolder.METRICS)))
            .filter(name -> Files.exists(path.resolve(name)))
            .findFirst();
    if (joining && Files.exists(path.resolve(Manifest.FILE))) {
      RunFolder stored = RunFolder.open(path);
      checkSame(stored, manifest, runOptions);
      startedBy = stored.manifest().version();
    } else if (used.isPresent() || (!path.resolve(RunFolder.POINTS).toFile().mkdir() && !joining)) {
      throw new InputException(
          path.toString(),
          "already holds "
              + used.orElse("another run")
              + ", which is never overwritten. Pick another --out"
              + (experiment.kind() == Experiment.Kind.SWEEP && !joining
                  ? ", or add --resume to go on with that sweep."
                  : "."));
    } else {
      WholeFile.write(path.resolve(Manifest.FILE), Json.streamed(manifest));
      written.addAll(
          joining
              ? List.of()
              : Stream.concat(
                      scenario.fileNames().stream(),
                      Stream.of(RunFolder.PROCESSES, Manifest.FILE, RunFolder.POINTS))
                  .toList());
    }
    Folders.create(path.resolve(RunFolder.POINTS), "");
    if (!Files.exists(path.resolve(FilledScenario.FILE))) {
      scenario.writeTo(path, Map.of());
    }
  }

  public RunFolder folder() {
    return folder;
  }

  /** The release that first wrote to the folder. */
  public String startedBy() {
    return startedBy;
  }

  /** Frees the folder for another try, if nothing has been saved in it. The agents' logs stay. */
  public void releaseIfUnused() {
    if (folder.indices().stream().noneMatch(folder::isSaved)) {
      written.forEach(name -> FileUtils.deleteQuietly(folder.path().resolve(name).toFile()));
    }
  }

  /**
   * Frees the folder likewise after a failure, but moves what may explain it to the agents' logs.
   * Returns the sentence that says so, after a space, or nothing if the folder stays as it is.
   */
  public String setAsideIfUnused() {
    if (written.isEmpty() || folder.indices().stream().anyMatch(folder::isSaved)) {
      return "";
    }
    Path logs = folder.path().resolve(RunFolder.LOGS);
    try {
      Files.createDirectories(logs);
      for (String name : written) {
        Path file = folder.path().resolve(name);
        if (Files.isRegularFile(file)) {
          Files.move(file, logs.resolve(name), StandardCopyOption.REPLACE_EXISTING);
        } else {
          // An earlier try's would be taken for this one's.
          FileUtils.deleteQuietly(logs.resolve(name).toFile());
        }
      }
    } catch (IOException e) {
      // The failure of the run matters more, and what was not moved is still where it was.
      return "";
    }
    releaseIfUnused();
    return " No result was saved, so "
        + folder.path()
        + " is free for another try, and this try's scenario and other files are now in "
        + logs
        + ".";
  }

  private static void checkSame(
      RunFolder stored, Manifest manifest, Manifest.RunOptions runOptions) {
    if (!stored.manifest().fingerprint().equals(manifest.fingerprint())) {
      throw new InputException(
          stored.path().toString(),
          "holds another sweep: its scenario, grid or policies differ. Repeat that sweep's command"
              + " exactly, or pick another --out.");
    }
    Manifest.RunOptions before =
        Objects.requireNonNullElseGet(
            stored.manifest().runOptions(),
            () ->
                new Manifest.RunOptions(
                    stored.indices().stream()
                        .filter(stored::isSaved)
                        .findFirst()
                        .map(index -> Files.exists(stored.pointFile(index, Tables.TRACE)))
                        .orElse(runOptions.trace()),
                    runOptions.attached()));
    if (!before.equals(runOptions)) {
      throw new InputException(
          stored.path().toString(),
          "holds a sweep that ran with "
              + before.options()
              + ", and this command has "
              + runOptions.options()
              + ". Their runs would not be alike. Repeat that sweep's options, or pick another"
              + " --out.");
    }
  }
}
