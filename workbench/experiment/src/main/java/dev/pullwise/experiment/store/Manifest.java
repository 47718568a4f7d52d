package dev.pullwise.experiment.store;

import static java.util.stream.Collectors.joining;

import com.fasterxml.jackson.annotation.JsonProperty;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.files.Json;
import dev.pullwise.node.wire.Protocol;
import java.util.AbstractList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What a run's folder is for.
 *
 * @param runOptions absent from the folders of the first release
 */
public record Manifest(
    int format,
    String version,
    Experiment.Kind command,
    String fingerprint,
    List<Map<String, Object>> points,
    @JsonProperty("manner") @Nullable RunOptions runOptions) {
  static final String FILE = "experiment.json";

  /**
   * The options that make runs of one grid unlike.
   *
   * @param attached the roles that are served by agents of the user's
   */
  public record RunOptions(boolean trace, List<String> attached) {
    String options() {
      String typed =
          Stream.concat(trace ? Stream.of("trace") : Stream.empty(), attached.stream())
              .map(option -> "--" + option)
              .collect(joining(" and "));
      return typed.isEmpty() ? "neither --trace nor an attached agent" : typed;
    }
  }

  static Manifest of(Experiment experiment, RunOptions runOptions) {
    List<Map<String, Object>> points =
        new AbstractList<>() {
          @Override
          public Map<String, Object> get(int index) {
            return experiment.points().get(index).varied();
          }

          @Override
          public int size() {
            return experiment.points().size();
          }
        };
    return new Manifest(
        Json.FORMAT,
        Protocol.release(),
        experiment.kind(),
        experiment.survey().fingerprint(),
        points,
        runOptions);
  }
}
