package dev.pullwise.scenario;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.Grid;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ScenarioTest {
  @TempDir Path folder;

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("\\n", "\n").replace("\\t", "\t"));
  }

  private Scenario read(String text, String... overrides) throws IOException {
    return ScenarioFile.open(write("s.yaml", text))
        .read(Stream.of(overrides).map(Assignment::parse).toList());
  }

  @Test
  void refusesAliasesThatMultiply() {
    String bomb =
        IntStream.range(1, 12)
            .mapToObj(
                at -> "a" + at + ": &a" + at + " [" + ("*a" + (at - 1) + ",").repeat(9) + "]\n")
            .collect(joining("", "a0: &a0 [1]\n", ""));
    assertThatThrownBy(() -> read(bomb))
        .hasMessageContaining("counting what each alias stands for");
  }

  @Test
  void scalesRowsThatMissOneByRounding() throws IOException {
    Scenario scenario =
        read("source: {transitions: [[0.333, 0.333, 0.333], [0.06, 0.94, 0], [0, 0, 1]]}");
    assertThat(scenario.sensors().get(0).source().transitions().matrix()[0][0])
        .isCloseTo(1 / 3.0, within(1e-15));
    assertThat(scenario.origin().notes()).singleElement().asString().contains("row 1,");
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "x-UTF-16LE-BOM", "windows-1252"})
  void readsAnyCommonEncoding(String encoding) throws IOException {
    Path file =
        Files.writeString(
            folder.resolve("s.yaml"),
            "# 20 °C\r\nchannel:\r\n  loss: 30 %\r\n",
            Charset.forName(encoding));
    assertThat(ScenarioFile.open(file).read(List.of()).sensors().get(0).loss().mean())
        .isEqualTo(0.3);
    assertThat(ScenarioFile.open(file).read(List.of()).origin().notes())
        .filteredOn(note -> note.contains("save it as UTF-8"))
        .hasSize(encoding.equals("windows-1252") ? 1 : 0);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "0.9,0.1\n0.25,0.75",
        "Matrix\n\n0,9;0,1\n0,25;0,75\n;\n",
        ",0,1\n0,0.9,0.1\n1,0.25,0.75",
        "0,1\n0.9,0.1\n0.25,0.75",
        "\"V1\" \"V2\"\n\"1\" 0.9 0.1\n\"2\" 0.25 0.75",
        "from,low,high\nlow,90%,10%\nhigh,25%,75%",
        "# numpy\n9.0e-01 1.0e-01\n2.5e-01 7.5e-01"
      })
  void readsAMatrixHoweverItWasSaved(String text) throws IOException {
    write("m.csv", text);
    assertThat(
            read("source: {transitions: {file: m.csv}}")
                .sensors()
                .get(0)
                .source()
                .transitions()
                .matrix())
        .isDeepEqualTo(new double[][] {{0.9, 0.1}, {0.25, 0.75}});
  }

  @Test
  void anOverrideDisplacesAnotherWayOfSayingTheSame() throws IOException {
    Scenario scenario =
        read(
            "source: {levels: 5, transitions: {sticky: 0.9}}",
            "source.values=[0, 1]",
            "source.transitions.walk=0.25");
    assertThat(scenario.sensors().get(0).source().transitions().matrix()[0])
        .containsExactly(0.75, 0.25);
  }

  @Test
  void aStoredScenarioNeedsNoOtherFolder() throws IOException {
    write("m.csv", "0.333,0.666\n0.5,0.5");
    write("l.csv", "slot,level\n1,0\n2,1\n3,1");
    write("x.csv", "0\n1\n0");
    Scenario scenario =
        read(
            "{slots: 3, slot_duration: 1.5s, source: {transitions: {file: m.csv}, replay: l.csv},"
                + " channel: {loss: {replay: x.csv}, delay_slots: {max: 2}}, goe: {formula: '-age',"
                + " max_age: auto}, policy: {period: 7}}");
    Path copy = Files.createDirectory(folder.resolve("copy"));
    scenario.origin().filled().writeTo(copy, Map.of());
    assertThat(
            ScenarioFile.open(copy.resolve("scenario.yaml"))
                .read(List.of())
                .origin()
                .filled()
                .identity())
        .isEqualTo(scenario.origin().filled().identity());
  }

  @Test
  void refusesMoreSlotsThanTheRecordingHolds() throws IOException {
    write("l.csv", "0\n1\n1");
    assertThatThrownBy(() -> read("slots: 4\nsource: {replay: l.csv}"))
        .hasMessageContainingAll("s.yaml:1", "slots: 3 or fewer");
  }

  @Test
  void stepsARangeInDecimalAndKeepsBracketsWhole() {
    List<List<Assignment>> grid =
        Grid.parse(List.of("channel.loss=0.1:0.3:0.1", "goe.formula=value / min(age, 3),-age"), 1);
    assertThat(grid).hasSize(6);
    assertThat(grid.get(4))
        .extracting(Assignment::plain)
        .containsExactly(0.3, "value / min(age, 3)");
    assertThatThrownBy(() -> Grid.parse(List.of("seed=1:1000:1", "slots=1:1000:1"), 1))
        .hasMessageContaining("over the limit");
  }
}
