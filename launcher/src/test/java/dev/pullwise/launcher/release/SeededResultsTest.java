package dev.pullwise.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Seeded runs keep the bits that release 3 gave. Columns and keys may be added. */
class SeededResultsTest {
  private static final Path CASES = Stored.THIRD.resolve("seeded.txt");

  @TempDir Path folder;

  static List<String> names() throws IOException {
    return Stored.names(CASES);
  }

  @ParameterizedTest
  @MethodSource("names")
  void aRunKeepsItsBits(String name) throws IOException {
    Call.of(Stored.arguments(CASES, name), "--trace", "--in-process", "--out", folder).succeeded();

    Path stored = Stored.THIRD.resolve("seeded");
    assertThat(Files.readAllLines(stored.resolve(name + ".txt")))
        .as(name)
        .isNotEmpty()
        .isSubsetOf(Digests.of(folder));
    Stored.assertKeeps(
        Call.parse(Files.readString(folder.resolve("summary.json"))),
        stored.resolve(name + ".json"));
  }
}
