package dev.pullwise.scenario.fit;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.joining;

import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.scenario.Damage;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import java.util.zip.ZipEntry;
import java.util.zip.ZipOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;

/** Public, so that {@code bench/fuzz} can drive it too. */
public final class DamagedLogTest {
  private static final List<String> INTACT =
      List.of(
          """
          Title
          time;sensor;v
          31.01.2024 10:01;a;21,5
          31.01.2024 10:02;a;27,5
          31.01.2024 10:03;a;24,5
          """,
          """
          {"t": 1700000000, "v": 1}
          {"t": 1700000060, "v": 3}
          {"t": 1700000120, "v": 4}
          """,
          """
          "date","v"
          "1","Jan 5, 2024 1:00 PM",254
          "2","Jan 5, 2024 2:00 PM",255
          "3","Jan 5, 2024 3:00 PM",1
          """,
          """
          PING a (127.0.0.1) 56(84) bytes of data.
          64 bytes from a: icmp_seq=2 ttl=64 time=1 ms
          3 packets transmitted, 1 received
          """,
          """
          Pinging a with 32 bytes of data:
          Reply from a: bytes=32 time<1ms TTL=64
          Request timed out.
          """,
          """
          ts=1700000000 v=1 rh=4
          air,room=a v=3,rh=4i 1700000060
          [12:00:01] V: 2.5 C
          shed/air {"ts": 1700000120, "v": 7}
          """,
          """
          {"status":"success","data":{"resultType":"matrix","result":[{"metric":{"__name__":"v"},
          "values":[[1700000000,"1"],[1700000060,"3"],[1700000120,"2"]]}]}}
          """,
          """
          #datatype,string,long,dateTime:RFC3339,double,string
          ,result,table,_time,_value,_field
          ,,0,2024-01-31T23:00:00Z,1.5,v
          ,,0,2024-02-01T00:00:00Z,3,v
          ,,0,2024-02-01T01:00:00Z,2,v
          """,
          """
          YY MM DD hh mm v
          25 10 26 02 30 1
          25 10 26 02 00 4
          25 10 26 02 30 2
          """,
          """
          a : [0], 64 bytes, 0.1 ms (0.1 avg, 0% loss)
          a : [1], timed out (0.1 avg, 50% loss)
          a : xmt/rcv/%loss = 2/1/50%
          """,
          """
          [ ID] Interval  Transfer  Bitrate  Jitter  Lost/Total Datagrams
          [  5] 0.00-10.00 sec  1.2 MBytes  1.0 Mbits/sec  0.1 ms  3/200 (1.5%)  receiver
          """);

  /** Reads the bytes as readings, and as a loss log. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    var shape = new FitRequest.Shape(4, List.of(), Levels.Useful.EXTREME, null, 0.25);
    var aim = new FitRequest.Aim(Measure.ERROR, null, 0.1, null, false);
    for (String column : List.of("v", "*")) {
      Damage.survives(
          bytes,
          ".csv",
          file ->
              new Fit(
                  new FitRequest(
                      new FitRequest.ReadingLog(
                          List.of(file), List.of(column), null, null, LogOptions.DETECT),
                      null,
                      shape,
                      aim)));
    }
    Damage.survives(bytes, ".txt", file -> LossLog.read(file, null, null, LogOptions.DETECT));
  }

  @Property(seed = "1", tries = 1500)
  void givesAFitOrAClearError(@ForAll @IntRange(max = 10) int kind, @ForAll long seed)
      throws IOException {
    fuzzerTestOneInput(Damage.to(INTACT.get(kind), seed));
  }

  /** Spoils the text of one part of a workbook, or else the bytes of the whole. */
  @Property(seed = "1", tries = 200)
  void givesAFitOrAClearErrorForAWorkbook(@ForAll long seed) throws IOException {
    var parts =
        new TreeMap<>(
            Map.of(
                "[Content_Types].xml",
                "<Types><Override PartName='/xl/workbook.xml'"
                    + " ContentType='application/vnd.openxmlformats-officedocument.spreadsheetml.sheet.main+xml'/></Types>",
                "xl/workbook.xml",
                "<workbook"
                    + " xmlns:r='http://schemas.openxmlformats.org/officeDocument/2006/relationships'><sheets><sheet"
                    + " name='a' sheetId='1' r:id='r1'/></sheets></workbook>",
                "xl/_rels/workbook.xml.rels",
                "<Relationships><Relationship Id='r1' Target='one.xml'/></Relationships>",
                "xl/one.xml",
                IntStream.range(1, 9)
                    .mapToObj(row -> "<row r='%d'><c r='A%<d'><v>%<d</v></c></row>".formatted(row))
                    .collect(joining("", "<worksheet><sheetData>", "</sheetData></worksheet>"))));
    int spoiled = Math.floorMod(seed, parts.size() + 1);
    var zipped = new ByteArrayOutputStream();
    try (var zip = new ZipOutputStream(zipped)) {
      for (var part : parts.entrySet()) {
        zip.putNextEntry(new ZipEntry(part.getKey()));
        zip.write(
            parts.headMap(part.getKey()).size() == spoiled
                ? Damage.to(part.getValue(), seed)
                : part.getValue().getBytes(UTF_8));
      }
    }
    byte[] bytes = zipped.toByteArray();
    bytes[Math.floorMod(seed >> 3, bytes.length)] ^= (byte) (spoiled == parts.size() ? 0x55 : 0);
    fuzzerTestOneInput(bytes);
  }
}
