package dev.pullwise.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** What release 3 added to the files that users keep. */
class ThirdReleaseTest {
  private static final Path EXPORTS = Stored.THIRD.resolve("exports.txt");
  private static final Path POLL = Stored.THIRD.resolve("poll");
  private static final Path POLL_SCENARIO = Stored.THIRD.resolve("poll.yaml");

  /** This table for error was fitted to a log, and now waits less long. Its form stays. */
  private static final String WAITS_LESS = "reserve-table";

  @TempDir Path folder;

  static List<String> exports() throws IOException {
    return Stored.names(EXPORTS);
  }

  /** A header's constants, functions and tables. */
  private static List<String> declarations(Path header) throws IOException {
    return Files.readAllLines(header).stream()
        .filter(line -> line.matches("#define .*|static (inline|const) .*| +\\{ -?\\d.*"))
        .toList();
  }

  @ParameterizedTest
  @MethodSource("exports")
  void anExportIsAsItWas(String name) throws IOException {
    Path stored = Stored.THIRD.resolve("exports");
    Call.of(
            Stored.arguments(EXPORTS, name),
            Stream.of(name + ".json", name + ".csv", name + ".h")
                .filter(file -> Files.exists(stored.resolve(file)))
                .map(file -> "--export=" + folder.resolve(file))
                .toList())
        .succeeded();

    JsonNode json = Call.parse(Files.readString(folder.resolve(name + ".json")));
    if (name.equals(WAITS_LESS)) {
      Call.parse(Files.readString(stored.resolve(name + ".json")))
          .properties()
          .forEach(field -> assertThat(json.has(field.getKey())).as(field.getKey()).isTrue());
      assertThat(Stored.cells(folder.resolve(name + ".csv")))
          .hasSameSizeAs(Stored.cells(stored.resolve(name + ".csv")));
    } else {
      Stored.assertKeeps(json, stored.resolve(name + ".json"));
      Stored.assertSameTable(folder.resolve(name + ".csv"), stored.resolve(name + ".csv"));
    }
    // A fleet has no header.
    if (Files.exists(stored.resolve(name + ".h"))) {
      assertThat(declarations(folder.resolve(name + ".h")))
          .containsSubsequence(
              declarations(stored.resolve(name + ".h")).stream()
                  .filter(line -> !isPacedAnew(name, line))
                  .toList());
    }
  }

  /** The moving step has other constants, and that table other numbers. */
  private static boolean isPacedAnew(String name, String line) {
    return name.startsWith("on-change")
        ? line.matches("#define PULLWISE_(RESERVED_SENDS|GROWTH) .*")
        : name.equals(WAITS_LESS) && line.matches(".*\\{ -?\\d.*");
  }

  /**
   * As after a reboot that took no time, so that the stored queries never grow too old to count.
   */
  private void copyPollFolder() throws IOException {
    FileUtils.copyDirectory(POLL.toFile(), folder.toFile());
    Path journal = folder.resolve("queries.jsonl");
    Files.writeString(
        journal,
        Files.readString(journal)
            .replaceFirst("\"wall\":\\d+", "\"wall\":" + System.currentTimeMillis())
            .replaceFirst("(\"uptime\":\\d+,\"name\":\")", "$1before-"));
  }

  @Test
  void pollGoesOnInAStoredFolder() throws IOException {
    copyPollFolder();

    Call.of("poll", POLL_SCENARIO, "--out", folder, "--for=2s").succeeded();

    for (String file : List.of("readings.csv", "failures.csv")) {
      List<String> before = Files.readAllLines(POLL.resolve(file));
      assertThat(Files.readAllLines(folder.resolve(file)))
          .startsWith(before.toArray(String[]::new))
          .hasSizeGreaterThan(before.size());
    }
  }

  /**
   * The folder holds 42 queries, of which 25 went to the tank. Another 3 went to a sensor that has
   * since gone, and count against every quota.
   */
  @ParameterizedTest
  @ValueSource(strings = {"{queries: 44, per: 1d}", "{queries: 29, per: 1d, sensors: [tank]}"})
  void aStoredFoldersQueriesAllCount(String quota) throws IOException {
    copyPollFolder();
    List<Object> once =
        List.of(
            "poll",
            POLL_SCENARIO,
            "--out",
            folder,
            "--once",
            Call.set("budget.quota=[{queries: 100, per: 1d}, " + quota + "]"));

    assertThat(Call.of(once).out()).contains("tank  21.5");
    assertThat(Call.of(once).out()).contains("is used up").doesNotContain("21.5");
  }
}
