package dev.pullwise.sensing.device;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.node.wire.Address;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Modbus servers and commands that misbehave. */
class ServerTest {
  private static final ValueMapping PLAIN = new ValueMapping(1, 0, List.of(), Map.of());

  private final ServerSocket listener = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final ModbusLink link =
      new ModbusLink(Address.parse("127.0.0.1:" + listener.getLocalPort()));
  private final AtomicInteger connections = new AtomicInteger();
  private final List<Long> requests = new CopyOnWriteArrayList<>();

  /** Changes a right reply. Null keeps silent, and an empty one hangs up. */
  private volatile UnaryOperator<byte[]> mischief = reply -> reply;

  ServerTest() throws IOException {
    var unused =
        threads.submit(
            () -> {
              while (true) {
                Socket socket = listener.accept();
                connections.incrementAndGet();
                var unusedToo = threads.submit(() -> serve(socket));
              }
            });
  }

  /**
   * Register N holds N. A request that comes before the last reply is told that the server is busy.
   */
  private boolean serve(Socket socket) throws Exception {
    try (socket) {
      while (true) {
        ByteBuffer asked = ByteBuffer.wrap(socket.getInputStream().readNBytes(12));
        requests.add(System.nanoTime() / 1_000_000);
        Thread.sleep(3);
        int count = asked.getShort(10);
        ByteBuffer right =
            ByteBuffer.allocate(9 + 2 * count)
                .putInt(asked.getInt(0))
                .putShort((short) (3 + 2 * count))
                .putShort(asked.getShort(6))
                .put((byte) (2 * count));
        IntStream.range(0, count).forEach(at -> right.putShort((short) (asked.getShort(8) + at)));
        byte[] reply =
            socket.getInputStream().available() > 0
                ? busy(right.array())
                : mischief.apply(right.array());
        if (reply != null && reply.length == 0) {
          return true;
        }
        socket.getOutputStream().write(reply == null ? new byte[0] : reply);
      }
    }
  }

  private static byte[] busy(byte[] right) {
    return ByteBuffer.wrap(Arrays.copyOf(right, 9))
        .putShort(4, (short) 3)
        .put(7, (byte) 0x83)
        .put(8, (byte) 6)
        .array();
  }

  private List<String> read(int registers, int timeoutMillis, int gapMillis) {
    List<Device> devices =
        IntStream.range(0, registers)
            .mapToObj(
                address ->
                    new Device(
                        List.of("r" + address),
                        new ModbusProbe(
                            link,
                            1,
                            ModbusProbe.Bank.HOLDING_REGISTER,
                            List.of(
                                new ModbusProbe.Register(
                                    address,
                                    ModbusProbe.Type.UINT16,
                                    ModbusProbe.Order.BIG,
                                    ModbusProbe.Order.LITTLE,
                                    PLAIN,
                                    OptionalInt.empty()))),
                        Duration.ofMillis(timeoutMillis),
                        Duration.ofMillis(gapMillis)))
            .toList();
    var servers = new Servers(devices, () -> System.nanoTime() / 1_000_000);
    return devices.stream().map(servers::read).toList().stream()
        .map(answer -> answer.join().outcomeOf(0))
        .map(outcome -> outcome.succeeded() ? "" + (int) outcome.reading() : outcome.cause())
        .toList();
  }

  @AfterEach
  void stop() throws IOException {
    listener.close();
    threads.shutdownNow();
  }

  @Test
  void asksOneAtATime() {
    assertThat(read(20, 20_000, 0))
        .isEqualTo(IntStream.range(0, 20).mapToObj(address -> "" + 256 * address).toList());
  }

  @Test
  void keepsTheGapAndWaitsAfterConnecting() {
    link.waitAfterConnect(Duration.ofMillis(200));
    long start = System.nanoTime() / 1_000_000;

    assertThat(read(3, 20_000, 100)).containsExactly("0", "256", "512");
    assertThat(requests.get(0) - start).isGreaterThanOrEqualTo(200);
    assertThat(requests.get(2) - requests.get(1)).isGreaterThanOrEqualTo(100);
  }

  @Test
  void replacesAConnectionThatHasGoneDeaf() {
    mischief = reply -> connections.get() == 1 ? null : reply;

    assertThat(read(3, 1500, 0)).containsExactly("no answer within 1.5 s", "256", "512");
  }

  @Test
  void namesTheTrueCause() {
    mischief = reply -> ByteBuffer.wrap(reply).put(6, (byte) 2).array();
    assertThat(read(1, 20_000, 0)).containsExactly("the reply is from unit 2, not from unit 1");
    mischief = reply -> new byte[0];
    assertThat(read(1, 20_000, 0)).containsExactly("the server hung up without an answer");
    mischief = ServerTest::busy;
    assertThat(read(1, 20_000, 0).get(0)).contains("busy");
  }

  @Test
  void aCommandMayLeaveAChildBehind() {
    Assumptions.assumeTrue(Files.isExecutable(Path.of("/bin/sh")), "there is no shell");
    var probe =
        new CommandProbe(
            List.of(() -> "/bin/sh", () -> "-c", () -> "sleep 8 & echo 4; sleep 0.1"),
            Path.of("."),
            new Pointers(List.of(new Pointers.Extractor("", PLAIN))));
    var device = new Device(List.of("c"), probe, Duration.ofSeconds(6), Duration.ZERO);

    assertThat(new Servers(List.of(), System::currentTimeMillis).read(device).join().outcomeOf(0))
        .isEqualTo(Outcome.of(4));
  }

  @ParameterizedTest
  @CsvSource({"-1, 0.7", "0, 7.0", "2, 700.0", "-32768, no power of ten"})
  void scalesByAnotherRegisterOfTheSameRead(short powerOfTen, String expected) {
    mischief = reply -> ByteBuffer.wrap(reply).putShort(9, powerOfTen).array();
    var register =
        new ModbusProbe.Register(
            7,
            ModbusProbe.Type.INT16,
            ModbusProbe.Order.BIG,
            ModbusProbe.Order.BIG,
            PLAIN,
            OptionalInt.of(4));
    var device =
        new Device(
            List.of("power"),
            new ModbusProbe(link, 1, ModbusProbe.Bank.HOLDING_REGISTER, List.of(register)),
            Duration.ofSeconds(20),
            Duration.ZERO);

    Outcome outcome =
        new Servers(List.of(), System::currentTimeMillis).read(device).join().outcomeOf(0);

    assertThat(outcome.succeeded() ? "" + outcome.reading() : outcome.cause()).contains(expected);
  }
}
