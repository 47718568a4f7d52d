package dev.pullwise.launcher.release;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;

/** The files that earlier releases wrote. */
public final class Stored {
  public static final Path FOLDER = Path.of("src/test/resources/release-1").toAbsolutePath();
  public static final Path SECOND = FOLDER.resolveSibling("release-2");
  public static final Path THIRD = FOLDER.resolveSibling("release-3");
  public static final Path SMALL = FOLDER.resolve("small.yaml");

  /** These tell of the moment, the build or the wording, and not of the result. */
  private static final Set<String> FLEETING = Set.of("seconds", "version", "warnings", "advice");

  private static final Pattern DECIMAL = Pattern.compile("-?\\d+\\.\\d+(E-?\\d+)?");

  private Stored() {}

  /** The names in a list of commands, but for those behind a #. */
  static List<String> names(Path list) throws IOException {
    return Files.readAllLines(list).stream()
        .filter(line -> !line.startsWith("#"))
        .map(line -> line.split("\\|", -1)[0])
        .toList();
  }

  /** The arguments that wrote a folder. */
  static List<String> command(Path release, String name) throws IOException {
    return arguments(release.resolve("commands.txt"), name);
  }

  static List<String> arguments(Path list, String name) throws IOException {
    return Files.readAllLines(list).stream()
        .filter(line -> line.startsWith(name + "|"))
        .flatMap(line -> Stream.of(line.split("\\|", -1)).skip(1))
        .map(word -> word.endsWith(".yaml") ? list.resolveSibling(word).toString() : word)
        .toList();
  }

  static Path copy(Path release, String name, Path into) throws IOException {
    FileUtils.copyDirectory(release.resolve("folders").resolve(name).toFile(), into.toFile());
    return into;
  }

  /** Every stored key must be there with its value. Keys may be added. */
  static void assertKeeps(JsonNode now, Path stored) throws IOException {
    assertKeeps(now, Call.parse(Files.readString(stored)), "");
  }

  public static void assertKeeps(JsonNode now, JsonNode stored, String at) {
    assertThat(now.getNodeType()).as(at).isEqualTo(stored.getNodeType());
    if (stored.isObject()) {
      stored
          .properties()
          .forEach(
              field -> {
                assertThat(now.has(field.getKey())).as(at + "/" + field.getKey()).isTrue();
                // Three replications cannot vouch for a large excess, as release 1 let them.
                boolean corrected =
                    field.getValue().asText().equals("sampling-error")
                        && now.get(field.getKey()).asText().equals("unclear");
                if (!FLEETING.contains(field.getKey()) && !corrected) {
                  assertKeeps(now.get(field.getKey()), field.getValue(), at + "/" + field.getKey());
                }
              });
    } else if (stored.isArray()) {
      assertThat(now.size()).as(at).isEqualTo(stored.size());
      for (int index = 0; index < stored.size(); index++) {
        assertKeeps(now.get(index), stored.get(index), at + "/" + index);
      }
    } else if (stored.isDouble()) {
      // Math.pow and the like may differ in the last bits from one processor to another.
      assertThat(now.asDouble()).as(at).isCloseTo(stored.asDouble(), within(1e-11));
    } else {
      assertThat(now).as(at).isEqualTo(stored);
    }
  }

  /** Compares numbers as numbers, since later JDKs print a few doubles with fewer digits. */
  static void assertSameTable(Path now, Path stored) throws IOException {
    assertThat(cells(now)).as(stored.toString()).isEqualTo(cells(stored));
  }

  static List<List<Object>> cells(Path table) throws IOException {
    return Files.readAllLines(table).stream()
        .map(
            row ->
                Stream.of(row.split(",", -1))
                    .<Object>map(
                        cell -> DECIMAL.matcher(cell).matches() ? Double.valueOf(cell) : cell)
                    .toList())
        .toList();
  }
}
