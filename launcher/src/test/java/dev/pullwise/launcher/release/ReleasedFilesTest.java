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
import java.util.Set;
import java.util.function.UnaryOperator;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReleasedFilesTest {
  @TempDir Path folder;

  static List<Arguments> names() throws IOException {
    List<Arguments> names = new ArrayList<>();
    for (Path release : List.of(Stored.FOLDER, Stored.SECOND, Stored.THIRD)) {
      Stored.names(release.resolve("commands.txt"))
          .forEach(name -> names.add(Arguments.of(release, name)));
    }
    return names;
  }

  private static void assertSameResults(Path now, Path release, String name) throws IOException {
    Path stored = release.resolve("folders").resolve(name);
    Stored.assertSameTable(now.resolve("trace.csv"), stored.resolve("trace.csv"));
    Stored.assertSameTable(now.resolve("replications.csv"), stored.resolve("replications.csv"));
    Stored.assertKeeps(
        Call.parse(Files.readString(now.resolve("summary.json"))), stored.resolve("summary.json"));
  }

  @ParameterizedTest
  @MethodSource("names")
  void aCommandGivesWhatItGave(Path release, String name) throws IOException {
    Call.of(Stored.command(release, name), "--in-process", "--out", folder).succeeded();

    if (release.equals(Stored.THIRD) && Set.of("on-change", "fitted").contains(name)) {
      assertSameButForTheMovingStep(release.resolve("folders").resolve(name));
    } else {
      assertSameResults(folder, release, name);
    }
  }

  /**
   * The step of on-change moves by a new rule. The levels that it meets stay, and so do all other
   * policies.
   */
  private void assertSameButForTheMovingStep(Path stored) throws IOException {
    for (String table : List.of("trace.csv", "replications.csv")) {
      List<List<Object>> before = Stored.cells(stored.resolve(table));
      int kept =
          1 + before.get(0).indexOf(table.equals("trace.csv") ? "true_level" : "replication");
      UnaryOperator<List<Object>> cut =
          row -> row.get(0).equals("on-change") ? row.subList(0, kept) : row;
      assertThat(Stored.cells(folder.resolve(table)).stream().map(cut))
          .as(table)
          .isEqualTo(before.stream().map(cut).toList());
    }
    JsonNode summary = Call.parse(Files.readString(stored.resolve("summary.json")));
    ((ObjectNode) Call.resultOf("on-change", summary.get("results")))
        .retain("policy", "slots", "replications", "max_age", "aim", "predicted");
    Stored.assertKeeps(Call.parse(Files.readString(folder.resolve("summary.json"))), summary, "");
  }

  @ParameterizedTest
  @MethodSource("names")
  void aStoredFolderOpensWhole(Path release, String name) throws IOException {
    Files.delete(Stored.copy(release, name, folder).resolve("summary.json"));
    Call.of("report", folder).succeeded();
    assertSameResults(folder, release, name);
    assertThat(folder.resolve("report.html")).content().contains("Spending against the budget");
  }

  @Test
  void aStoredScenarioRunsAsItDid() throws IOException {
    Call.of(
            "run",
            Stored.FOLDER.resolve("folders/replayed-loss/scenario.yaml"),
            "--trace",
            "--in-process",
            "--out",
            folder)
        .succeeded();
    assertSameResults(folder, Stored.FOLDER, "replayed-loss");
  }

  @ParameterizedTest
  @CsvSource({"release-1, 2 of 3, 0.1.0", "release-2, 1 of 2, 0.2.0", "release-3, 1 of 2, 0.3.0"})
  void aStoredSweepResumes(String stored, String done, String version) throws IOException {
    Path release = Stored.FOLDER.resolveSibling(stored);
    Stored.copy(release, "sweep", folder);
    for (String file :
        List.of(
            "points/1-results.json",
            "points/1-trace.csv",
            "points/1-replications.csv",
            "summary.json",
            "trace.csv",
            "replications.csv")) {
      Files.delete(folder.resolve(file));
    }
    assertThat(
            Call.of(Stored.command(release, "sweep"), "--in-process", "--resume", "--out", folder)
                .succeeded()
                .err())
        .contains(done + " points already done", "Pullwise " + version + " started this sweep");
    assertSameResults(folder, release, "sweep");
  }

  @Test
  void exportsAreAsTheyWere() throws IOException {
    Stored.assertKeeps(
        Call.of(
                "solve",
                Stored.SMALL,
                "--json",
                "--export",
                folder.resolve("t.csv"),
                "--export",
                folder.resolve("t.h"))
            .json(),
        Stored.FOLDER.resolve("table.json"));
    assertThat(Files.readAllLines(folder.resolve("t.csv")))
        .map(row -> row.replaceAll("(\\.\\d{10})\\d+", "$1"))
        .isEqualTo(
            Files.readAllLines(Stored.FOLDER.resolve("table.csv")).stream()
                .map(row -> row.replaceAll("(\\.\\d{10})\\d+", "$1"))
                .toList());
    assertThat(Files.readAllLines(folder.resolve("t.h")))
        .containsAll(
            Files.readAllLines(Stored.FOLDER.resolve("table.h")).stream()
                .filter(line -> line.matches("#define .*|static inline .*| +\\{ \\d.*"))
                .toList());
  }

  @ParameterizedTest
  @ValueSource(strings = {"table.json", "table.csv"})
  void aStoredTableRunsAsTheSolvedOneDid(String name) throws IOException {
    assertThat(
            Call.of(
                    "run",
                    Stored.SMALL,
                    Call.set("policy={kind: table, file: " + name + "}"),
                    "--in-process",
                    "--json",
                    "--out",
                    folder)
                .result()
                .at("/measured/goe/mean"))
        .isEqualTo(
            Call.parse(Files.readString(Stored.FOLDER.resolve("folders/run/summary.json")))
                .at("/results/0/measured/goe/mean"));
  }

  @Test
  void fitFindsTheSameSource() throws IOException {
    Call.of(
            "fit",
            Stored.FOLDER.resolve("readings.csv"),
            "--column=temperature",
            "--levels=4",
            "--out",
            folder)
        .succeeded();
    assertThat(Files.readAllLines(folder.resolve("scenario.yaml")))
        .containsSubsequence(
            Files.readAllLines(Stored.FOLDER.resolve("fit/scenario.yaml")).stream()
                .filter(line -> !line.contains("#"))
                .toList());
    assertThat(Files.readAllLines(folder.resolve("levels.csv")))
        .map(row -> row.split(",", -1)[0])
        .isEqualTo(Files.readAllLines(Stored.FOLDER.resolve("fit/levels.csv")));
  }
}
