package dev.pullwise.experiment.engine.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.files.Json;
import dev.pullwise.node.metrics.Metrics;
import java.io.IOException;
import java.io.InputStream;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;

/** The metrics of a run's processes, for Prometheus to find and for the run's folder to keep. */
public final class Scrapes {
  private static final int TIMEOUT_MILLIS = 1000;
  private static final int MOST_BYTES = 1 << 20;

  /** An entry of Prometheus's HTTP service discovery. */
  private record Group(List<String> targets, Map<String, String> labels) {}

  private Scrapes() {}

  public static String discovery(List<Engine.Member> members) {
    return Json.compact(
        members.stream()
            .filter(member -> member.metricsUrl() != null)
            .map(
                member ->
                    new Group(
                        List.of(URI.create(member.metricsUrl()).getAuthority()),
                        Map.of("role", member.role())))
            .toList());
  }

  /**
   * One exposition for all processes that answer. It may name a metric only once, so series are
   * regrouped.
   */
  public static String merged(Metrics launcher, List<Engine.Member> members) {
    List<CompletableFuture<String>> scrapes =
        members.stream()
            .map(Engine.Member::metricsUrl)
            .filter(Objects::nonNull)
            .map(url -> CompletableFuture.supplyAsync(() -> fetch(url)))
            .toList();
    Map<String, Set<String>> families = new TreeMap<>();
    Set<String> family = new LinkedHashSet<>();
    for (String line :
        Stream.concat(Stream.of(launcher.scrape()), scrapes.stream().map(CompletableFuture::join))
            .flatMap(String::lines)
            .toList()) {
      if (line.startsWith("# HELP ") || line.startsWith("# TYPE ")) {
        family = families.computeIfAbsent(line.split(" ", -1)[2], name -> new LinkedHashSet<>());
        if (family.stream().anyMatch(earlier -> earlier.startsWith(line.substring(0, 7)))) {
          continue;
        }
      }
      family.add(line);
    }
    return families.values().stream().flatMap(Set::stream).collect(joining("\n", "", "\n"));
  }

  private static String fetch(String url) {
    try {
      var connection = (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
      connection.setInstanceFollowRedirects(false);
      connection.setConnectTimeout(TIMEOUT_MILLIS);
      connection.setReadTimeout(TIMEOUT_MILLIS);
      try (InputStream in = connection.getInputStream()) {
        return new String(in.readNBytes(MOST_BYTES), UTF_8);
      }
    } catch (IOException | IllegalArgumentException e) {
      // The results stand without the metrics of an agent that is out of reach.
      return "";
    }
  }
}
