package dev.pullwise.scenario.fit;

import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.scenario.Damage;
import java.io.IOException;
import java.util.List;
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
          """);

  /** Reads the bytes as readings, and as a loss log. */
  public static void fuzzerTestOneInput(byte[] bytes) throws IOException {
    var shape = new FitRequest.Shape(4, List.of(), Levels.Useful.EXTREME, null, 0.25, 0.1);
    Damage.survives(
        bytes,
        ".csv",
        file ->
            new Fit(
                new FitRequest(
                    file, "v", LogOptions.DETECT, shape, null, null, null, LogOptions.DETECT)));
    Damage.survives(bytes, ".txt", file -> LossLog.read(file, null, null, LogOptions.DETECT));
  }

  @Property(seed = "1", tries = 1000)
  void givesAFitOrAClearError(@ForAll @IntRange(max = 4) int kind, @ForAll long seed)
      throws IOException {
    fuzzerTestOneInput(Damage.to(INTACT.get(kind), seed));
  }
}
