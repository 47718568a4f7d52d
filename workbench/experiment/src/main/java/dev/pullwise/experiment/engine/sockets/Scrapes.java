package dev.pullwise.experiment.engine.sockets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.node.metrics.Metrics;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.SocketTimeoutException;
import java.net.URI;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;

/** The metrics of a run's processes, for Prometheus to find and for the run's folder to keep. */
public final class Scrapes {
  private static final int MOST_BYTES = 16 << 20;

  /** Each scrape waits on another process, so none waits for a thread. */
  private static final Executor NEW_THREAD =
      task -> {
        var thread = new Thread(task, "scrape");
        thread.setDaemon(true);
        thread.start();
      };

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
   * One exposition for all processes. An agent that gives none within the timeout is named in a
   * warning, and the results stand without it.
   */
  public static CompletableFuture<String> merged(
      Metrics launcher, List<Engine.Member> members, Duration timeout, Consumer<String> warn) {
    List<CompletableFuture<String>> scrapes = new ArrayList<>();
    scrapes.add(CompletableFuture.supplyAsync(launcher::scrape, NEW_THREAD));
    for (Engine.Member member : members) {
      String url = member.metricsUrl();
      if (url != null) {
        scrapes.add(
            CompletableFuture.supplyAsync(() -> fetch(url, timeout), NEW_THREAD)
                .orTimeout(timeout.toNanos(), TimeUnit.NANOSECONDS)
                .exceptionally(
                    failure -> {
                      warn.accept(missing(member, failure, timeout));
                      return "";
                    }));
      }
    }
    return CompletableFuture.supplyAsync(
        () -> regrouped(scrapes.stream().map(CompletableFuture::join).toList()), NEW_THREAD);
  }

  private static String missing(Engine.Member member, Throwable failure, Duration timeout) {
    Throwable cause = failure;
    while (cause.getCause() != null) {
      cause = cause.getCause();
    }
    boolean slow = cause instanceof TimeoutException || cause instanceof SocketTimeoutException;
    return "metrics.prom lacks the "
        + member.role()
        + ": "
        + member.metricsUrl()
        + (slow
            ? " gave no answer in "
                + Durations.format(timeout)
                + ". --timeout sets how long to wait."
            : " could not be read (" + Text.printable(String.valueOf(cause.getMessage())) + ").");
  }

  /** An exposition may name a metric only once. */
  private static String regrouped(List<String> expositions) {
    Map<String, Set<String>> families = new TreeMap<>();
    Set<String> family = new LinkedHashSet<>();
    for (String line : expositions.stream().flatMap(String::lines).toList()) {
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

  private static String fetch(String url, Duration timeout) {
    int millis = (int) Math.max(1, Math.min(Integer.MAX_VALUE, timeout.toMillis()));
    try {
      var connection = (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
      connection.setInstanceFollowRedirects(false);
      connection.setConnectTimeout(millis);
      connection.setReadTimeout(millis);
      try (InputStream in = connection.getInputStream()) {
        byte[] body = in.readNBytes(MOST_BYTES);
        if (connection.getResponseCode() != HttpURLConnection.HTTP_OK) {
          throw new IOException("status " + connection.getResponseCode());
        }
        if (in.read() >= 0) {
          throw new IOException("it is longer than 16 MB");
        }
        return new String(body, UTF_8);
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
