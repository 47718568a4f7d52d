package dev.pullwise.poll;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.stream.Collectors.toMap;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.files.Json;
import java.io.Closeable;
import java.io.File;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.stream.Stream;
import org.apache.commons.io.IOUtils;
import org.awaitility.core.ThrowingRunnable;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.junit.jupiter.api.Assumptions;

/** A real broker on loopback, with a relay to it whose connections a test can leave half open. */
final class Mosquitto implements Closeable {
  private static final String MARK = "test/mark";

  /** Every message since the broker's start, as its topic and its text. */
  final List<String> heard = new CopyOnWriteArrayList<>();

  private final Path folder;
  private final ExecutorService threads = Executors.newCachedThreadPool();
  private final ServerSocket relay = new ServerSocket(0, 50, InetAddress.getLoopbackAddress());
  private final List<Socket> clientSides = new CopyOnWriteArrayList<>();
  private final List<Socket> brokerSides = new CopyOnWriteArrayList<>();
  private final Path program;
  private volatile int port;
  private Process process;
  private MqttClient watcher;
  private MqttClient newcomer;

  Mosquitto(Path folder) throws IOException {
    this.folder = folder;
    Optional<Path> found =
        Stream.of((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator))
            .map(entry -> Path.of(entry, "mosquitto"))
            .filter(Files::isExecutable)
            .findFirst();
    assertThat(found.isPresent() || System.getenv("PULLWISE_NO_SKIPS") == null)
        .as("mosquitto is installed")
        .isTrue();
    Assumptions.assumeTrue(found.isPresent(), "mosquitto is not installed");
    program = found.orElseThrow();
    var unused = threads.submit(this::relay);
  }

  /** The {@code mqtt} section of a scenario that publishes here. */
  String section() {
    return "mqtt: {url: 'mqtt://127.0.0.1:" + relay.getLocalPort() + "', discovery: true}\n";
  }

  /** Starts with nothing retained. A broker that wants a log-in lets nobody in. */
  void start(boolean wantsALogin) throws IOException {
    try (var free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      port = free.getLocalPort();
    }
    Path settings =
        Files.writeString(
            folder.resolve("broker.conf"),
            "listener "
                + port
                + " 127.0.0.1\nset_tcp_nodelay true\nallow_anonymous "
                + !wantsALogin
                + "\n");
    process =
        new ProcessBuilder(program.toString(), "-c", settings.toString())
            .redirectErrorStream(true)
            .redirectOutput(ProcessBuilder.Redirect.DISCARD)
            .start();
    eventually(() -> new Socket(InetAddress.getLoopbackAddress(), port).close());
    if (!wantsALogin) {
      eventually(
          () -> {
            watcher = connected();
            newcomer = connected();
            subscribe(watcher, heard);
          });
    }
  }

  void stop() throws MqttException {
    if (watcher != null) {
      end(watcher);
      end(newcomer);
      watcher = null;
    }
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
    cut();
  }

  /**
   * Ends each relayed connection for its client. The broker's side stays open and silent, as when a
   * link drops.
   */
  void cut() {
    closeAll(clientSides);
  }

  /**
   * The broker notices that the connections so far are dead, and sends what wills they still have.
   */
  Runnable noticing() {
    List<Socket> dead = new ArrayList<>(brokerSides);
    return () -> closeAll(dead);
  }

  void publish(String topic, String message, boolean retained) throws MqttException {
    watcher.publish(topic, message.getBytes(UTF_8), 1, retained);
  }

  /** What a new subscriber is given. */
  Map<String, String> retained() throws MqttException {
    List<String> messages = new CopyOnWriteArrayList<>();
    subscribe(newcomer, messages);
    newcomer.publish(MARK, new byte[] {'x'}, 0, false);
    eventually(() -> assertThat(messages).contains(MARK + " x"));
    newcomer.unsubscribe("#");
    return messages.stream()
        .map(message -> message.split(" ", 2))
        .filter(parts -> !parts[0].equals(MARK))
        .collect(toMap(parts -> parts[0], parts -> parts[1], (older, newer) -> newer));
  }

  /** Whether Home Assistant would show the entity of this name as available. */
  static boolean isAvailable(Map<String, String> retained, String name) {
    return config(retained, name).get("availability").findValuesAsText("topic").stream()
        .allMatch(topic -> "online".equals(retained.get(topic)));
  }

  static JsonNode config(Map<String, String> retained, String name) {
    String config =
        retained.values().stream()
            .filter(message -> message.contains("\"name\":\"" + name + "\",\""))
            .findFirst()
            .orElseThrow();
    try {
      return Json.MAPPER.readTree(config);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  static void eventually(ThrowingRunnable check) {
    await()
        .pollDelay(Duration.ZERO)
        .pollInterval(Duration.ofMillis(10))
        .atMost(Duration.ofSeconds(40))
        .pollInSameThread()
        .ignoreExceptions()
        .untilAsserted(check);
  }

  @Override
  public void close() throws IOException {
    try {
      stop();
    } catch (MqttException e) {
      throw new IOException(e);
    }
    relay.close();
    closeAll(brokerSides);
    threads.shutdownNow();
  }

  private MqttClient connected() throws MqttException {
    var client =
        new MqttClient(
            "tcp://127.0.0.1:" + port, UUID.randomUUID().toString(), new MemoryPersistence());
    var options = new MqttConnectOptions();
    options.setMaxInflight(1000);
    client.connect(options);
    return client;
  }

  private static void subscribe(MqttClient client, List<String> messages) throws MqttException {
    client.subscribe(
        "#",
        0,
        (topic, message) -> messages.add(topic + " " + new String(message.getPayload(), UTF_8)));
  }

  private static void end(MqttClient client) throws MqttException {
    client.disconnectForcibly(0, 1, false);
    client.close(true);
  }

  private static void closeAll(List<Socket> sockets) {
    for (Socket socket : List.copyOf(sockets)) {
      sockets.remove(socket);
      IOUtils.closeQuietly(socket);
    }
  }

  private boolean relay() throws IOException {
    while (true) {
      Socket client = relay.accept();
      try {
        var broker = new Socket(InetAddress.getLoopbackAddress(), port);
        client.setTcpNoDelay(true);
        broker.setTcpNoDelay(true);
        clientSides.add(client);
        brokerSides.add(broker);
        var unused =
            threads.submit(() -> client.getInputStream().transferTo(broker.getOutputStream()));
        var unusedToo =
            threads.submit(
                () -> {
                  try (client) {
                    return broker.getInputStream().transferTo(client.getOutputStream());
                  }
                });
      } catch (IOException down) {
        client.close();
      }
    }
  }
}
