package dev.pullwise.logs;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.files.InputException;
import dev.pullwise.logs.loss.LossLog;
import dev.pullwise.logs.table.LogOptions;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class LossLogTest {
  @TempDir Path folder;

  private LossLog read(String text) throws IOException {
    return LossLog.read(
        Logs.write(folder, text.replace("~", "\r\n")), null, null, LogOptions.DETECT);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
PING h (127.0.0.1) 56(84) bytes of data.~64 bytes from h: icmp_seq=3 ttl=9 time=1 ms~64 bytes from h: icmp_seq=2 ttl=9 time=9 ms~64 bytes from h: icmp_seq=3 ttl=9 time=1 ms (DUP!)~From g icmp_seq=4 Destination Host Unreachable~5 packets transmitted, 2 received | 10011
PING h (127.0.0.1): 56 data bytes~Request timeout for icmp_seq 0~Request timeout for icmp_seq 1~64 bytes from h: icmp_seq=1 ttl=9 time=1500 ms~64 bytes from h: icmp_seq=2 ttl=9 time=1 ms | 100
64 bytes from h: icmp_seq=65534 ttl=9 time=1 ms~64 bytes from h: icmp_seq=1 ttl=9 time=1 ms | 0110
Pinging h with 32 bytes of data:~Reply from h: bytes=32 time<1ms TTL=9~Request timed out.~Reply from g: Destination host unreachable.~Reply from ::1: time=2ms~~Ping statistics for h:~Minimum = 0ms, Maximum = 2ms, Average = 1ms | 0110
Ping wird ausgeführt für h mit 32 Bytes Daten:~Zeitüberschreitung der Anforderung.~Antwort von h: Bytes=32 Zeit=3ms TTL=9~Ping-Statistik für h: | 10
h : 0.12 - - 0.31 | 0110
0 1 1~0,0 | 01100
lost~0~1~0 | 010
received~1~0~1 | 010
packet_received~1~0~1 | 010
fcnt,rssi~7,-90~7,-95~10,-90~9,-91~12,-90 | 010010
fcnt~12~10~9~7 | 010010
fcnt~65533~65534~1~65535~2 | 000100
fcnt~254~255~0~2 | 00010
fcnt~500~502~0~1~3 | 0100010
""")
  void readsWhichPacketsWereLost(String text, String expected) throws IOException {
    assertThat(read(text).losses().stream().mapToObj(String::valueOf).collect(joining()))
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
PING h (127.0.0.1) 56(84) bytes of data.~64 bytes from h: icmp_seq=1 ttl=9 time=1 ms~--- h ping statistics ---~9 packets transmitted, 7 received, 22% packet loss | totals
Pinging h with 32 bytes of data:~Reply from h: bytes=32 time<1ms TTL=9~Ping statistics for h:~Packets: Sent = 4, Received = 3, Lost = 1 (25% loss), | totals
HOST: h    Loss%   Snt   Last~1. ???  100.0  10  0.0 | never answered
""")
  void refusesWhatItWouldMiscount(String text, String cause) {
    assertThatThrownBy(() -> read(text))
        .isInstanceOf(InputException.class)
        .hasMessageContaining(cause);
  }
}
