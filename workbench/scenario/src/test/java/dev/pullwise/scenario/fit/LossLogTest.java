package dev.pullwise.scenario.fit;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;

import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.table.LogOptions;
import dev.pullwise.model.Streams;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LossLogTest {
  @TempDir Path folder;

  /** A tilde ends a line. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
          PING h (127.0.0.1) 56(84) bytes of data.~64 bytes from h: icmp_seq=3 ttl=9 time=1 ms~64 bytes from h: icmp_seq=2 ttl=9 time=9 ms~64 bytes from h: icmp_seq=3 ttl=9 time=1 ms (DUP!)~From g icmp_seq=4 Destination Host Unreachable~5 packets transmitted, 2 received | 10011
          PING h (127.0.0.1): 56 data bytes~Request timeout for icmp_seq 0~Request timeout for icmp_seq 1~64 bytes from h: icmp_seq=1 ttl=9 time=1500 ms~64 bytes from h: icmp_seq=2 ttl=9 time=1 ms | 100
          64 bytes from h: icmp_seq=65534 ttl=9 time=1 ms~64 bytes from h: icmp_seq=1 ttl=9 time=1 ms | 0110
          Pinging h with 32 bytes of data:~Reply from h: bytes=32 time<1ms TTL=9~Request timed out.~Reply from g: Destination host unreachable.~Reply from ::1: time=2ms~~Ping statistics for h:~Minimum = 0ms | 0110
          Ping wird ausgeführt für h mit 32 Bytes Daten:~Zeitüberschreitung der Anforderung.~Antwort von h: Bytes=32 Zeit=3ms TTL=9~Ping-Statistik für h: | 10
          0 1 1~0,0 | 01100
          lost~0~1~0 | 010
          received~1~0~1 | 010
          fcnt,rssi~7,-90~7,-95~10,-90~9,-91~12,-90 | 010010
          fcnt~12~10~9~7 | 010010
          fcnt~65533~65534~1~65535~2 | 000100
          fcnt~254~255~0~2 | 00010
          fcnt~500~502~0~1~3 | 0100010
          """)
  void readsWhichPacketsWereLost(String text, String expected) throws IOException {
    Path file = Files.writeString(folder.resolve("log"), text.replace("~", "\r\n"));
    assertThat(
            LossLog.read(file, null, null, LogOptions.DETECT).losses().stream()
                .mapToObj(String::valueOf)
                .collect(joining()))
        .isEqualTo(expected);
  }

  private static LossFit fit(Loss loss) {
    Loss.Fate fate = loss.start(Streams.LOSS.of(1, 0), 0);
    byte[] slots = new byte[200_000];
    for (int slot = 0; slot < slots.length; slot++) {
      slots[slot] = (byte) (fate.nextSlotIsLost() ? 1 : 0);
    }
    return LossFit.of(new LossLog(new Recording(slots), List.of()));
  }

  @Test
  void givesABurstyChannelItsParametersBack() {
    LossFit fit = fit(new Loss.GilbertElliott(0.02, 0.1, 0.05, 0.8));
    assertThat(fit.suits()).isEqualTo("gilbert-elliott");
    // About 3,300 bad spells, so each rate has a standard error near 2% of itself.
    assertThat(fit.gilbertElliott().goodToBad()).isCloseTo(0.02, withinPercentage(8));
    assertThat(fit.gilbertElliott().badToGood()).isCloseTo(0.1, withinPercentage(8));
    assertThat(fit.gilbertElliott().whenGood()).isCloseTo(0.05, withinPercentage(8));
    assertThat(fit.gilbertElliott().whenBad()).isCloseTo(0.8, withinPercentage(2));
  }

  @Test
  void findsNoBurstsInIndependentLoss() {
    LossFit fit = fit(new Loss.Independent(0.2));
    assertThat(fit.suits()).isEqualTo("independent");
    assertThat(fit.rate()).isCloseTo(0.2, within(4 * Math.sqrt(0.16 / 200_000)));
    assertThat(fit.meanBurst()).isCloseTo(1.25, within(0.015));
  }
}
