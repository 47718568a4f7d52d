package dev.pullwise.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.files.InputException;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.readings.Readings;
import dev.pullwise.logs.readings.Series;
import dev.pullwise.logs.table.LogOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Small made-up logs with the quirks of real ones. */
class QuirksTest {
  private static final Path CASES = Path.of("src/test/resources/cases");

  @TempDir Path folder;

  private static Readings read(Path path, String column) {
    return column == null ? Logs.read(path) : Logs.read(path, column);
  }

  private Path write(String name, String text) throws IOException {
    return Files.writeString(folder.resolve(name), text.replace("~", "\n"));
  }

  @ParameterizedTest
  @CsvSource({
    "bursts.csv,, 660, 900",
    "serial-dates.csv,, 40, 7200",
    "short-years.txt, temp, 58, 86400",
    "prometheus-bare-list.json,, 30, 300",
    "rssi-in-array.jsonl, rssi, 30, 600",
    "nul-before-quote.csv,, 40, 60",
    "iso-date-cells.xlsx,, 30, 600",
    "padded-format.xlsx,, 30, 600",
    "one-column.xlsx,, 30, 60"
  })
  void readsEveryReadingAtItsPace(String file, String column, int readings, long seconds) {
    Series series = read(CASES.resolve(file), column).sensors().get(0);

    assertThat(series.size()).isEqualTo(readings);
    assertThat(series.interval()).isEqualTo(seconds * 1_000_000);
  }

  @ParameterizedTest
  @CsvSource({
    "short-years.txt, temp, from 1968-12-02 to 1969-01-30",
    "late-start.csv,, from 2025-03-11",
    "spaced-header.txt, Temperature, header on line 1"
  })
  void saysHowItRead(String file, String column, String remark) {
    assertThat(read(CASES.resolve(file), column).remarks()).anyMatch(each -> each.contains(remark));
  }

  @ParameterizedTest
  @CsvSource({"wide-rows.csv, field2, decimal commas", "events.txt,, a log of events"})
  void refusesWithTheCause(String file, String column, String cause) {
    assertThatThrownBy(() -> read(CASES.resolve(file), column))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }

  @Test
  void timesAloneAreNotCalledEvents() {
    assertThatThrownBy(
            () -> Logs.read(write("log.csv", "time,level~2026-01-05 00:00,~2026-01-05 00:05,~")))
        .hasMessageContaining("has times but no readings");
  }

  @Test
  void aCommaAtTheEndOfEachRowIsNoDecimalComma() throws IOException {
    assertThat(
            Logs.read(write("log.csv", "hour,minute,count~08,00,71,~08,05,72,~08,10,75,~"), "count")
                .sensors()
                .get(0)
                .stream())
        .containsExactly(71.0, 72.0, 75.0);
  }

  @Test
  void eachOfInfluxsTablesHasItsOwnHeader() {
    assertThat(
            Readings.read(
                    List.of(CASES.resolve("influx-two-headers.csv")),
                    List.of(),
                    null,
                    LogOptions.DETECT.alsoWhere(List.of("host=a")))
                .sensors()
                .get(0)
                .size())
        .isEqualTo(40);
  }

  @Test
  void takesTheLastHopOfMtr() {
    assertThat(LossLog.read(CASES.resolve("mtr.txt"), null, null, LogOptions.DETECT))
        .extracting(LossLog::sent, LossLog::lost)
        .containsExactly(100L, 12L);
  }

  @Test
  void warnsOfAWordAboveTheZerosAndOnes() throws IOException {
    assertThat(
            LossLog.read(write("loss.txt", "timeout~0~1~0~0~"), null, null, LogOptions.DETECT)
                .warnings())
        .singleElement()
        .asString()
        .contains("\"timeout\"");
  }

  @Test
  void oneStrayWordMakesNoSecondSensor() throws IOException {
    Readings readings =
        Logs.read(
            write(
                "log.csv",
                "time,room,temp~10:00,attic,1~10:01,attic,2~10:02,reboot,3~10:03,attic,4~10:04,attic,5~"),
            "temp");

    assertThat(readings.sensors().get(0).size()).isEqualTo(5);
    assertThat(readings.remarks()).anyMatch(remark -> remark.contains("a single row"));
  }

  @Test
  void aFolderOfDaysIsOneLogWhateverEachFilesTitleAndOrderOfColumns() throws IOException {
    write(
        "day-9.csv",
        "Logger 7, ninth day~time,temp,rh~12/01/2025 00:00,1.5,50~12/01/2025 12:00,2.5,50~");
    write(
        "day-10.csv",
        "Logger 7, tenth day~time,rh,temp~13/01/2025 00:00,50,3.5~13/01/2025 12:00,50,4.5~");
    write("day-11.csv", "time,temp,rh~");

    Readings readings = Logs.read(folder, "temp");

    assertThat(readings.sensors().get(0).stream()).containsExactly(1.5, 2.5, 3.5, 4.5);
    assertThat(readings.remarks().toString())
        .contains("3 files", "day-11.csv", "from 2025-01-12 to 2025-01-13");
  }

  @Test
  void aFaultAmongSeveralFilesIsPlacedInItsOwn() throws IOException {
    write("a.csv", "time,temp~2025-01-01 00:00,1~2025-01-01 01:00,2~");
    write(
        "b.csv",
        "time,temp~2025-01-02 00:00,1~2025-01-02 01:00,hot~2025-01-02 02:00,3~2025-01-02"
            + " 03:00,3~2025-01-02 04:00,3~");

    assertThatThrownBy(() -> Logs.read(folder, "temp")).hasMessageContaining("b.csv:3");
  }
}
