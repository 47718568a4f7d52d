package dev.pullwise.launcher.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.release.Series;
import dev.pullwise.launcher.release.Stored;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

/** Every metric of release 3 keeps its name, its type, its labels' names and its role. */
class ReleasedMetricsIT extends SystemTest {
  private static final Path STORED = Stored.THIRD.resolve("metrics");
  private static final Path SCENARIO = STORED.resolve("scenario.yaml");

  private static void assertKeeps(String scrape, String stored) throws IOException {
    assertThat(Files.readAllLines(STORED.resolve(stored)))
        .isNotEmpty()
        .isSubsetOf(Series.in(scrape));
  }

  @Test
  void aRunOverSocketsKeepsItsMetrics() throws Exception {
    programs.pullwise("run", SCENARIO, "--out=run").end().succeeded();
    assertKeeps(programs.read("run/metrics.prom"), "sockets.txt");
  }

  @Test
  void aRunInProcessKeepsItsMetrics() throws IOException {
    alone("run", SCENARIO);
    assertKeeps(programs.read("alone/metrics.prom"), "in-process.txt");
  }

  @Test
  void pollKeepsItsMetrics() throws IOException {
    String address =
        programs
            .pullwise("poll", Stored.THIRD.resolve("poll.yaml"), "--out=poll")
            .printed("(http://\\S+/metrics)");
    Programs.eventually(() -> assertKeeps(Programs.get(address), "poll.txt"));
  }
}
