package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What happens to a slot's messages between real processes. */
class SlotIT extends SystemTest {
  private static final Path PUSH = PAPER.resolveSibling("push.yaml");

  @Test
  void lostQueriesAndAcksGiveTheSameBitsAndCounts() throws Exception {
    assertSameBits(
        "sweep",
        PUSH,
        "--policies=effect-aware,on-change,periodic",
        "--vary=channel.delay_slots=0,{min: 0, max: 2}",
        set(
            "slots=300",
            "replications=2",
            "channel.query_loss=0.3",
            "budget.per_slot=0.5",
            "sensors=[{name: a, link: x}, {name: b}, {name: c, link: x}]"));

    List<JsonNode> counted = Call.parse(programs.read("run/summary.json")).findValues("messages");
    assertThat(counted)
        .isEqualTo(Call.parse(programs.read("alone/summary.json")).findValues("messages"))
        .allMatch(
            messages ->
                messages.get("queries_dropped").asInt() + messages.get("acks_dropped").asInt() > 0);
  }

  @Test
  void aHopThatCountsWhatItNeverSentFailsTheRun() throws Exception {
    try (var channel =
        new Relay(
            programs.pullwise("channel-emulator").address(),
            frame -> frame.getTick().getSlot() == 5 ? frame.clearUpdates() : frame)) {
      Call call =
          programs
              .pullwise(
                  "run",
                  PAPER,
                  "--channel-emulator",
                  channel.address(),
                  set(
                      "slots=10",
                      "replications=1",
                      "channel.loss=0",
                      "policy={kind: periodic, rate: 1}"))
              .end();

      assertThat(call.status()).isEqualTo(1);
      assertThat(call.err()).contains("updates_forwarded is 10, but updates_delivered is 9");
    }
  }

  @Test
  void aPushingSensorThatKeepsTheLastFrameIsBlamed() throws Exception {
    try (var sensor =
        new Relay(
            programs.pullwise("sensing-agent").address(),
            frame -> frame.getTick().getSlot() == 0 ? null : frame)) {
      Call call =
          programs
              .pullwise(
                  "run",
                  PUSH,
                  "--sensing-agent",
                  sensor.address(),
                  "--timeout=4s",
                  set("slots=120", "replications=1"))
              .end();

      assertThat(call.err()).contains("the sensing-agent has kept the others waiting");
    }
  }

  @Test
  void aFrozenSensorRaisesTheErrorAsLosingThoseUpdatesWould() throws Exception {
    List<String> settings =
        set(
            "slots=300",
            "warm_up=0",
            "replications=300",
            "channel.loss=0",
            "policy={kind: periodic, rate: 1, minimize: error}");
    Programs.Running launcher =
        programs.pullwise(
            "run", PUSH, settings, set("slot_duration=20ms"), "--trace", "--json", "--out=run");
    long sensor = programs.ticking("run").get("sensing-agent").get("pid").asLong();
    programs.signal("STOP", sensor);
    await().during(Duration.ofSeconds(2)).until(launcher.process()::isAlive);
    programs.signal("CONT", sensor);
    JsonNode frozen = launcher.end().result();

    List<List<String>> rows =
        programs.read("run/trace.csv").lines().map(row -> List.of(row.split(",", -1))).toList();
    ToDoubleBiFunction<List<String>, String> cell =
        (row, column) -> Double.parseDouble(row.get(rows.get(0).indexOf(column)));
    assertThat(rows.subList(1, rows.size()))
        .allMatch(
            row -> cell.applyAsDouble(row, "reading") == 2 * cell.applyAsDouble(row, "level"));
    Files.write(
        programs.path("lost.csv"),
        Stream.concat(
                Stream.of("lost"),
                rows.stream()
                    .skip(1)
                    .filter(row -> cell.applyAsDouble(row, "replication") == 0)
                    .map(row -> cell.applyAsDouble(row, "age") > 1 ? "1" : "0"))
            .toList());
    JsonNode lost =
        alone(
                "run",
                PUSH,
                settings,
                set("channel.loss={replay: " + programs.path("lost.csv") + "}"))
            .result();

    // With every update in time the error would be 0. Other replications meet the outage at other
    // times.
    assertThat(frozen.at("/measured/error/mean").asDouble())
        .isGreaterThan(0.5)
        .isCloseTo(lost.at("/measured/error/mean").asDouble(), withinPercentage(20));
  }
}
