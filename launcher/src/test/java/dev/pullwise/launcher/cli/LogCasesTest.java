package dev.pullwise.launcher.cli;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small logs with the quirks of real ones, each through the whole command. */
class LogCasesTest {
  private static final Path LOGS = Path.of("src/test/resources/logs");

  @TempDir Path folder;
  private int fits;

  private Call fit(Object... arguments) {
    return Call.of("fit", List.of(arguments), "--json", "--out", folder.resolve("out" + fits++));
  }

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("log.csv"), text.replace("~", "\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "buoy-yy-mm-dd.txt, WTMP, 40, 20.1425, 600", "ampm-own-column.csv, temp, 40, 20.1425, 3600",
        "date-and-hour-de.csv, temp, 48, 20.48125, 3600",
        "date-and-time-int.csv, temp, 48, 20.48125, 3600",
    "dst-abbrev.csv, temp, 40, 20.1425, 600", "dst-naive.csv, temp, 40, 20.1425, 600",
        "millis-restart.csv, temp, 40, 20.1425, 2",
        "clock12-no-marker.csv, temp, 40, 20.1425, 3600",
    "radio-repeats.jsonl, temp, 9, 22.0556, 60", "cut-in-value.csv, temp, 39, 20.1128, 60",
        "workbook.xlsx, temp, 40, 20.1425, 600", "prometheus-range.json, temp, 40, 20.1425, 600",
    "serial-keyvalue.txt, temp, 40, 20.1425, 600", "line-protocol.txt, temp, 40, 20.1425, 600",
        "topic-then-json.log, temp, 40, 20.1425, 600", "serial-labels.txt, temp, 40, 20.1425, 0",
    "influx-annotated.csv, temp, 40, 20.1425, 600", "topic-then-cut-json.log, temp, 40, 20.1425, 2"
  })
  void readsTheReadings(String file, String column, int used, double mean, double seconds) {
    JsonNode seen = fit(LOGS.resolve(file), "--column", column).json().get("readings");

    assertThat(seen.get("used").asInt()).isEqualTo(used);
    assertThat(seen.get("mean").asDouble()).isCloseTo(mean, within(1e-4));
    assertThat(seen.get("interval_seconds").asDouble()).isEqualTo(seconds);
  }

  @ParameterizedTest
  @CsvSource({
    "buoy-yy-mm-dd.txt, WTMP",
    "millis-restart.csv, temp",
    "dst-naive.csv, temp",
    "clock12-no-marker.csv, temp"
  })
  void putsTheRowsInTheOrderOfTime(String file, String column) {
    JsonNode plain = fit(LOGS.resolve("workbook.xlsx"), "--column=temp").json();

    assertThat(fit(LOGS.resolve(file), "--column", column).json().at("/source/edges"))
        .isEqualTo(plain.at("/source/edges"));
  }

  @ParameterizedTest
  @CsvSource({
    "renamed-device.jsonl, fCnt, 50, 5",
    "word-status.tsv, 2, 40, 3",
    "fping.txt,, 40, 5",
    "iperf-udp.txt,, 2000, 30",
    "ping-quiet.txt,, 20, 0",
    "ping-windows-zh.txt,, 20, 3",
    "ping-windows-break.txt,, 20, 3",
    "ping-windows-ru.txt,, 40, 5",
    "ping-linux-pt.txt,, 20, 10",
    "long-outage.csv.gz,, 20000, 7122"
  })
  void countsTheLosses(String file, String column, int sent, int lost) {
    JsonNode loss =
        fit(
                "--loss-log",
                LOGS.resolve(file),
                column == null ? List.of() : List.of("--loss-column", column))
            .json()
            .get("loss");

    assertThat(List.of(loss.get("sent").asInt(), loss.get("lost").asInt()))
        .containsExactly(sent, lost);
  }

  @Test
  void aScenarioCoversItsLossLogAndTakesTotalsAsIndependent() {
    assertThat(
            Path.of(
                fit("--loss-log", LOGS.resolve("long-outage.csv.gz"))
                    .json()
                    .get("scenario")
                    .asText()))
        .content()
        .contains("slots: 20000");
    assertThat(
            Path.of(
                fit("--loss-log", LOGS.resolve("iperf-udp.txt")).json().get("scenario").asText()))
        .content()
        .contains("loss: 0.015");
  }

  @Test
  void holdsALogOfChangesOrSuggestsIt() throws IOException {
    Path export = LOGS.resolve("on-change.csv");
    Path other = write(Files.readString(export).replace("last_changed", "time"));
    assertThat(fit(other, "--column=state").json().get("warnings").toString()).contains("--hold");

    for (JsonNode fit :
        List.of(
            fit(export, "--column=state").json(), fit(other, "--column=state", "--hold").json())) {
      assertThat(fit.at("/source/fitted_slots").asInt() + fit.at("/source/held_out_slots").asInt())
          .isEqualTo(286);
      assertThat(fit.at("/source/slot_seconds").asDouble()).isEqualTo(5);
      assertThat(fit.at("/readings/mean").asDouble()).isCloseTo(1737, within(1.0));
    }
  }

  @Test
  void saysWhatIsCutOffOrEmpty() {
    assertThat(fit(LOGS.resolve("cut-in-value.csv"), "--column=temp").succeeded().out())
        .contains("is cut off");
    assertThat(fit(LOGS.resolve("empty-column.csv"), "--column=temp").refusal())
        .contains("\"temp\" is empty");
  }

  @Test
  void oneSeriesNeedsNoColumnAndItsLabelsSelect() {
    Path file = LOGS.resolve("prometheus-range.json");

    assertThat(fit(file).json().at("/readings/used").asInt()).isEqualTo(40);
    assertThat(fit(file, "--where=__name__=attic").refusal())
        .contains("no row with a reading matches");
  }

  @Test
  void saysWhyBothScoreNothing() {
    String scenario =
        fit(LOGS.resolve("falls-below-fit.csv"), "--column=temp").json().get("scenario").asText();

    assertThat(
            Call.of("compare", scenario, "--in-process", "--out", folder.resolve("run"))
                .succeeded()
                .out()
                .replaceAll("\\s+", " "))
        .contains("both score 0", "has a value of 0")
        .doesNotContain("To reach");
  }

  /** The cure is taken from the message, as a user would take it. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
day;v~01/02/2024;1~02/02/2024;2~03/02/2024;4~ | more than one order | --date-order dmy | 7
v;w~1,234;a~1,250;b~998;c~ | decimals or the thousands | --decimal point | 3482
time,entity_id,v~1,a,1~2,a,2~3,b,7~4,b,8~5,a,3~ | several sensors | --where entity_id=a | 6
time,what,v~1,a,1~1,b,7~2,a,2~2,b,8~3,a,3~3,b,9~ | several sensors | --where what=a | 6
time,what,v~1,a,1~1,b,7~2,a,2~2,b,8~3,a,3~3,b,9~ | several sensors | --by what | 30
time,sensor,v~1,old,1~2,old,2~3,new,3~4,new,4~ | renamed | --where 'sensor=*' | 10
time,v~1,1~2,ERR~3,2~4,5~ | log.csv:3: "v" is "ERR" | --missing ERR | 8
time,v~noon,1~one,2~two,5~ | no time that Pullwise can read | --time-column none | 8
v~12~-200~14~13~15~ | -200 | --missing -200 | 54
time,v~1,1~1,2~1,3~2,4~2,5~2,6~3,7~3,8~3,9~ | too coarse | --time-column none | 45
""")
  void eachCureGivesTheRightAnswer(String text, String cause, String cure, double sum)
      throws IOException {
    List<Object> command = List.of(write(text), "--column=v", "--holdout=0");
    assertThat(fit(command).err()).contains(cause, cure);

    JsonNode seen =
        fit(command, List.of(cure.replace("'", "").split(" ", -1))).json().get("readings");
    assertThat(seen.get("mean").asDouble() * seen.get("used").asInt()).isCloseTo(sum, within(1e-9));
  }

  @Test
  void theOptionsThatRemarksOfferUndoAGuess() throws IOException {
    Path ids = write("880041" + "~61.25~60.5".repeat(10) + "~");
    assertThat(fit(ids, "--header").json().at("/readings/used").asInt()).isEqualTo(20);
    assertThat(fit(ids, "--no-header").json().at("/readings/used").asInt()).isEqualTo(21);
    Path flags = write("1 1 1 0");
    assertThat(fit("--loss-log", flags).succeeded().out()).contains("--one-means received");
    assertThat(fit("--loss-log", flags, "--one-means=received").json().at("/loss/lost").asInt())
        .isEqualTo(1);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
time,v~2024-01-01 10:00,21,5~2024-01-01 11:00,22,5~2024-01-01 12:00,21,7 | cannot be lined up
time,v,note~1,1,"open~2,2,x~3,3,y~4,5,z | log.csv:2: a quote opens here
time,v~1,3~2,(19.8)~3,4 | no plain number
time,v~1,900 W~2,1.2 kW~3,800 W | one unit
time,v1,v2~1,2,3~2,3,4 | matches "v1", "v2"
time,v~2024-01-01,1~soon,2~2024-01-03,3 | log.csv:3: the time is "soon"
""")
  void refusesWhatItWouldMisread(String text, String cause) throws IOException {
    assertThat(fit(write(text), "--column=v").refusal()).contains(cause);
  }

  @Test
  void theCureForSeveralDevicesCountsOneDevicesLosses() throws IOException {
    Path file = write("device_id,fcnt~a,1~b,70~a,2~b,71~a,5~b,72~a,6~");
    assertThat(fit("--loss-log", file).refusal()).contains("--loss-where device_id=a");

    JsonNode loss = fit("--loss-log", file, "--loss-where", "device_id=a").json().get("loss");
    assertThat(List.of(loss.get("sent").asInt(), loss.get("lost").asInt())).containsExactly(6, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "2024-01-01T%02d:00:00Z, true",
    "2024-01-01 %02d:00+01:00, true",
    "2024-01-01 %02d:00 CET, true",
    "17040%02d200, true",
    "2024-01-01 %02d:00, false",
    "2024-01-01 %02d:00:00, false"
  })
  void saysWhenTheFittedHoursAreThoseOfUtc(String time, boolean utc) throws IOException {
    Path log =
        write(
            IntStream.range(0, 20)
                .mapToObj(hour -> time.formatted(hour) + "," + hour % 7)
                .collect(joining("~", "time,v~", "~")));

    assertThat(
            Files.readString(Path.of(fit(log).json().get("scenario").asText()))
                .contains("zone: UTC"))
        .isEqualTo(utc);
  }

  @Test
  void aLongerSlotCuresGapsAndTheLimit() throws IOException {
    // Three readings a minute apart, every five minutes.
    Path log =
        write(
            IntStream.range(0, 600)
                .mapToObj(row -> (row / 3 * 300 + row % 3 * 60) + "," + row % 7)
                .collect(joining("~", "seconds,v~", "~")));
    assertThat(fit(log).succeeded().err()).contains("A longer --slot");
    assertThat(fit(log, "--slot=1ms", "--hold").refusal()).contains("Give a longer --slot");

    JsonNode cured = fit(log, "--slot=5m").json();
    assertThat(cured.get("warnings").toString()).doesNotContain("--slot");
    assertThat(cured.at("/source/gaps").asInt(-1)).isZero();
    assertThat(
            cured.at("/source/fitted_slots").asInt() + cured.at("/source/held_out_slots").asInt())
        .isEqualTo(200);
  }

  @Test
  void namingTheSeparatorCuresAWrongGuess() throws IOException {
    // The notes hold more digits than the readings, and split at their commas.
    Path log = write("note;v~x,1000,2000,y;1~x,1000,y;2~x,1000,2000,3000,y;6~");
    assertThat(fit(log, "--column=v").refusal()).contains("--separator");

    JsonNode seen =
        fit(log, "--column=v", "--holdout=0", "--separator=semicolon").json().get("readings");
    assertThat(seen.get("used").asInt()).isEqualTo(3);
    assertThat(seen.get("mean").asDouble()).isEqualTo(3);
  }
}
