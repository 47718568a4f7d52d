package dev.pullwise.launcher.system;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** The queries of a dashboard, with its variables filled in as Grafana would. */
record Dashboard(String file, String variable, String value) {
  static final Path FOLDER = Call.PROJECT.resolve("dashboards");
  static final Dashboard EXPERIMENT = new Dashboard("grafana.json", "$measure", "error");
  static final Dashboard POLL = new Dashboard("grafana-poll.json", "$sensor", "tank");

  /** The first query of the panel with this title. */
  String query(String title) throws IOException {
    return queriesFrom(title).get(0);
  }

  /** Those of the row or panel with this title, and of all below it. */
  List<String> queriesFrom(String title) throws IOException {
    return panels()
        .dropWhile(panel -> !panel.get("title").asText().equals(title))
        .flatMap(panel -> panel.findValuesAsText("expr").stream())
        .map(
            query ->
                query
                    .replace("$__rate_interval", "1m")
                    .replace("$__range", "900s")
                    .replace(variable, value))
        .toList();
  }

  private Stream<JsonNode> panels() throws IOException {
    return Call.parse(Files.readString(FOLDER.resolve(file))).get("panels").valueStream();
  }
}
