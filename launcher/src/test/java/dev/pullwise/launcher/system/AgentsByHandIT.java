package dev.pullwise.launcher.system;

import static dev.pullwise.launcher.cli.Call.set;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import dev.pullwise.node.wire.Address;
import dev.pullwise.proto.Slot;
import dev.pullwise.proto.Tick;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class AgentsByHandIT extends SystemTest {
  private static final List<Object> SHORT =
      List.of("run", PAPER, "--trace", set("slots=200", "replications=5"));

  @Test
  void agentsBehindTlsAndASecretGiveTheSameTrace() throws Exception {
    programs.openssl(
        "req -x509 -newkey rsa:2048 -nodes -keyout key.pem -out cert.pem -subj /CN=pullwise -addext"
            + " subjectAltName=IP:127.0.0.1");
    Files.writeString(programs.path("secret"), "open-sesame\n");
    Files.writeString(programs.path("wrong"), "open-barley\n");
    List<String> attach = new ArrayList<>();
    List<Programs.Running> agents = new ArrayList<>();
    for (String role : List.of("actuation-agent", "sensing-agent", "channel-emulator")) {
      agents.add(
          programs.pullwise(
              role, "--secret-file=secret", "--tls-cert=cert.pem", "--tls-key=key.pem"));
      attach.add("--" + role + "=" + agents.get(agents.size() - 1).address());
    }
    Call wrong = programs.pullwise(SHORT, attach, "--tls-ca=cert.pem", "--secret-file=wrong").end();
    assertThat(wrong.status()).isEqualTo(1);
    assertThat(wrong.err()).contains("refused the secret");
    assertThat(programs.pullwise(SHORT, attach, "--secret-file=secret").end().err())
        .contains("--tls-ca");
    programs.environment.put("PULLWISE_SECRET", "open-sesame");
    Call right =
        programs.pullwise(SHORT, attach, "--tls-ca=cert.pem", "--out=run").end().succeeded();
    alone(SHORT);
    assertSameAsAlone("run", "trace.csv");
    assertThat(right + programs.read("run/summary.json") + Files.readString(agents.get(1).err()))
        .doesNotContain("open-sesame", "open-barley");
  }

  @Test
  void anAgentServesOneLauncherAtATimeAndOutlivesStraysAndFailures() throws Exception {
    String address = "127.0.0.1:" + Programs.freePorts(1);
    String attach = "--channel-emulator=" + address;
    Programs.Running first =
        programs.pullwise(
            "run", PAPER, attach, "--out=first", set("slots=2000000000", "slot_duration=10ms"));
    Programs.eventually(() -> assertThat(programs.path("first/logs")).exists());
    Programs.Running agent = programs.pullwise("channel-emulator", "--listen", address);
    programs.ticking("first");
    assertThat(programs.pullwise(SHORT, attach).end().err()).contains("busy with another launcher");
    for (byte[] stray :
        List.of(
            "GET / HTTP/1.1\r\n\r\n".getBytes(UTF_8),
            new byte[] {0, 0, 0, 2, -1, -1},
            new byte[0])) {
      try (var socket =
          new Socket(InetAddress.getLoopbackAddress(), Address.parse(address).port())) {
        socket.setSoTimeout(30_000);
        socket.getOutputStream().write(stray);
        assertThat(socket.getInputStream().read()).as("hangs up without a word").isEqualTo(-1);
      }
    }
    assertThat(Programs.get(agent.printed("metrics at (\\S+)")))
        .containsPattern("connections_refused_total\\S* 4");
    first.process().destroyForcibly().waitFor();
    programs.pullwise(SHORT, attach, "--out=run").end().succeeded();
    alone(SHORT);
    assertSameAsAlone("run", "trace.csv");
  }

  @Test
  void refusesToListenBeyondLoopbackUnguarded() {
    assertThat(Call.of("sensing-agent", "--listen=0.0.0.0:0").refusal())
        .contains("needs a shared secret and TLS", "openssl req");
  }

  @Test
  void runsAgainstTheSensorInPython() throws Exception {
    String address = programs.pythonSensor(Call.PROJECT);
    for (int run = 0; run < 2; run++) {
      JsonNode result =
          programs
              .pullwise(
                  SHORT,
                  set("policy={kind: periodic, period: 4}"),
                  "--json",
                  "--sensing-agent",
                  address)
              .end()
              .result();
      assertThat(result.at("/messages/updates_sent").asInt()).isEqualTo(5 * 200 / 4);
      assertThat(result.get("predicted").isNull()).isTrue();
    }
    assertThat(programs.pullwise("reproduce", "--sensing-agent", address).end().err())
        .contains("has one of its own")
        .doesNotContain("Exception");
  }

  static Stream<Arguments> rogues() {
    return Stream.of(
        rogue(2, reply -> reply, "before slot 1, the sensing-agent speaks protocol version 2"),
        rogue(0, reply -> reply, "before slot 1, the sensing-agent has kept the others waiting"),
        rogue(1, reply -> null, "slot 5, the sensing-agent has kept the others waiting"),
        rogue(
            1,
            reply -> reply.addUpdates(reply.getUpdates(0)),
            "slot 5, the sensing-agent broke the protocol: it sent an unasked"),
        rogue(
            1,
            reply -> reply.setTick(Tick.newBuilder().setSlot(9)),
            "the tick of slot 9 when slot 5 was due"),
        rogue(
            1,
            reply -> reply.setUpdates(0, reply.getUpdates(0).toBuilder().setLevel(10)),
            "level 10, outside 0 to 9"));
  }

  private static Arguments rogue(
      int version, UnaryOperator<Slot.Builder> mischief, String message) {
    return Arguments.of(version, mischief, message);
  }

  @ParameterizedTest
  @MethodSource("rogues")
  void namesHowAPeerBrokeTheProtocol(
      int version, UnaryOperator<Slot.Builder> mischief, String message) throws Exception {
    try (var sensor = new RogueSensor(version, mischief)) {
      Call call =
          programs.pullwise(SHORT, "--sensing-agent", sensor.address(), "--timeout=4s").end();
      assertThat(call.status()).isEqualTo(1);
      assertThat(call.err()).contains(message);
    }
  }
}
