package dev.pullwise.launcher.system;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Variables and a scenario's own measures, over sockets. */
class VariablesIT extends SystemTest {
  private static final Path GALLERY = PAPER.resolveSibling("models");

  @Test
  void aFleetGivesTheSameBitsInBothEngines() throws Exception {
    assertSameBits(
        "sweep",
        GALLERY.resolve("sun-and-cloud.yaml"),
        "--policies=effect-aware,periodic,periodic-retry,index",
        "--vary=budget.enforce=average,hard",
        Call.set(
            "slots=120",
            "replications=2",
            "warm_up=10",
            "goe={max_age: 30, formula: sun / age}",
            "policy.index=battery * age",
            "truth.estimate=true",
            "channel={loss: 0.5 - sun / 4, query_loss: 0.1}",
            "budget.query_cost=1 + request",
            "budget.per_slot=0.6",
            "sensors=[{name: a, count: 2}, {name: b, variables: {tries: {next: \"min(2, (tries +"
                + " pulled) * (1 - delivered))\"}}}]"));
    assertThat(programs.read("run/trace.csv").lines().findFirst().orElseThrow())
        .contains(",battery,sun,request,tries,", ",miss");
    assertThat(programs.read("run/metrics.prom"))
        .containsPattern("pullwise_sensor_measure\\{measure=\"miss\"")
        .containsPattern("pullwise_result_measure\\{measure=\"miss\"");
  }

  @Test
  void byTheWallClockARunWithoutOverrunsGivesThoseBitsToo() throws Exception {
    List<Object> command =
        List.of(
            "run",
            GALLERY.resolve("requests.yaml"),
            "--trace",
            Call.set("slots=8", "replications=5"));
    JsonNode paced =
        programs
            .pullwise(command, "--set=slot_duration=250ms", "--json", "--out=run")
            .end()
            .result();
    alone(command);

    assertThat(paced.at("/pacing/overruns").asInt()).isZero();
    assertSameAsAlone("run", "trace.csv");
    assertSameAsAlone("run", "replications.csv");
  }

  @Test
  void everyModelOfTheGalleryMeetsItsPredictions() throws Exception {
    List<String> agents = new ArrayList<>();
    for (String role : List.of("sensing-agent", "channel-emulator", "actuation-agent")) {
      agents.add("--" + role + "=" + programs.pullwise(role).address());
    }
    try (Stream<Path> models = Files.list(GALLERY)) {
      assertThat(models)
          .hasSize(10)
          .allSatisfy(
              model -> {
                JsonNode result =
                    Call.of(
                            "run",
                            model,
                            agents,
                            "--json",
                            "--out",
                            programs.path(model.getFileName() + ".run"),
                            Call.set("slots=1200", "warm_up=200", "replications=100"))
                        .result();
                assertThat(result.get("predicted").has(result.get("aim").asText())).isTrue();
                result
                    .get("predicted")
                    .forEachEntry(
                        (key, predicted) ->
                            assertThat(result.at("/measured/" + key + "/mean").asDouble())
                                .as("%s in %s", key, model)
                                // The query rate counts the warm-up too, in which a full battery is
                                // spent.
                                .isCloseTo(
                                    predicted.asDouble(),
                                    within(
                                        2 * result.at("/measured/" + key + "/ci95").asDouble()
                                            + (key.equals("query_rate") ? 5.0 / 1200 : 1e-6))));
              });
    }
  }
}
