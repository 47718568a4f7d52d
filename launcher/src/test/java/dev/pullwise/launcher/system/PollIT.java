package dev.pullwise.launcher.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.sun.net.httpserver.HttpServer;
import dev.pullwise.launcher.cli.Call;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleSupplier;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class PollIT extends SystemTest {
  private static final String MODBUS_SERVER =
      """
      import sys
      from pymodbus.datastore import ModbusSequentialDataBlock as Block, ModbusServerContext, ModbusSlaveContext
      from pymodbus.server import StartTcpServer
      unit = ModbusSlaveContext(hr=Block(0, [65319, 0x999A, 0x41AD]), ir=Block(0, [1, 2]), co=Block(0, [0, 1]), zero_mode=True)
      StartTcpServer(context=ModbusServerContext(slaves=unit), address=("127.0.0.1", int(sys.argv[1])), allow_reuse_address=True)
      """;

  /** When each request came, by the server's own clock. */
  private final List<Long> requests = new CopyOnWriteArrayList<>();

  private final Set<String> tokens = ConcurrentHashMap.newKeySet();
  private volatile DoubleSupplier reading = requests::size;
  private volatile int refusedRequest = -1;
  private volatile int pauseSeconds = 2;
  private HttpServer server;

  @BeforeEach
  void serve() throws IOException {
    server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
    server.createContext(
        "/",
        exchange -> {
          try (exchange) {
            requests.add(System.nanoTime() / 1_000_000);
            tokens.add("" + exchange.getRequestHeaders().getFirst("Authorization"));
            if (requests.size() == refusedRequest) {
              exchange.getResponseHeaders().add("Retry-After", "" + pauseSeconds);
            }
            byte[] body = ("{\"v\": " + reading.getAsDouble() + "}").getBytes(UTF_8);
            exchange.sendResponseHeaders(
                requests.size() == refusedRequest ? 429 : 200, body.length);
            exchange.getResponseBody().write(body);
          }
        });
    server.start();
    programs.environment.put("TOKEN", "Bearer opensesame");
  }

  @AfterEach
  void stop() {
    server.stop(0);
  }

  private String web() {
    return "{name: web, device: {http: 'http://127.0.0.1:"
        + server.getAddress().getPort()
        + "/', pointer: /v, timeout: 2s, headers: {Authorization: {env: TOKEN}}}}";
  }

  private Path scenario(String quotas, String... sensors) throws IOException {
    return Files.writeString(
        programs.path("poll.yaml"),
        "{slot_duration: 10ms, budget: {quota: ["
            + quotas
            + "]}, sensors: ["
            + String.join(", ", sensors)
            + "]}");
  }

  private int mostWithin(long millis) {
    return requests.stream()
        .mapToInt(
            first ->
                (int)
                    requests.stream()
                        .filter(time -> time >= first && time < first + millis)
                        .count())
        .max()
        .orElse(0);
  }

  @Test
  void pollsEachKindOfDeviceAndShowsNoSecret() throws Exception {
    int port = Programs.freePorts(1);
    List<Object> modbus = List.of(programs.python("pymodbus.server"), "-c", MODBUS_SERVER, port);
    Programs.Running plant = programs.start(modbus);
    String at = "device: {modbus: '127.0.0.1:" + port + "', ";
    refusedRequest = 3;
    Path scenario =
        scenario(
            "{queries: 40, per: 1s}",
            web(),
            "{name: power, " + at + "holding_register: 0, type: int16, scale: 0.1}}",
            "{name: flow, " + at + "holding_register: 1, type: float32, word_order: little}}",
            "{name: total, " + at + "input_register: 0, type: uint32}}",
            "{name: valve, " + at + "coil: 1}}",
            "{name: low, link: block, " + at + "input_register: 0}}",
            "{name: high, link: block, " + at + "input_register: 1, byte_order: little}}",
            "{name: absent, " + at + "input_register: 99}}",
            "{name: '=<b>,\"x', device: {command: [echo, '4.5']}}",
            "{name: literal, device: {command: [echo, '$(echo 1)']}}",
            "{name: stuck, device: {command: [sleep, 60], timeout: 300ms}}",
            "{name: endless, device: {command: ['yes']}}");
    Programs.Running poller = programs.pullwise("poll", scenario, "--out=out", "--json");
    String page = poller.printed("Live page +(\\S+)");

    Programs.eventually(
        () ->
            assertThat(programs.read("out/readings.csv"))
                .contains(
                    ",power,-21.7\n",
                    ",flow,21.7\n",
                    ",total,65538\n",
                    ",valve,1\n",
                    ",low,1\n",
                    ",high,512\n",
                    ",\"'=<b>,\"\"x\",4.5\n",
                    ",web,5\n"));
    Programs.eventually(
        () ->
            assertThat(programs.read("out/failures.csv"))
                .contains(
                    "Modbus exception 2",
                    "literal,the answer is no number",
                    "no answer within 0.3 s",
                    "over the limit",
                    "HTTP 429"));
    assertThat(requests.get(3) - requests.get(2)).isGreaterThanOrEqualTo(2000);
    plant.process().destroyForcibly().waitFor();
    int before = programs.read("out/failures.csv").length();
    Programs.eventually(
        () ->
            assertThat(programs.read("out/failures.csv").substring(before))
                .contains("power,cannot connect"));
    int gone = programs.read("out/readings.csv").length();
    programs.start(modbus);
    Programs.eventually(
        () -> assertThat(programs.read("out/readings.csv").substring(gone)).contains(",power,"));
    String metrics = Programs.get(page + "metrics");
    String html = Programs.get(page);
    Programs.eventually(
        () -> assertThat(Programs.get(page + "live.json")).contains("retries are spaced out"));
    assertThat(programs.pullwise("poll", scenario, "--out=out").end().refusal())
        .contains("another pullwise poll");
    poller.process().destroy();
    Call ended = poller.end().succeeded();

    assertThat(metrics)
        .containsPattern("pullwise_reading\\{.*sensor=\"power\"} -21.7")
        .contains("pullwise_reading_age_seconds{", "pullwise_quota_left{quota=\"40 per 1s\"");
    assertThat(html).contains("Next query", "&lt;b&gt;").doesNotContain("=<b>");
    assertThat(ended.out().lines().map(Call::parse))
        .allMatch(line -> line.get("reading").isNumber())
        .anyMatch(line -> line.get("sensor").asText().equals("=<b>,\"x"));
    assertThat(tokens).containsExactly("Bearer opensesame");
    assertThat(
            List.of(
                metrics,
                html,
                ended.out(),
                ended.err(),
                programs.read("out/queries.jsonl"),
                programs.read("out/failures.csv")))
        .noneMatch(text -> text.contains("opensesame"));
  }

  @Test
  void breaksNoQuotaAndLosesNoReadingHoweverItIsKilled() throws Exception {
    Path scenario = scenario("{queries: 60, per: 4s}, {queries: 8, per: 300ms}", web());
    var random = new Random(1);
    List<String> reported = new ArrayList<>();
    for (int life = 0; life < 10; life++) {
      int before = requests.size();
      Programs.Running poller =
          programs.pullwise(
              "poll", scenario, "--out=out", "--json", "--set=policy={kind: periodic, rate: 1}");
      await()
          .pollInterval(Duration.ofMillis(5))
          .atMost(Programs.PATIENCE)
          .until(() -> requests.size() > before);
      Thread.sleep(random.nextInt(700));
      poller.process().destroyForcibly();
      poller
          .end()
          .out()
          .lines()
          .map(Call::parse)
          .forEach(
              line ->
                  reported.add(line.get("time").asText() + ",web," + line.get("reading").asInt()));
    }

    assertThat(mostWithin(4000)).isLessThanOrEqualTo(60);
    assertThat(mostWithin(300)).isLessThanOrEqualTo(8);
    assertThat(Files.readAllLines(programs.path("out/readings.csv")))
        .containsAll(reported)
        .hasSizeGreaterThan(10);
    assertThat(
            Call.of(
                    "fit",
                    programs.path("out/readings.csv"),
                    "--by=sensor",
                    "--json",
                    "--out",
                    programs.path("fit"))
                .json()
                .at("/sensors/0/name")
                .asText())
        .isEqualTo("web");
  }

  @Test
  void sendsNothingThatTheDiskCannotHold() throws Exception {
    Path scenario = scenario("{queries: 50, per: 1s}", web());
    Call full =
        programs.run(
            Programs.need("sh"),
            "-c",
            "ulimit -f 8 && exec \"$@\"",
            "sh",
            Programs.JAVA,
            "-XX:-UsePerfData",
            "-jar",
            Programs.JAR,
            "poll",
            scenario,
            "--out=out");

    assertThat(full.status()).isEqualTo(1);
    assertThat(full.err()).contains("Cannot write", "queries.jsonl");
    assertThat(requests)
        .isNotEmpty()
        .hasSize(
            (int)
                programs
                    .read("out/queries.jsonl")
                    .lines()
                    .filter(line -> line.matches(".*SENT.*}"))
                    .count());
  }

  @Test
  void devicesServeARunOfThreeProcesses() throws Exception {
    Path scenario =
        scenario("{queries: 1, per: 1s}", web(), "{name: broken, device: {command: ['false']}}");
    String agent = programs.pullwise("sensing-agent", "--devices", scenario).address();
    Call run =
        programs
            .pullwise(
                "run",
                scenario,
                "--sensing-agent",
                agent,
                "--json",
                "--trace",
                "--out=run",
                Call.set(
                    "slots=40",
                    "replications=1",
                    "slot_duration=virtual",
                    "channel.loss=0",
                    "budget={query_cost: 1, per_slot: 1}",
                    "policy={kind: periodic, minimize: error}"))
            .end();

    assertThat(requests).hasSize(20);
    assertThat(run.result().get("sensors"))
        .extracting(sensor -> sensor.at("/messages/updates_delivered").asInt())
        .containsExactly(20, 0);
    assertThat(run.result().get("measured").has("error")).isFalse();
    assertThat(run.err()).contains("truth");
  }

  @Test
  void onceHasTheRunningPollerAskAndAllSayWhyItThenSlowsDown() throws Exception {
    Path scenario =
        Files.writeString(
            programs.path("poll.yaml"),
            "{budget: {quota: [{queries: 100, per: 1d}]}, sensors: ["
                + web().replace("pointer: /v", "path: $.v")
                + "]}");
    Programs.Running poller = programs.pullwise("poll", scenario, "--out=out");
    poller.printed("(web  1)\n");
    programs.environment.remove("TOKEN");

    Call asked =
        programs.pullwise("poll", scenario, "--out=out", "--once", "--json").end().succeeded();
    assertThat(Call.parse(asked.out()).get("reading").asInt()).isEqualTo(2);
    assertThat(programs.read("out/readings.csv")).endsWith(",web,2\n");

    refusedRequest = 3;
    pauseSeconds = 36_000;
    Call refused = programs.pullwise("poll", scenario, "--out=out", "--once").end();
    assertThat(refused.status()).isEqualTo(1);
    assertThat(refused.out()).contains("HTTP 429, and a pause of 10 h");
    String said = poller.printed("(poll asks at under half.*pause)\\.");
    String page = poller.printed("Live page +(\\S+)");
    assertThat(Programs.get(page)).contains(said);
    assertThat(Programs.get(page + "metrics"))
        .containsPattern("pullwise_poll_slowed\\{quota=\"100 per 1d\",reason=\"pause\".*} 1")
        .containsPattern("pullwise_sensor_online\\{.*} 1");
    assertThat(Files.readString(poller.err())).doesNotContain("SLF4J");
  }

  @Test
  void onceTriesTheBroker() throws Exception {
    Call call =
        Call.of(
            "poll",
            scenario("{queries: 1, per: 1s}", "{name: a, device: {command: [echo, 1]}}"),
            "--out",
            programs.path("out"),
            "--once",
            "--set=mqtt.url=mqtt://127.0.0.1:" + Programs.freePorts(1));

    assertThat(call.status()).isEqualTo(1);
    assertThat(call.out()).contains("a  1");
    assertThat(call.err()).contains("Nothing would reach the MQTT broker: cannot connect");
  }
}
