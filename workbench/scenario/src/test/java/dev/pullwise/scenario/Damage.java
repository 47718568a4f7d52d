package dev.pullwise.scenario;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.files.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.function.Function;

/** Spoils text in the ways that disks, editors and people do. */
public final class Damage {
  private static final List<String> PIECES =
      List.of(
          "",
          "\n",
          "\"",
          ",",
          ";",
          ":",
          "-",
          "[",
          "{",
          "}",
          "&a ",
          "*a",
          "\t",
          "\0",
          "%",
          "1e999",
          "99999999999999999999",
          "NaN",
          "#",
          "é",
          "0",
          " ",
          "/",
          ".");

  private Damage() {}

  public static byte[] to(String text, long seed) {
    var random = new Random(seed);
    var damaged = new StringBuilder(text);
    for (int edits = 1 + random.nextInt(4); edits > 0; edits--) {
      int at = random.nextInt(damaged.length() + 1);
      damaged.replace(
          at,
          at + (random.nextInt(10) == 0 ? random.nextInt(200) : random.nextInt(3)),
          PIECES.get(random.nextInt(PIECES.size())));
    }
    return damaged.toString().getBytes(UTF_8);
  }

  /**
   * Hands the bytes to a reader as a file, and lets nothing but a result or a clear error come of
   * it.
   */
  public static void survives(byte[] bytes, String ending, Function<Path, ?> reader)
      throws IOException {
    Path file = Files.write(Files.createTempFile("damaged", ending), bytes);
    try {
      assertThat(reader.apply(file)).isNotNull();
    } catch (InputException e) {
      assertThat(e.getMessage())
          .containsAnyOf(file.toString(), "--set", "the defaults")
          .endsWith(e.getMessage().endsWith("?") ? "?" : ".");
    } finally {
      Files.delete(file);
    }
  }
}
