package dev.pullwise.model;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.spi.ToolProvider;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Programs written against a released library must still compile and link. */
class ReleasedApiTest {
  /** A line for each public member of each public type, as "type: member". */
  static List<String> listing(Path classes) throws IOException {
    List<String> arguments = new ArrayList<>(List.of("-protected", "-constants"));
    try (Stream<Path> files = Files.walk(classes)) {
      files
          .map(Path::toString)
          .filter(name -> name.endsWith(".class"))
          .sorted()
          .forEach(arguments::add);
    }
    var text = new StringWriter();
    ToolProvider.findFirst("javap")
        .orElseThrow()
        .run(new PrintWriter(text), new PrintWriter(text), arguments.toArray(String[]::new));
    List<String> lines = new ArrayList<>();
    String type = "";
    for (String line : text.toString().replace("dev.pullwise.model.", "").lines().toList()) {
      if (line.endsWith("{")) {
        type =
            line.startsWith("public")
                ? line.replaceFirst(".*?(class|interface) (\\S+).*", "$2")
                : "";
      }
      if (!type.isEmpty() && line.matches(" *(public|protected) .*")) {
        lines.add(type + ": " + line.strip());
      }
    }
    return lines;
  }

  /** Gives each interface of a class a line of its own, since one more breaks no user. */
  private static List<String> byInterface(List<String> lines) {
    return lines.stream()
        .flatMap(
            line -> {
              String[] parts = line.replaceFirst(" \\{$", "").split(" implements ", 2);
              return Stream.concat(
                  Stream.of(parts[0]),
                  Stream.of(parts)
                      .skip(1)
                      .flatMap(all -> Stream.of(all.split(", ?")))
                      .map(each -> parts[0] + " implements " + each));
            })
        .toList();
  }

  @ParameterizedTest
  @ValueSource(strings = {"release-1-api.txt", "release-2-api.txt", "release-3-api.txt"})
  void keepsEveryMemberAndAsksNothingNewOfImplementers(String file) throws IOException {
    List<String> released = Files.readAllLines(Path.of("src/test/resources", file));
    List<String> now = listing(Path.of("target/classes"));
    assertThat(byInterface(released)).hasSizeGreaterThan(300).isSubsetOf(byInterface(now));
    List<String> types = released.stream().map(line -> line.split(":", -1)[0]).toList();
    assertThat(now.stream().filter(line -> types.contains(line.split(":", -1)[0])))
        .filteredOn(
            line ->
                line.matches(".*: public abstract .*;|(\\S+): public static final \\1 [A-Z_]+;"))
        .as("abstract methods and enum constants")
        .isSubsetOf(released);
  }
}
