package dev.pullwise.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.cli.Call;
import dev.pullwise.scenario.keys.Keys;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds the manual to the code. */
class DocsTest {
  private static Stream<String> found(String pattern, Path page) throws IOException {
    return Pattern.compile(pattern)
        .matcher(Files.readString(page))
        .results()
        .map(match -> match.group(1));
  }

  static Stream<Path> pages() throws IOException {
    try (Stream<Path> docs = Files.list(Call.PROJECT.resolve("docs"))) {
      return Stream.concat(
          docs.filter(page -> page.toString().endsWith(".md")).toList().stream(),
          Stream.of(Call.PROJECT.resolve("README.md")));
    }
  }

  @Test
  void theTableOfKeysIsAsDeclared() throws IOException {
    assertThat(
            found("(?m)^(\\| `[a-z_.]+` \\|.*\\|.*\\|)$", Call.PROJECT.resolve("docs/scenario.md")))
        .containsExactlyElementsOf(
            Keys.all().stream()
                .map(
                    key ->
                        "| `"
                            + key.name()
                            + "` | "
                            + (key.fallback().isEmpty() ? "" : "`" + key.fallback() + "` ")
                            + "| "
                            + key.meaning()
                            + " |")
                .toList());
  }

  @ParameterizedTest
  @MethodSource("pages")
  void everyLinkLeadsSomewhere(Path page) throws IOException {
    for (String link : found("]\\((?!http)([^)]+)\\)", page).toList()) {
      String[] parts = link.split("#", -1);
      Path target = parts[0].isEmpty() ? page : page.resolveSibling(parts[0]);

      assertThat(target).exists();
      if (parts.length > 1) {
        assertThat(
                found("(?m)^#+ (.*)", target)
                    .map(
                        title ->
                            title
                                .toLowerCase(Locale.ROOT)
                                .replaceAll("[^\\w -]", "")
                                .replace(' ', '-')))
            .as(link)
            .contains(parts[1]);
      }
    }
  }
}
