package dev.pullwise.launcher.cli;

import static java.util.stream.Collectors.toMap;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.io.TempDir;

/** Tests that run commands in this JVM, each into a folder of its own. */
abstract class Runs {
  static final Path PAPER = Call.PAPER;
  static final Path STICKY = PAPER.resolveSibling("sticky.yaml");
  static final Path FLEET = PAPER.resolveSibling("fleet.yaml");

  @TempDir Path folder;
  private int runs;

  /** The folder of the last call. */
  Path out() {
    return folder.resolve("run" + runs);
  }

  Call call(String command, Object... arguments) {
    runs++;
    return Call.of(command, List.of(arguments), "--in-process", "--json", "--out", out());
  }

  /** What the command prints for a person, on one line. */
  String text(String command, Object... arguments) {
    runs++;
    return Call.of(command, List.of(arguments), "--in-process", "--out", out())
        .succeeded()
        .out()
        .replaceAll("\\s+", " ");
  }

  List<String> lines(String name) throws IOException {
    return Files.readAllLines(out().resolve(name));
  }

  /** The rows of a CSV without quotes, by its header. */
  List<Map<String, String>> rows(String name) throws IOException {
    List<String> lines = lines(name);
    String[] head = lines.get(0).split(",", -1);
    return lines.stream()
        .skip(1)
        .map(line -> line.split(",", -1))
        .map(
            cells ->
                IntStream.range(0, head.length)
                    .boxed()
                    .collect(toMap(at -> head[at], at -> cells[at])))
        .toList();
  }

  Path scenario(String yaml) throws IOException {
    return Files.writeString(Files.createTempFile(folder, "scenario", ".yaml"), yaml);
  }
}
