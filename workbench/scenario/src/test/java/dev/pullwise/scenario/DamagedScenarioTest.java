package dev.pullwise.scenario;

import dev.pullwise.scenario.keys.Assignment;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Public, so that {@code bench/fuzz} can drive it too. */
public final class DamagedScenarioTest {
  private static final List<String> INTACT =
      List.of(
          """
          slots: 1000
          slot_duration: 10ms
          source:
            values: [0, 0.5, 1]
            edges: [1, 2]
            transitions: [[0.5, 0.25, 0.25], [0.333, 0.333, 0.333], [0, 0.1, 0.9]]
          channel: {loss: {good_to_bad: 5%, bad_to_good: 1/5}, delay_slots: {min: 0, max: 3}}
          goe: {formula: "value * exp(-0.3 * age)", max_age: 12}
          policy: {kind: table, pull_from_age: [1, 2, 3], period: 4}
          """,
"""
variables:
  battery: {start: 2, next: "min(2, battery - pulled + chance(0.2))"}
  jammed: {next: "chance(if(jammed, 0.8, 0.04))"}
measures: {late: (age > 5) * abs(truth - held) % 2}
channel: {loss: jammed / 2}
budget: {only_if: battery >= 1, query_cost: 1 + (jammed != 0)}
policy: {minimize: late}
""",
          "{\"states\": [{\"a\": 0}, {\"a\": 1}], \"table\": [[[0.5], [1.0]], [[0], [1]]]}",
          "from;a;b\na;0,9;0,1\nb;0,2;0,8\n",
          "level\n0\n1\n3\n2\n",
          "age,level,pull_probability\n1,0,0.5\n2,0,1.0\n",
          "{\"format\": 1, \"table\": [[0.5], [1.0]]}");

  /** Reads the bytes as a scenario, and as each kind of file that a scenario names. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    Damage.survives(bytes, ".yaml", file -> ScenarioFile.open(file).read(List.of()));
    for (String key : List.of("source.transitions.file", "source.replay", "policy.file")) {
      Damage.survives(
          bytes,
          bytes.length > 0 && bytes[0] == '{' ? ".json" : ".csv",
          file ->
              ScenarioFile.defaults(Map.of())
                  .read(List.of(Assignment.parse("slots=1"), Assignment.parse(key + "=" + file))));
    }
  }

  @Property(seed = "1", tries = 1000)
  void givesAScenarioOrAClearError(@ForAll @IntRange(max = 12) int kind, @ForAll long seed)
      throws IOException {
    fuzzerTestOneInput(Damage.to(INTACT.get(kind > 6 ? kind % 2 : kind), seed));
  }
}
