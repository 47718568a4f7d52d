package dev.pullwise.launcher.cli;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.logs.readings.Readings;
import dev.pullwise.logs.table.LogOptions;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingsTest {
  @TempDir Path folder;

  private Path write(String text) throws IOException {
    return Files.writeString(folder.resolve("log.csv"), text.replace("~", "\n").replace("→", "\t"));
  }

  private Call fit(Path file, String options) {
    return Call.of(
        "fit",
        file,
        "--json",
        "--holdout=0",
        "--out",
        folder.resolve("out"),
        List.of(options.split(" ", -1)));
  }

  /** Each is the readings 1.5, 3 and 2.25, an hour apart. A tilde ends a line. */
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
        "time,temp~23:00,1.5~00:00,3~01:00,2.25",
        "time,temp~202401312300,1.5~202402010000,3~202402010100,2.25",
        "date,temp~45322.958333,1.5~45323,3~45323.041667,2.25",
        "{\"at\": \"2024-01-31T23:00\", \"data\": {\"temp\": 1.5}}~{\"data\": {\"temp\": 3},"
            + " \"at\": \"2024-02-01T00:00\"}~{\"at\": \"2024-02-01T01:00\", \"data\": {\"temp\":"
            + " 2.25}}~{\"at\": \"20",
      })
  void readsALogHoweverItWasSaved(String text) throws IOException {
    var readings = new Readings(write(text), "temp", LogOptions.DETECT);
    assertThat(readings.stream()).containsExactly(1.5, 3.0, 2.25);
    assertThat(
            List.of(readings.times[1] - readings.times[0], readings.times[2] - readings.times[1]))
        .containsOnly(3_600_000_000L);
  }

  @ParameterizedTest
  @ValueSource(strings = {"temp~1,5~3~2,25", "1.5~3~2.25", "n,temp~1,1.5~2,3~3,2.25~Total,6.75"})
  void takesRowsAsSlotsWithoutATime(String text) throws IOException {

    assertThat(
            new Readings(write(text), text.contains("temp") ? "temp" : null, LogOptions.DETECT)
                .stream())
        .containsExactly(1.5, 3.0, 2.25);
  }

  @Test
  void readsGzipAndWindowsEncodings() throws IOException {
    for (String encoding : List.of("UTF-16", "UTF-16LE", "windows-1252")) {
      Path file = folder.resolve("log.gz");
      try (var out = new GZIPOutputStream(Files.newOutputStream(file))) {
        out.write("Température;n\r\n1.234,5;1\r\n1.002;2\r\n".getBytes(encoding));
      }
      assertThat(new Readings(file, "température", LogOptions.DETECT).stream())
          .containsExactly(1234.5, 1002.0);
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          day;v~01/02/2024;1~02/02/2024;2~03/02/2024;4 | more than one order | --date-order=dmy | 3
          v;w~1,234;a~1,250;b~998;c | decimals or the thousands | --decimal=point | 3
          time,entity_id,v~1,a,1~2,a,2~3,b,7~4,b,8~5,a,3 | several sensors | --where=entity_id=a | 3
          time,what,v~1,a,1~1,b,7~2,a,2~2,b,8~3,a,3~3,b,9 | several sensors | --where=what=B | 3
          time,v~1,1~2,ERR~3,2~4,5 | log.csv:3: "v" is "ERR" | --missing=ERR | 3
          time,v~noon,1~one,2~two,5 | no time that Pullwise can read | --time-column=none | 3
          """)
  void namesTheOptionThatSettlesADoubt(String text, String cause, String option, int used)
      throws IOException {
    Path file = write(text);
    assertThat(fit(file, "--column=v").refusal()).contains(cause, option.split("=", -1)[0]);
    assertThat(fit(file, "--column=v " + option).json().at("/readings/used").asInt())
        .isEqualTo(used);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          time,v~2024-01-01 10:00,21,5~2024-01-01 11:00,22,5~2024-01-01 12:00,21,7 | cannot be lined up
          time,v,note~1,1,"open~2,2,x~3,3,y~4,5,z | log.csv:2: a quote opens here
          time,v~1,900 W~2,1.2 kW~3,800 W | one unit
          time,v1,v2~1,2,3~2,3,4 | matches "v1", "v2"
          time,v~2024-01-01,1~soon,2~2024-01-03,3 | log.csv:3: the time is "soon"
          """)
  void refusesWhatItWouldMisread(String text, String cause) throws IOException {
    assertThat(fit(write(text), "--column=v").refusal()).contains(cause);
  }

  @Test
  void warnsOfALikelySentinel() throws IOException {
    Path file = write("v~12~-200~14~13~15");
    assertThat(new Readings(file, "v", LogOptions.DETECT).warnings)
        .singleElement()
        .asString()
        .contains("--missing -200");
    assertThat(fit(file, "--missing -200.0").json().at("/readings/min").asDouble()).isEqualTo(12);
  }

  @Test
  void countsNoTransitionAcrossAGap() throws IOException {
    JsonNode source =
        fit(write("time,v~0,1~10,1~20,1~500,9~510,9~520,9"), "--levels=2").json().get("source");
    assertThat(source.get("gaps").asInt()).isEqualTo(1);
    assertThat(source.at("/transitions/0/1").asDouble()).isCloseTo(0.05 / 2.1, within(1e-5));
  }
}
