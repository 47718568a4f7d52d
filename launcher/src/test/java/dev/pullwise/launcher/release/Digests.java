package dev.pullwise.launcher.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;

/** Stands for the tables of a long run, in a line for each column. */
final class Digests {
  private Digests() {}

  /** Lines such as "trace.csv age 4500 DIGEST", where the number counts the rows. */
  static List<String> of(Path folder) throws IOException {
    List<String> lines = new ArrayList<>();
    for (String file : List.of("trace.csv", "replications.csv", "sensors.csv")) {
      if (Files.exists(folder.resolve(file))) {
        List<List<Object>> table = Stored.cells(folder.resolve(file));
        List<List<Object>> rows = table.subList(1, table.size());
        for (int column = 0; column < table.get(0).size(); column++) {
          lines.add(
              "%s %s %s %s"
                  .formatted(file, table.get(0).get(column), rows.size(), digest(rows, column)));
        }
      }
    }
    return lines;
  }

  /** A double goes in by its bits, which no JDK prints differently. */
  private static UUID digest(List<List<Object>> rows, int column) {
    var text = new StringBuilder();
    for (List<Object> row : rows) {
      Object cell = row.get(column);
      text.append(cell instanceof Double number ? Double.toHexString(number) : cell).append('\n');
    }
    return UUID.nameUUIDFromBytes(text.toString().getBytes(UTF_8));
  }
}
