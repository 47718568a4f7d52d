package dev.pullwise.launcher.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;
import static java.util.stream.Collectors.toMap;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** A real Prometheus with the project's configuration, on ports of its own. */
final class Prometheus {
  final int experimentPort = Programs.freePorts(6);
  final int pollPort = experimentPort + 4;
  private final String address = "127.0.0.1:" + (experimentPort + 5);

  /** Its rules are evaluated each second and fire at once. alerts_test.yml tests their waits. */
  Prometheus(Programs programs) throws IOException {
    Files.writeString(
        programs.path("prometheus.yml"),
        Files.readString(Dashboard.FOLDER.resolve("prometheus.yml"))
            .replace(":9400", ":" + experimentPort)
            .replace(":9464", ":" + pollPort));
    Files.writeString(
        programs.path("alerts.yml"),
        Files.readString(Dashboard.FOLDER.resolve("alerts.yml"))
            .replace("interval: 5s", "interval: 1s")
            .replaceAll("(?m)^ +for: .*\n", ""));
    programs.start(
        Programs.need("prometheus"),
        "--config.file=prometheus.yml",
        "--storage.tsdb.path=data",
        "--web.listen-address=" + address);
  }

  List<Double> values(String expression) throws IOException {
    return series(expression).map(Prometheus::value).toList();
  }

  /** Each series is named by its values of these labels, parted by spaces. */
  Map<String, Double> by(String expression, String... labels) throws IOException {
    return series(expression)
        .collect(
            toMap(
                series ->
                    Stream.of(labels)
                        .map(label -> series.get("metric").path(label).asText().strip())
                        .filter(text -> !text.isEmpty())
                        .collect(joining(" ")),
                Prometheus::value));
  }

  /** The alerts that fire, each with what it is about. */
  Set<String> alerts() throws IOException {
    return by("ALERTS", "alertname", "policy", "agent", "sensor").keySet();
  }

  private Stream<JsonNode> series(String expression) throws IOException {
    String url =
        "http://" + address + "/api/v1/query?query=" + URLEncoder.encode(expression, UTF_8);
    return Call.parse(Programs.get(url)).at("/data/result").valueStream();
  }

  private static double value(JsonNode series) {
    return Double.parseDouble(series.at("/value/1").asText());
  }
}
