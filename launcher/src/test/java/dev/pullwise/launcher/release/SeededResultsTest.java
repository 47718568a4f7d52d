package dev.pullwise.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded runs keep the bits that release 3 gave. Columns and keys may be added. */
class SeededResultsTest {
  private static final Path CASES = Stored.THIRD.resolve("seeded.txt");

  /**
   * The estimate of a Markov chain has become the model's best guess, and that of a log follows
   * trends and asks for more evidence. All else in these stays.
   */
  private static final Set<String> NEW_ESTIMATE =
      Set.of(
          "estimate-delay",
          "estimate-no-prior",
          "estimate-shared-link",
          "compare-fitted",
          "estimate",
          "estimate-neighbours",
          "reserve-adaptive",
          "reserve-fleet");

  /**
   * The policies of each case that pace themselves anew: a moving step, push's ladder, and a table
   * for error that was fitted to a log. The readings that they meet stay, and so do all other
   * policies.
   */
  private static final Map<String, Set<String>> PACED_ANEW =
      Map.of(
          "on-change",
              Set.of(
                  "compare",
                  "compare-fitted",
                  "on-change",
                  "on-change-alarm",
                  "on-change-fitted",
                  "on-change-fleet",
                  "on-change-no-acks",
                  "on-change-shared-link",
                  "on-change-window"),
          "push",
              Set.of(
                  "push-bursts",
                  "push-delay",
                  "push-fleet-window",
                  "push-hard",
                  "push-random-delay",
                  "push-reserve",
                  "push-window"),
          "effect-aware", Set.of("compare-fitted", "reserve-table"));

  @TempDir Path folder;

  static List<String> names() throws IOException {
    return Stored.names(CASES);
  }

  @ParameterizedTest
  @MethodSource("names")
  void aRunKeepsItsBits(String name) throws IOException {
    Call.of(Stored.arguments(CASES, name), "--trace", "--in-process", "--out", folder).succeeded();

    Path stored = Stored.THIRD.resolve("seeded");
    JsonNode summary = Call.parse(Files.readString(stored.resolve(name + ".json")));
    List<String> digests = new ArrayList<>(Files.readAllLines(stored.resolve(name + ".txt")));
    if (NEW_ESTIMATE.contains(name)) {
      digests.removeIf(line -> line.contains(".csv estimate"));
      for (String key :
          List.of(
              "estimate_error",
              "estimate_error_percent",
              "estimate_over_held_percent",
              "estimate_gain_percent")) {
        summary.findParents(key).forEach(parent -> ((ObjectNode) parent).remove(key));
      }
    }
    for (JsonNode result : summary.get("results")) {
      if (PACED_ANEW.getOrDefault(result.get("policy").asText(), Set.of()).contains(name)) {
        ((ObjectNode) result)
            .retain("policy", "slots", "replications", "max_age", "aim", "predicted");
        digests.removeIf(
            line -> !line.matches("trace.csv (policy|replication|slot|sensor|true_level) .*"));
      }
    }
    assertThat(digests).as(name).isNotEmpty().isSubsetOf(Digests.of(folder));
    Stored.assertKeeps(
        Call.parse(Files.readString(folder.resolve("summary.json"))),
        Files.writeString(folder.resolve("expected.json"), summary.toString()));
  }
}
