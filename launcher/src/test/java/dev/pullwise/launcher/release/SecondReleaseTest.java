package dev.pullwise.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.apache.commons.io.FileUtils;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** What release 2 added to the files that users keep. */
class SecondReleaseTest {
  private static final Path BURSTY = Stored.SECOND.resolve("bursty.yaml");

  @TempDir Path folder;

  @Test
  void exportsWithARetryRuleAreAsTheyWere() throws IOException {
    Stored.assertKeeps(
        Call.of(
                "solve",
                BURSTY,
                "--json",
                "--export",
                folder.resolve("t.csv"),
                "--export",
                folder.resolve("t.h"))
            .json(),
        Stored.SECOND.resolve("table.json"));
    Stored.assertSameTable(folder.resolve("t.csv"), Stored.SECOND.resolve("table.csv"));
    assertThat(Files.readAllLines(folder.resolve("t.h")))
        .containsAll(
            Files.readAllLines(Stored.SECOND.resolve("table.h")).stream()
                .filter(line -> line.matches("#define .*|static inline .*| +\\{ [\\d, ]+ },"))
                // A parameter's name is no part of what a caller uses.
                .map(line -> line.replace("*link", "*state"))
                .toList());
  }

  @Test
  void aFleetsExportIsAsItWas() throws IOException {
    Stored.assertKeeps(
        Call.of("solve", Stored.SECOND.resolve("fleet.yaml"), "--json").json(),
        Stored.SECOND.resolve("fleet-tables.json"));
  }

  @ParameterizedTest
  @CsvSource({
    "bursty.yaml, table.json, retry",
    "bursty.yaml, table.csv, retry",
    "fleet.yaml, fleet-tables.json, fleet"
  })
  void aStoredTableRunsAsTheSolvedOneDid(String scenario, String table, String run)
      throws IOException {
    Path summary = Stored.SECOND.resolve("folders/" + run + "/summary.json");
    assertThat(
            Call.of(
                    "run",
                    Stored.SECOND.resolve(scenario),
                    Call.set("policy.kind=table", "policy.file=" + table),
                    "--in-process",
                    "--json",
                    "--out",
                    folder)
                .result()
                .at("/measured/goe/mean"))
        .isEqualTo(Call.parse(Files.readString(summary)).at("/results/0/measured/goe/mean"));
  }

  @Test
  void fitFindsTheSameFleet() throws IOException {
    Call.of(
            "fit",
            Stored.SECOND.resolve("readings.csv"),
            "--column=north",
            "--column=south",
            "--levels=4",
            "--query-rate=0.2",
            "--out",
            folder)
        .succeeded();
    assertThat(Files.readAllLines(folder.resolve("scenario.yaml")))
        .containsSubsequence(
            Files.readAllLines(Stored.SECOND.resolve("fit/scenario.yaml")).stream()
                .filter(line -> !line.contains("#"))
                .toList());
    Stored.assertSameTable(folder.resolve("levels.csv"), Stored.SECOND.resolve("fit/levels.csv"));
  }

  @Test
  void pollGoesOnInAStoredFolder() throws IOException {
    FileUtils.copyDirectory(Stored.SECOND.resolve("poll").toFile(), folder.toFile());
    List<String> before = Files.readAllLines(folder.resolve("readings.csv"));

    Call.of("poll", Stored.SECOND.resolve("poll.yaml"), "--out", folder, "--for=2s").succeeded();

    assertThat(Files.readAllLines(folder.resolve("readings.csv")))
        .startsWith(before.toArray(String[]::new))
        .hasSizeGreaterThan(before.size());
  }
}
