package dev.pullwise.logs;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.logs.readings.Series;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Which column is read, what it is called, and what its unit is. */
class ColumnsTest {
  private static final String STACKED =
      ",Roof,Roof,Shed~,Yield,Power,Yield~,Analog,Analog,Analog~hh:mm,[Wh],[W],[Wh]~10:00,1,4,7~10:05,2,5,8~10:10,3,6,9~";

  @TempDir Path folder;

  private Path json(String text) throws IOException {
    return Logs.write(folder, text.replace('\'', '"'));
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "{'meter': {'unit': 'W', 'points': [{'t': 1770000000, 'w': 5}, {'t': 1770000060, 'w': 3},"
            + " {'t': 1770000120, 'w': 4}]}}",
        "{'links': [{'page': 1}], 'results': [{'points': [[1770000000, 5], [1770000060, 3],"
            + " [1770000120, 4]]}]}",
        "{'height': 38, 'hourly': {'time': [1770000000, 1770000060, 1770000120], 'w': [5, 3, 4]}}",
        "{'points': [{'t': 1770000000, 'w': 5}, {'t': 1770000060, 'w': 3}, {'t': 1770000120, 'w':"
            + " 4}, {'t': 17",
        "[[{'t': 1770000000, 'w': 5}, {'t': 1770000060, 'w': 3}, {'t': 1770000120, 'w': 4}]]",
        "{'t': 1770000000, 'w': 5, 'via': [{'a': 1}, {'a': 2}, {'a': 3}]}~{'t': 1770000060, 'w':"
            + " 3}~{'t': 1770000120, 'w': 4}",
        "1770000000→5~1770000060→3~1770000120→4~"
      })
  void findsTheReadingsAndTheirTimesUnasked(String text) throws IOException {
    Series series = Logs.series(json(text));
    assertThat(series.stream()).containsExactly(5.0, 3.0, 4.0);
    assertThat(Logs.stepsInSeconds(series)).containsOnly(60);
  }

  @Test
  void twoListsOfRowsAreTwoSensors() throws IOException {
    String rows = "[{'t': 10, 'w': 5}, {'t': 20, 'w': 3}, {'t': 30, 'w': 4}]";
    assertThatThrownBy(() -> Logs.read(json("{'roof': " + rows + ", 'shed': " + rows + "}")))
        .hasMessageContaining("--where series=roof");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,door~10:00,on~10:01,off~10:05,on~",
        "time,door~1770000000,open~1770000060,closed~1770000300,open~",
        "time,row_id,door~10:00,1,true~10:01,2,false~10:05,3,true~",
        "# Exported: 2017-09-12~time,door~2026-02-02 10:00:00,1~2026-02-02 10:01:00,0~2026-02-02"
            + " 10:05:00,1~"
      })
  void takesTheOnlyColumnOfStates(String text) throws IOException {
    assertThat(Logs.series(Logs.write(folder, text)).stream()).containsExactly(1.0, 0.0, 1.0);
  }

  @Test
  void onlyASensorsOwnRowSaysThatItHadNoReading() throws IOException {
    Path log =
        Logs.write(
            folder,
            "time,door,fan~10:00,on,~10:01,,on~10:02,off,~10:03,unavailable,on~10:04,on,~10:05,,~10:06,off,~");
    assertThat(Logs.series(log, "door").stops().stream()).containsExactly(1, 2);
  }

  @ParameterizedTest
  @CsvSource({
    "Energy Wh (A), Wh",
    "Voltage (A), ''",
    "Current (A), A",
    "Voltage (C), ''",
    "Temp (C), C",
    "CO(GT), ''",
    "Power (W) (Avg), W",
    "Power (min), ''",
    "Power (L1), ''",
    "PM2.5 [µg/m³], µg/m³",
    "Wind (km/h), km/h",
    "Air °F, °F"
  })
  void takesOnlyAUnitForAUnit(String name, String unit) throws IOException {
    assertThat(Logs.series(Logs.write(folder, "time," + name + "~10:00,1~10:01,2~")).unit())
        .isEqualTo(unit);
  }

  @Test
  void aStackedHeaderGivesNamesThatCanBeTypedBack() throws IOException {
    Path log = Logs.write(folder, STACKED);
    assertThatThrownBy(() -> Logs.read(log))
        .hasMessageContaining("\"Roof Yield [Wh]\", \"Roof Power [W]\", \"Shed Yield [Wh]\"");
    Series power = Logs.series(log, "Roof Power [W]");
    assertThat(power.stream()).containsExactly(4.0, 5.0, 6.0);
    assertThat(power.unit()).isEqualTo("W");
  }

  @Test
  void columnsOfOneNameAreOfferedByNumber() {
    assertThatThrownBy(() -> Logs.read(Logs.write(folder, "time,temp,temp~10:00,1,2~10:01,3,4~")))
        .hasMessageContaining("\"temp\" (column 2), \"temp\" (column 3)");
  }

  @Test
  void pingsOutputIsPointedToTheLossLog() {
    String reply = "64 bytes from 192.0.2.1: icmp_seq=%d ttl=64 time=1.5 ms~";
    assertThatThrownBy(
            () ->
                Logs.read(
                    Logs.write(
                        folder,
                        "PING 192.0.2.1 (192.0.2.1) 56(84) bytes of data.~"
                            + reply.replace("%d", "1")
                            + reply.replace("%d", "2"))))
        .hasMessageContaining("--loss-log");
  }
}
