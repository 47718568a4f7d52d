package dev.pullwise.report.text;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.grid.GridPoint;
import dev.pullwise.experiment.results.RunResult;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.scenario.keys.PolicyKind;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.SplittableRandom;
import java.util.function.Function;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Draws comparisons with sensors that push, and reads what is said of them. {@code
 * bench/combinations} draws many more.
 */
class PushCombinationsTest {
  private static final String TIMER_WINS = "^The timer wins";
  private static final String TIE = "^The difference is within chance";
  private static final String LEADER_WINS = "^(?!The timer wins|The difference|.* both score 0)";

  /** Pairs of statements that can't both be true of one result. */
  private static final List<List<String>> CONTRADICTIONS =
      List.of(
          List.of(TIMER_WINS, "No periodic poll reaches| wins on |interval is too wide"),
          List.of(TIMER_WINS, "a periodic poll needs .* (1\\.[1-9]|[2-9]|\\d\\d)[\\d.]* times"),
          List.of(TIE, "periodic poll (needs|reaches)| wins on "),
          List.of(TIE + "|" + LEADER_WINS, "(Here|So does) periodic[ ,]"),
          List.of(LEADER_WINS, "a periodic poll needs .* 0\\.[0-8]\\d* times"),
          List.of(LEADER_WINS, "The best policy here is periodic:|interval is too wide"),
          List.of("The best policy here is (push|on-change):", "Sensors that push do worse"),
          List.of("The best policy here is (?!push|on-change)", "Sensors that push do better"),
          List.of(
              "^The timer wins: the policy push",
              "do better than sensors[^\n]*under the policy push"),
          List.of("^The timer wins: on-change", "do better than sensors[^\n]*under on-change"),
          List.of(TIMER_WINS, "push are within chance[^\n]*under LEADER, [^\n]*under periodic\\."),
          List.of(TIE, "push do (better|worse)[^\n]*under LEADER, [^\n]*under periodic\\."));

  @TempDir Path folder;

  static IntStream seeds() {
    return IntStream.range(0, Integer.getInteger("pushes", 6));
  }

  private String draw(int seed) throws IOException {
    var random = new SplittableRandom(seed);
    Function<String, String> any =
        choices -> {
          String[] each = choices.split("\\|", -1);
          return each[random.nextInt(each.length)];
        };
    int stay = 1 + random.nextInt(30);
    Files.writeString(
        folder.resolve("log.csv"),
        IntStream.range(0, 1000).mapToObj(slot -> slot / stay % 4 + "\n").collect(joining()));
    Files.writeString(
        folder.resolve("lost.csv"),
        IntStream.range(0, 1000)
            .mapToObj(slot -> slot % 97 < stay ? "1\n" : "0\n")
            .collect(joining()));
    String sources =
        "{levels: 4}|{levels: 2, transitions: {sticky: 0.7}}|{levels: 6, transitions: {walk:"
            + " 0.2}}|{levels: 5, transitions: {walk: 0.02}}|{transitions: [[0, 1, 0], [0, 0, 1],"
            + " [1, 0, 0]]}|{levels: 4, transitions: {sticky: 0.95}, replay: log.csv}";
    String channels =
        "{}|{loss: 0}|{loss: 0.6}|{loss: {good_to_bad: 0.01, bad_to_good: 0.02}}|{loss: {replay:"
            + " lost.csv}}|{delay_slots: 3}|{loss: 0.05, delay_slots: {min: 0, max:"
            + " 6}}|{query_loss: 0.3}";
    boolean fleet = random.nextInt(4) == 0;
    return "{slots: 1000, replications: 10, seed: "
        + seed
        + (fleet
            ? ", sensors: [{name: a, count: 2, source: "
                + any.apply(sources)
                + "}, {name: b, weight: "
                + any.apply("0.1|1|5")
                + ", source: "
                + any.apply(sources)
                + "}]"
            : ", source: " + any.apply(sources))
        + ", channel: "
        + any.apply(channels)
        + ", goe: {max_age: 100}, budget: {query_cost: 1, per_slot: "
        + Double.parseDouble(any.apply("0.04|0.1|0.25|0.5")) * (fleet ? 3 : 1)
        + any.apply("||, enforce: hard|, window: 200")
        + "}, compare: ["
        + any.apply(
            "push, on-change, effect-aware|push, on-change, effect-aware|on-change, push,"
                + " effect-aware|effect-aware, push, on-change")
        + ", periodic, periodic-retry], policy: {"
        + any.apply(
            "maximize: goe}|minimize: error}|minimize: error}|minimize: wrong}|minimize:"
                + " aoii}|minimize: alarm}, truth: {alarm: {above: 0.7}}")
        + "}";
  }

  @ParameterizedTest
  @MethodSource("seeds")
  void aLossToATimerIsWarnedOfAndNoTwoSentencesContradictEachOther(int seed) throws IOException {
    String yaml = draw(seed);
    var file = ScenarioFile.open(Files.writeString(folder.resolve("s.yaml"), yaml));
    List<PolicyKind> policies = file.read(List.of()).listedToCompare();
    Summary summary =
        Runner.inProcess(
                new Experiment(
                    Experiment.Kind.COMPARE,
                    List.of(new GridPoint(file, List.of(), List.of(), policies))),
                folder.resolve("run"),
                (live, work) -> work.run())
            .merge(List.of());
    RunResult leader = Headline.reference(summary.results());
    String said = Findings.text(summary) + String.join(" \n", leader.warnings());

    boolean loses =
        summary.results().stream()
            .filter(result -> result.policy().startsWith("periodic"))
            .flatMap(timer -> Stream.ofNullable(timer.gain()))
            .anyMatch(gain -> gain.judged(leader.aim()).isClearlyNegative());
    if (loses) {
      assertThat(leader.warnings())
          .as("%s%n%s", yaml, said)
          .anyMatch(warning -> warning.contains("does better than " + leader.policy()));
    }
    assertThat(CONTRADICTIONS)
        .as("%s%n%s", yaml, said)
        .noneMatch(
            pair ->
                pair.stream()
                    .allMatch(
                        statement ->
                            Pattern.compile(statement.replace("LEADER", Words.name(leader)))
                                .matcher(said)
                                .find()));
  }
}
