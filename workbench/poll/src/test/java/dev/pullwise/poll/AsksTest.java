package dev.pullwise.poll;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.poll.store.Mailbox;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.poll.store.Reply;
import dev.pullwise.sensing.device.Answer;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class AsksTest {
  @TempDir Path folder;

  private Bench bench(String quota, String policy) throws IOException {
    return new Bench(
        folder,
        "2026-06-01T00:00:00Z",
        "{sensors: [{name: a}, {name: b}, {name: c}], budget: {quota: ["
            + quota
            + "]}, policy: {"
            + policy
            + "}}");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
          {queries: 120, per: 1d, resets: '00:00 UTC'} | kind: adaptive, minimize: error, prior: none
          {queries: 120, per: 1d}                      | kind: adaptive, minimize: error, prior: none
          {queries: 120, per: 1d, resets: '00:00 UTC'} | kind: periodic
          {queries: 120, per: 1d, resets: '00:00 UTC'} | kind: oldest-first
          """)
  void aFloodBreaksNoQuotaAndStarvesNobody(String quota, String policy) throws IOException {
    try (Bench bench = bench(quota, policy)) {
      bench.answers = (sensor, time) -> Bench.reading(Math.sin(time / 3e6));
      for (int minute = 0; minute < 2 * 1440; minute++) {
        bench.poller.ask("a");
        bench.run(Duration.ofMinutes(1));
      }

      assertThat(bench.perDay("UTC")).allMatch(queries -> queries <= 120);
      assertThat(List.of(bench.timesAsked("b"), bench.timesAsked("c")))
          .as("an even share is 80")
          .allMatch(times -> times > 55);
      assertThat(bench.log)
          .anyMatch(line -> line.startsWith("\"a\" was asked for, but it can be asked in"))
          .noneMatch(line -> line.contains("offline"));
    }
  }

  @Test
  void anAskCutsABackOffShortButNotAPause() throws IOException {
    try (Bench bench = bench("{queries: 120, per: 1d}", "kind: periodic")) {
      bench.answers =
          (sensor, time) ->
              sensor.equals("a")
                  ? Answer.failed("HTTP 500")
                  : sensor.equals("b")
                      ? Answer.failed("HTTP 429").limitedBy(Duration.ofHours(20), List.of())
                      : Bench.reading(1);
      bench.run(Duration.ofHours(10));
      bench.answers = (sensor, time) -> Bench.reading(2);
      CompletableFuture<List<Reply>> replies = bench.poller.askAll();
      bench.settle();

      assertThat(replies.getNow(List.of()))
          .extracting(reply -> reply.cause().isEmpty() ? "" + reply.reading() : reply.cause())
          .containsExactly("2.0", "it can be asked in 10 h. Its server asked for a pause", "2.0");
    }
  }

  @Test
  void onceReachesThePollerThroughItsFolder() throws Exception {
    List<Reply> replies = List.of(new Reply("a", "now", 1, ""), Reply.failed("b", "why"));
    var held = new PollFolder(folder);
    var mailbox = new Mailbox(folder, () -> CompletableFuture.completedFuture(replies));
    try (held;
        mailbox) {
      assertThat(Mailbox.ask(folder)).contains(replies);
    }

    assertThat(Mailbox.ask(folder)).isEmpty();
    assertThat(folder.toFile().list())
        .containsExactlyInAnyOrder("lock", "readings.csv", "failures.csv");
  }
}
