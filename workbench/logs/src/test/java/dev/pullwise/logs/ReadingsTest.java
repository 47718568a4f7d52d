package dev.pullwise.logs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.tuple;

import dev.pullwise.files.InputException;
import dev.pullwise.logs.readings.Readings;
import dev.pullwise.logs.readings.Series;
import dev.pullwise.logs.table.LogOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingsTest {
  @TempDir Path folder;

  /** Each is the readings 1.5, 3 and 2.25, an hour apart. */
  @ParameterizedTest
  @ValueSource(
      strings = {
        "time,temp~2024-01-31 23:00,1.5~2024-02-01 00:00,3~2024-02-01 01:00,2.25",
        "Zeit;Temp (°C);;~31.01.2024 23:00;1,5;;~01.02.2024 00:00;3;;~01.02.2024"
            + " 01:00;2,25;;~;;;~;;;",
        "sep=;~Date;Time;TEMP~31/01/2024;23.00.00;1,5~01/02/2024;00.00.00;3~01/02/2024;01.00.00;2,25",
        "Temperature log~Serial,1234~~time,temp~,°C~1/31/24 11:00 PM,1.5~~2/1/24 12:00 AM,3~2/1/24"
            + " 1:00 AM,2.25~Average,2.25",
        "\"date\",\"light\",\"temp\"~\"1\",\"2024-01-31 23:00\",7,1.5~\"2\",\"2024-02-01"
            + " 00:00\",8,3~\"3\",\"2024-02-01 01:00\",9,2.25",
        "temp→when~2.25→2024-02-01T01:00:00Z~3→2024-02-01T02:00:00+02:00~1.5→2024-01-31T23:00:00.000Z",
        "# ts temp~1706742000 1.5~1706745600   3~1706745600 3~1706749200 2.25",
        "ts|temp~1706742000000|1.5 °C~1706743800000|NA~1706745600000|3"
            + " °C~1706747400000|unavailable~1706749200000|2.25 °C",
        "time,temp~\"Wed, 31 Jan 2024 23:00:00 GMT\",\"1,5\"~\"Thu, 01 Feb 2024 00:00:00"
            + " GMT\",3~time,temp~\"Thu, 01 Feb 2024 01:00:00 GMT\",\"2,25\"",
        "year,month,day,hour,temp~2024,1,31,23,1.5~2024,2,1,0,3~2024,2,1,1,2.25",
        "Año;Mes;Día;Hora;temp~2024;1;31;23;1,5~2024;2;1;0;3~2024;2;1;1;2,25",
        "年,月,日,時,temp~2024,1,31,23,1.5~2024,2,1,0,3~2024,2,1,1,2.25",
        "rok;mesic;den;hodina;temp~2024;1;31;23;1,5~2024;2;1;0;3~2024;2;1;1;2,25",
        "päivä;kello;temp~31.1.2024;23:00;1,5~1.2.2024;00:00;3~1.2.2024;01:00;2,25",
        "date,time,temp~20240131,2300,1.5~20240201,0,3~20240201,100,2.25",
        "day,clock,half,temp~1/31/2024,11:00,PM,1.5~2/1/2024,12:00,AM,3~2/1/2024,1:00,AM,2.25",
        "time,zone,temp~2024-10-27 01:30,CEST,1.5~2024-10-27 02:30,CEST,3~2024-10-27"
            + " 02:30,CET,2.25",
        "time,temp~2024-11-03 00:30 EDT,1.5~2024-11-03 01:30 EDT,3~2024-11-03 01:30 EST,2.25",
        "time,temp~2024-03-31T00:30+01:00[Europe/Berlin],1.5~2024-03-31T01:30+01:00[Europe/Berlin],3~2024-03-31T03:30+02:00[Europe/Berlin],2.25",
        "time,temp~2024-03-31 00:30 Europe/Berlin,1.5~2024-03-31 01:30 Europe/Berlin,3~2024-03-31"
            + " 03:30 Europe/Berlin,2.25",
        "time,temp~2024-10-27 01:00,1.5~2024-10-27 02:00,3~2024-10-27 02:00,2.25",
        "time,temp~23:00,1.5~00:00,3~01:00,2.25",
        "time,temp~202401312300,1.5~202402010000,3~202402010100,2.25",
        "date,temp~45322.958333,1.5~45323,3~45323.041667,2.25",
        "{\"at\": \"2024-01-31T23:00\", \"data\": {\"temp\": 1.5}}~{\"data\": {\"temp\": 3},"
            + " \"at\": \"2024-02-01T00:00\"}~{\"at\": \"2024-02-01T01:00\", \"data\": {\"temp\":"
            + " 2.25}}~{\"at\": \"20",
        "ts=1706742000 temp=1.5 rh=40~ts=1706745600 rh=41 temp=3~ts=1706749200 temp=2.25 rh=39",
        "[23:00:00] Temp: 1.5 C  Humidity: 40 %~[00:00:00] Temp: 3 C  Humidity: 40 %~[01:00:00]"
            + " Temp: 2.25 C  Humidity: 41 %",
        "air,room=shed temp=1.5,rh=40i 1706742000~air,room=shed temp=3,rh=41i"
            + " 1706745600~air,room=shed temp=2.25,rh=4i 1706749200",
        "2024-01-31T23:00:00Z shed/air {\"temp\": 1.5}~2024-02-01T00:00:00Z shed/air {\"temp\":"
            + " 3}~2024-02-01T01:00:00Z shed/air {\"temp\": 2.25}",
        "{\"status\":\"success\",\"data\":{\"resultType\":\"matrix\",\"result\":[{\"metric\":{\"__name__\":\"temp\"},\"values\":[[1706742000,\"1.5\"],[1706745600,\"3\"],[1706749200,\"2.25\"]]}]}}",
        "#datatype,string,long,dateTime:RFC3339,double,string~,result,table,_time,_value,_field~,,0,2024-01-31T23:00:00Z,1.5,temp~,,0,2024-02-01T00:00:00Z,3,temp~,,0,2024-02-01T01:00:00Z,2.25,temp",
      })
  void readsALogHoweverItWasSaved(String text) throws IOException {
    Series series = Logs.series(Logs.write(folder, text), "temp");

    assertThat(series.stream()).containsExactly(1.5, 3.0, 2.25);
    assertThat(Logs.stepsInSeconds(series)).containsOnly(3600);
  }

  @ParameterizedTest
  @ValueSource(strings = {"temp~1,5~3~2,25", "1.5~3~2.25", "n,temp~1,1.5~2,3~3,2.25~Total,6.75"})
  void takesRowsAsSlotsWithoutATime(String text) throws IOException {
    Path file = Logs.write(folder, text);

    assertThat((text.contains("temp") ? Logs.series(file, "temp") : Logs.series(file)).stream())
        .containsExactly(1.5, 3.0, 2.25);
  }

  @Test
  void readsGzipAndWindowsEncodings() throws IOException {
    for (String encoding : List.of("UTF-16", "UTF-16LE", "windows-1252")) {
      Path file = folder.resolve("log.gz");
      try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
        out.write("Température;n\r\n1.234,5;1\r\n1.002;2\r\n".getBytes(encoding));
      }

      assertThat(Logs.series(file, "température").stream()).containsExactly(1234.5, 1002.0);
    }
  }

  @Test
  void makesASensorOfEachColumnThatAPatternMatches() throws IOException {
    Path file = Logs.write(folder, "time,T1,T2,T?,Tout~1,1,2,3,4~2,5,6,7,8");

    assertThat(Logs.read(file, "T*").sensors())
        .extracting(Series::name)
        .containsExactly("T1", "T2", "T?", "Tout");
    assertThat(Logs.read(file, "T?").sensors()).extracting(Series::name).containsExactly("T?");
  }

  @Test
  void takesNumericIdsAsAHeader() throws IOException {
    Path file = Logs.write(folder, "880041,880077" + "~61.25,48.5~60.5,52.125".repeat(10));

    assertThat(Logs.read(file, "*").sensors())
        .extracting(Series::name, Series::size)
        .containsExactly(tuple("880041", 20), tuple("880077", 20));
  }

  @Test
  void warnsOfDroppedRowsWithTheirCause() throws IOException {
    String rows =
        IntStream.range(0, 30)
            .mapToObj(row -> "~" + (1_700_000_000 + 60 * row) + "," + row)
            .collect(joining());

    assertThat(Logs.read(Logs.write(folder, "time,v" + rows + rows), "v").warnings().get(0))
        .singleElement()
        .asString()
        .contains("30 rows repeat another's time and reading");
  }

  @Test
  void warnsOfAHandfulOfReadingsInALongFile() throws IOException {
    String rows =
        IntStream.range(0, 200)
            .mapToObj(row -> "~" + row + "," + (row % 50 == 0 ? row : "NA"))
            .collect(joining());

    assertThat(Logs.read(Logs.write(folder, "time,v" + rows), "v").warnings().get(0))
        .singleElement()
        .asString()
        .contains("only 4 readings out of 200 rows");
  }

  @Test
  void readsTheSheetThatHoldsTheLog() throws IOException {
    Map<String, List<List<String>>> sheets =
        new TreeMap<>(
            Map.of(
                "a",
                List.of(List.of("v"), List.of("1"), List.of("2")),
                "b",
                List.of(List.of("v"), List.of("7"), List.of("8"))));
    Path file = Logs.workbook(folder.resolve("log.xlsx"), sheets);
    Function<String, LogOptions> sheet =
        name ->
            new LogOptions(
                new LogOptions.Format(null, null, name, null),
                null,
                null,
                null,
                List.of(),
                List.of());

    assertThat(
            Readings.read(List.of(file), List.of("v"), null, sheet.apply("b"))
                .sensors()
                .get(0)
                .stream())
        .containsExactly(7.0, 8.0);
    assertThatThrownBy(() -> Readings.read(List.of(file), List.of("v"), null, sheet.apply("c")))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("\"a\"", "\"b\"");
  }
}
