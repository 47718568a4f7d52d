package dev.pullwise.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What release 3 added to the files that users keep. */
class ThirdReleaseTest {
  private static final Path EXPORTS = Stored.THIRD.resolve("exports.txt");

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

    Stored.assertKeeps(
        Call.parse(Files.readString(folder.resolve(name + ".json"))),
        stored.resolve(name + ".json"));
    Stored.assertSameTable(folder.resolve(name + ".csv"), stored.resolve(name + ".csv"));
    // A fleet has no header.
    if (Files.exists(stored.resolve(name + ".h"))) {
      assertThat(declarations(folder.resolve(name + ".h")))
          .containsSubsequence(declarations(stored.resolve(name + ".h")));
    }
  }
}
