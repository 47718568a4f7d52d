package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.launcher.cli.Call;
import dev.pullwise.proto.Slot;
import dev.pullwise.proto.Tick;
import dev.pullwise.proto.Update;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Fleets, learning and the truth, over sockets. */
class EnginesIT extends SystemTest {
  private static final Path FLEET = PAPER.resolveSibling("fleet.yaml");

  @Test
  void aFleetGivesTheSameBitsUnderEveryPolicyAndBudget() throws Exception {
    assertSameBits(
        "sweep",
        FLEET,
        "--policies=effect-aware,adaptive,periodic,periodic-retry,binomial,oldest-first,max-weight,index",
        "--vary=budget={query_cost: 1, per_slot: 2},{query_cost: 1, per_slot: 2, window: 50,"
            + " queries_per_slot: 3}",
        set(
            "slots=150",
            "replications=2",
            "warm_up=10",
            "policy.index=age * (1 - loss)",
            "sensors.door.channel.delay_slots={min: 0, max: 2}",
            "sensors.boiler.query_cost=0.5",
            "sensors.boiler.truth.alarm={above: 0.7}"));
  }

  @Test
  void aFittedFleetLearnsTheSameFromReadingsAndHours() throws Exception {

    assertSameBits(
        "sweep",
        Call.fittedGreenhouse(programs.path("fit")),
        "--vary=policy.minimize=error,wrong",
        set("replications=2"));
    assertThat(programs.read("run/trace.csv").lines().findFirst().orElseThrow())
        .endsWith(",estimate");
    assertThat(programs.read("run/summary.json")).contains("estimate_error");
  }

  @Test
  void eachAimMeetsItsPrediction() throws Exception {
    JsonNode results =
        programs
            .pullwise(
                "sweep",
                PAPER,
                "--json",
                "--vary=policy.minimize=error,wrong,aoii,alarm",
                "--vary=channel.loss=0.2,{good_to_bad: 0.05, bad_to_good: 0.2}",
                set(
                    "source={levels: 5, transitions: {walk: 0.1}}",
                    "truth.alarm.above=0.6",
                    "goe.max_age=30",
                    "budget.per_slot=0.1",
                    "slots=2000",
                    "replications=100",
                    "warm_up=100"))
            .end()
            .json()
            .get("results");

    assertThat(results)
        .hasSize(8)
        .allSatisfy(
            result -> {
              String aim = result.get("aim").asText();
              assertThat(result.at("/measured/" + aim + "/mean").asDouble())
                  .as("%s", result.get("varied"))
                  .isCloseTo(
                      result.at("/predicted/" + aim).asDouble(),
                      within(2 * result.at("/measured/" + aim + "/ci95").asDouble()));
            });
  }

  @Test
  void theActuationAgentGetsNoTruthThatItDidNotPull() throws Exception {
    Files.writeString(
        programs.path("levels.csv"),
        IntStream.range(0, 60)
            .mapToObj(slot -> slot % 10 + "," + (slot + 0.125))
            .collect(joining("\n", "level,reading\n", "\n")));

    try (var channel = new Relay(programs.pullwise("channel-emulator").address())) {
      JsonNode result =
          programs
              .pullwise(
                  "run",
                  PAPER,
                  "--json",
                  "--channel-emulator",
                  channel.address(),
                  set(
                      "slots=60",
                      "replications=1",
                      "source.replay=levels.csv",
                      "budget.per_slot=0.1",
                      "policy={kind: adaptive, minimize: error}"))
              .end()
              .result();
      List<Slot> frames = new ArrayList<>();
      Set<Integer> pulled = new HashSet<>();
      for (int frame = 1; frame <= 60; frame++) {
        Slot asked = Slot.parseFrom(channel.fromNeighbour.get(frame));
        pulled.addAll(asked.getQueriesCount() > 0 ? Set.of(asked.getTick().getSlot()) : Set.of());
        frames.add(Slot.parseFrom(channel.toNeighbour.get(frame)));
      }

      assertThat(result.at("/measured/error/mean").asDouble()).isPositive();
      assertThat(frames)
          .allSatisfy(
              frame ->
                  assertThat(frame)
                      .isEqualTo(
                          Slot.newBuilder()
                              .setTick(frame.getTick())
                              .addAllUpdates(frame.getUpdatesList())
                              .build()));
      assertThat(frames.stream().flatMap(frame -> frame.getUpdatesList().stream()))
          .hasSizeBetween(5, 12)
          .allMatch(
              update ->
                  pulled.contains(update.getSlot())
                      && update.getReading() == update.getSlot() - 0.875);
    }
  }

  @Test
  void aSensorThatCannotTellItsTruthLeavesTheMeasuresOut() throws Exception {
    Programs.Running launcher =
        programs.pullwise(
            "run",
            PAPER,
            "--sensing-agent",
            programs.pythonSensor(Call.PROJECT),
            "--out=run",
            "--linger=1m",
            set("slots=50", "replications=2", "truth={}"));
    launcher.printed("(Folder)");

    assertThat(Call.parse(programs.read("run/summary.json")).at("/results/0/measured").has("error"))
        .isFalse();
    assertThat(launcher.err()).content().contains(MeasuredRun.NO_TRUTH);
    assertThat(Programs.get(launcher.printed("Live page +(\\S+)")))
        .as("the live page predicts nothing either")
        .doesNotContain("0.4385");
  }

  @Test
  void anAgentThatLacksAFeatureIsRefusedByItsName() throws Exception {
    try (var sensor = new RogueSensor(1, reply -> reply)) {
      Call call =
          programs
              .pullwise(
                  "run",
                  PAPER,
                  "--sensing-agent",
                  sensor.address(),
                  set("sensors=[{name: a}, {name: b}]", "budget.per_slot=1"))
              .end();

      assertThat(call.status()).isNotZero();
      assertThat(call.err()).contains("sensing-agent", "fleet").doesNotContain("\tat ");
    }
  }

  @Test
  void aTimerThatRetriesGivesTheSameBitsAloneAndOnASharedLink() throws Exception {
    assertSameBits(
        "sweep",
        PAPER,
        "--policies=periodic-retry",
        "--vary=sensors=[{name: a}],[{name: a, link: x}, {name: b, link: x}, {name: c}]",
        "--vary=channel.delay_slots=0,2",
        set("slots=150", "replications=3", "budget.per_slot=0.15"));
  }

  @Test
  void anOlderActuationAgentIsRefusedATimerThatRetries() throws Exception {
    try (var older = new OlderActuationAgent()) {
      Call call = runWith(older, "policy.kind=periodic-retry");

      assertThat(call.status()).isNotZero();
      assertThat(call.err())
          .contains("actuation-agent", "lacks what this run needs: periodic-retry;");
    }
  }

  @Test
  void signalsGiveTheSameBits() throws Exception {
    Path log = programs.path("signals.csv");
    Files.write(
        log,
        Stream.concat(
                Stream.of("door,total,direction"),
                IntStream.range(0, 600)
                    .mapToObj(
                        row ->
                            (row % 23 < 2 ? 1 : 0)
                                + ","
                                + (3 * row + row % 2)
                                + ","
                                + (340 + row * row % 41) % 360))
            .toList());
    Call.of("fit", log, "--column=*", "--minimize=error", "--out", programs.path("fit"))
        .succeeded();

    assertThat(programs.path("fit/scenario.yaml"))
        .content()
        .contains("signal: switch", "signal: counter", "signal: angle");
    assertSameBits(
        "compare",
        programs.path("fit/scenario.yaml"),
        "--policies=adaptive,on-change",
        set("replications=2"));
  }

  @Test
  void anOlderActuationAgentIsRefusedLearningAnAngle() throws Exception {
    try (var older = new OlderActuationAgent()) {
      Call call = runWith(older, "policy={kind: adaptive, minimize: error}", "source.signal=angle");

      assertThat(call.status()).isNotZero();
      assertThat(call.err()).contains("actuation-agent", "lacks what this run needs: signal;");
    }
  }

  static Stream<Arguments> faultyChannels() {
    BiFunction<UnaryOperator<Slot.Builder>, String, Arguments> faulty = Arguments::of;
    return Stream.of(
        faulty.apply(
            frame ->
                frame
                    .addUpdates(Update.newBuilder().setSlot(5))
                    .addUpdates(Update.newBuilder().setSlot(5)),
            "an unasked update"),
        faulty.apply(
            frame -> frame.clearUpdates().addUpdates(Update.newBuilder().setSlot(2)),
            "an update of slot 2 in slot 5"),
        faulty.apply(frame -> frame.setTick(Tick.newBuilder().setSlot(6)), "the tick of slot 6"));
  }

  @ParameterizedTest
  @MethodSource("faultyChannels")
  void theActuationAgentNamesAFaultyChannel(UnaryOperator<Slot.Builder> mischief, String cause)
      throws Exception {
    try (var channel =
        new Relay(
            programs.pullwise("channel-emulator").address(),
            frame -> frame.getTick().getSlot() == 5 ? mischief.apply(frame) : frame)) {
      Call call =
          programs
              .pullwise(
                  "run",
                  PAPER,
                  "--channel-emulator",
                  channel.address(),
                  set("replications=1", "channel.loss=0", "policy={kind: periodic, rate: 1}"))
              .end();

      assertThat(call.status()).isEqualTo(1);
      assertThat(call.err()).contains("the channel-emulator broke the protocol", cause);
    }
  }

  @Test
  void sharedLinksGiveTheSameBits() throws Exception {
    assertSameBits(
        "sweep",
        PAPER,
        "--policies=effect-aware,adaptive,on-change,periodic",
        "--vary=channel.delay_slots=0,3",
        set(
            "slots=200",
            "replications=3",
            "policy.minimize=error",
            "sensors=[{name: a, link: x}, {name: b}, {name: c, link: x, count: 2}]"));
  }

  private Call runWith(OlderActuationAgent older, String... settings) throws Exception {
    return programs
        .pullwise("run", PAPER, "--actuation-agent", older.address(), set(settings))
        .end();
  }
}
