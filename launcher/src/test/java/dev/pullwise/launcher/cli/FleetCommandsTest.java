package dev.pullwise.launcher.cli;

import static dev.pullwise.launcher.cli.Call.set;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FleetCommandsTest extends Runs {
  @ParameterizedTest
  @ValueSource(strings = {"average", "hard"})
  void listingALoneSensorChangesNoResult(String enforce) {
    JsonNode plain =
        call("compare", STICKY, set("replications=5", "budget.enforce=" + enforce)).json();
    JsonNode fleet =
        call(
                "compare",
                STICKY,
                set("replications=5", "budget.enforce=" + enforce, "sensors=[{name: only}]"))
            .json();

    assertThat(fleet.get("results"))
        .extracting(result -> result.get("measured"))
        .containsExactlyElementsOf(plain.findValues("measured"));
  }

  @Test
  void anotherSensorLeavesTheLuckOfTheOthersAsItWas() throws IOException {
    List<List<String>> luck = new ArrayList<>();
    for (String sensors :
        List.of(
            "[{name: a}, {name: b, count: 2}]", "[{name: a}, {name: new}, {name: b, count: 3}]")) {
      call(
              "run",
              PAPER,
              "--trace",
              set(
                  "slots=50",
                  "replications=2",
                  "sensors=" + sensors,
                  "policy={kind: periodic, rate: 1}"))
          .succeeded();
      luck.add(
          rows("trace.csv").stream()
              .filter(row -> row.get("sensor").matches("a|b-[12]"))
              .map(row -> row.get("true_level") + row.get("dropped"))
              .toList());
    }

    assertThat(luck.get(1)).hasSize(300).isEqualTo(luck.get(0));
  }

  @Test
  void everyRivalKeepsTheCapAndFallsShortOfTheIndex() throws IOException {
    JsonNode results =
        call("compare", FLEET, set("slots=2000", "policy.index=weight * age^2"))
            .json()
            .get("results");

    assertThat(results)
        .extracting(result -> result.get("policy").asText())
        .containsExactly(
            "effect-aware", "periodic", "binomial", "oldest-first", "max-weight", "index");
    assertThat(results)
        .allMatch(
            result ->
                result.at("/budget/most_queries_in_a_slot").asInt() == 2
                    && result.get("sensors").size() == 26);
    assertThat(results.findValues("error_percent"))
        .hasSize(5)
        .allMatch(gain -> gain.get("mean").asDouble() > gain.get("ci95").asDouble());
    assertThat(results.at("/0/measured/error/mean").asDouble())
        .isCloseTo(results.at("/0/bound/error").asDouble(), withinPercentage(4));
    assertThat(rows("sensors.csv")).hasSize(6 * 26);
  }

  @ParameterizedTest
  @ValueSource(strings = {"fleet.json", "fleet.csv"})
  void anExportedFleetRunsAsTheSolvedOne(String name) throws IOException {
    Path fleet =
        scenario(Files.readString(FLEET).replace("queries_per_slot: 2", "").replace("5000", "500"));
    Call.of("solve", fleet, "--export", folder.resolve(name)).succeeded();

    assertThat(
            call("run", fleet, set("policy.kind=table", "policy.file=" + folder.resolve(name)))
                .result()
                .get("measured"))
        .isEqualTo(call("run", fleet).result().get("measured"));
    assertThat(Call.of("solve", fleet, "--sensor=boiler").succeeded().out())
        .contains("boiler", "silent");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      value = {
        "sensors=[{name: a}, {name: a}] | is repeated",
        "sensors.boiler.weight=0 | must be positive",
        "sensors.boilr.weight=2 | Did you mean \"boiler\"",
        "budget.per_slot=0.01 | at least 0.3144",
        "policy.kind=algorithm-1 | no meaning for a fleet"
      })
  void refusesWithTheCure(String setting, String cause) {
    assertThat(call("run", FLEET, set(setting)).refusal()).contains(cause);
  }

  @Test
  void goesFromALongLogToAReportThatShowsItLearning() throws IOException {

    assertThat(text("compare", Call.fittedGreenhouse(folder.resolve("fit"))))
        .containsPattern("^adaptive's weighted error is \\S+ ± \\S+ lower than periodic's");
    assertThat(String.join("", lines("report.html"))).contains("Queries by hour of day");
  }

  @Test
  void solvesATimerThatRetriesForEachSensor() {
    String[] settings = {
      "policy.kind=periodic-retry", "policy.rate=0.01", "sensors.door.channel.loss=0.5"
    };

    assertThat(Call.of("solve", FLEET, set(settings)).succeeded().out())
        .contains("period_slots")
        .containsPattern("door.* 200 +1 ");
    assertThat(Call.of("solve", FLEET, set(settings), "--sensor=door").succeeded().out())
        .contains("again after each loss")
        .containsPattern("period_slots +200\n");
  }
}
