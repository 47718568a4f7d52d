package dev.pullwise.scenario;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.files.InputException;
import dev.pullwise.scenario.keys.Assignment;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class OwnModelTest {
  @TempDir Path folder;

  private Scenario read(String yaml, String... settings) throws IOException {
    return ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), yaml.replace("\\n", "\n")))
        .read(Stream.of(settings).map(Assignment::parse).toList());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      value = {
        "variables:\\n  age: {next: 1} | s.yaml:2: the variable age clashes",
        "variables:\\n  log: {next: 1} | Rename it, for instance to my_log",
        "variables:\\n  my-battery: {next: 1} | can't be the name of a variable",
        "variables:\\n  Level: {next: 1} | the variable Level clashes",
        "variables:\\n  a: {next: 1}\\n  A: {next: 1} | differs only in case",
        "measures:\\n  goe_percent: age | the measure goe_percent clashes",
        "variables: {a: {next: 1}}\\nmeasures: {a: age} | s.yaml:2: a is the name of both",
        "variables: [a] | names under it",
        "measures: age | names under it",
        "variables:\\n  a: 5 | a variable needs next",
        "variables:\\n  a: {next: min(1, a)} | put a formula with a comma in quotes",
        "variables:\\n  a: {start: 0.5, next: a} | variables.a.start is 0.5",
        "variables:\\n"
            + "  a: {next: 1}\\n"
            + "  b: {next: b + c} | s.yaml:3: variables.b.next is \"b + c\", which doesn't parse."
            + " The name c is unknown",
        "variables:\\n  a: {next: a + 1} | s.yaml:2: The variables have more than 10000 states",
        "variables: {a: {next: 1}}\\n"
            + "channel:\\n"
            + "  loss: 2 * a | s.yaml:3: channel.loss is \"2 * a\", which gives 2 where a = 1",
        "variables: {a: {next: 1}}\\nchannel:\\n  loss: 0,2 | Write decimals with a point",
        "variables: {a: {next: 1}}\\n"
            + "budget:\\n"
            + "  only_if: chance(0.5) | s.yaml:3: budget.only_if is \"chance(0.5)\", but chance may"
            + " stand only",
        "budget: {only_if: battery > 0} | the scenario has none",
        "channel:\\n  loss: if(jammed, 1, 0) | or write a number",
        "measures:\\n"
            + "  m: a\\n"
            + "sensors: [{name: x, variables: {a: {next: 1}}}, {name: y}] | s.yaml:2: for the"
            + " sensor \"y\", measures.m",
        "measures: {late: age > 5}\\npolicy: {minimize: lat} | Did you mean late?",
        "variables: {q: {next: 1}}\\npolicy: {minimize: q} | Add measures: {mean_q: q}",
        "policy: {maximize: age} | one of goe, ngoe.",
        "measures: {m: delivered}\\n"
            + "channel: {delay_slots: 1}\\n"
            + "policy: {maximize: m} | no policy can aim at behind a delay",
        "variables: {a: {next: 1}}\\n"
            + "sensors: [{name: x, link: l}, {name: y, link: l}] | can't have shared links"
      })
  void refusesWithThePlaceAndTheCure(String yaml, String said) {
    assertThatThrownBy(() -> read(yaml))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(said);
  }

  @Test
  void aStoredScenarioReadsBackAsItself() throws IOException {
    Scenario given =
        read(
            """
            variables: {on: {next: chance(0.5)}}
            measures: {late: on * (age > 5)}
            channel: {loss: on / 2}
            budget: {query_cost: 1 + on, only_if: on}
            policy: {maximize: late}
            sensors: [{name: a}, {name: b, only_if: left, query_cost: left, variables: {left: {start: 2, next: left - pulled}}}]
            """,
            "variables.on.start=1",
            "sensors.b.variables.left.start=3");
    given.origin().filled().writeTo(Files.createDirectory(folder.resolve("run")), Map.of());
    Scenario stored = ScenarioFile.open(folder.resolve("run/scenario.yaml")).read(List.of());

    assertThat(stored.origin().filled().identity()).isEqualTo(given.origin().filled().identity());
    assertThat(stored.states().stream().map(space -> space.describe(space.start())))
        .containsExactly("on = 1", "on = 1, left = 3");
    assertThat(stored.budget().costs()).containsExactly(2.0, 3.0);
    assertThat(stored.policy().aim().direction()).isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource({
    "age, false, false",
    "late, false, false",
    "wrong, true, false",
    "estimate_error, true, true"
  })
  void anAimBringsTheTruthOnlyIfItNeedsIt(String aim, boolean truth, boolean estimate)
      throws IOException {
    Scenario scenario = read("measures: {late: age > 5}", "policy.minimize=" + aim);

    assertThat(
            List.of(
                scenario.measuresTruth(),
                scenario.estimates(),
                scenario.entries().get(0).autoMaxAge()))
        .containsExactly(truth, estimate, true);
  }
}
