package dev.pullwise.launcher.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.protobuf.DescriptorProtos.DescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorProto;
import com.google.protobuf.DescriptorProtos.FileDescriptorSet;
import dev.pullwise.launcher.cli.Call;
import dev.pullwise.launcher.release.Stored;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.ControlProto;
import dev.pullwise.proto.SetupProto;
import dev.pullwise.proto.SlotProto;
import java.io.IOException;
import java.nio.file.Files;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class ReleasedProtocolIT extends SystemTest {
  @Test
  void aRunThatNeedsNothingNewSendsTheBytesThatItSent() throws Exception {
    Map<String, Relay> relays = new LinkedHashMap<>();
    for (String role : List.of("sensing-agent", "channel-emulator", "actuation-agent")) {
      relays.put(role, new Relay(programs.pullwise(role).address()));
    }
    programs
        .pullwise(
            "sweep",
            Stored.SMALL,
            "--trace",
            Call.set("slots=12", "goe.max_age=5"),
            "--vary=budget.enforce=average,hard",
            "--policies=effect-aware,periodic,markovian",
            relays.entrySet().stream()
                .map(relay -> "--" + relay.getKey() + "=" + relay.getValue().address())
                .toList())
        .end()
        .succeeded();
    for (String line : Files.readAllLines(Stored.FOLDER.resolve("frames.txt"))) {
      List<String> words = List.of(line.split(" ", -1));
      Relay relay = relays.get(words.get(0));
      Stream<byte[]> frames =
          switch (words.get(1)) {
            case "setup" ->
                relay.fromLauncher.stream()
                    .filter(frame -> frame[0] >> 3 == Control.SETUP_FIELD_NUMBER);
            case "slot-to" -> relay.fromNeighbour.stream().skip(1);
            default -> relay.toNeighbour.stream().skip(1);
          };
      assertThat(frames.map(HexFormat.of()::formatHex))
          .as(words.subList(0, 2).toString())
          .isEqualTo(words.subList(2, words.size()));
    }
    for (Relay relay : relays.values()) {
      relay.close();
    }
  }

  @Test
  void theProtocolOnlyGrows() throws IOException {
    List<FileDescriptorProto> released =
        FileDescriptorSet.parseFrom(Files.readAllBytes(Stored.FOLDER.resolve("protocol.desc")))
            .getFileList();
    assertThat(fields(released.stream()))
        .hasSizeGreaterThan(90)
        .isSubsetOf(
            fields(
                Stream.of(
                        ControlProto.getDescriptor(),
                        SetupProto.getDescriptor(),
                        SlotProto.getDescriptor())
                    .map(file -> file.toProto())));
  }

  private static List<String> fields(Stream<FileDescriptorProto> files) {
    return files
        .flatMap(file -> file.getMessageTypeList().stream())
        .flatMap(ReleasedProtocolIT::fields)
        .toList();
  }

  private static Stream<String> fields(DescriptorProto message) {
    return Stream.concat(
        message.getFieldList().stream()
            .map(
                field ->
                    List.of(
                            message.getName(),
                            field.getName(),
                            field.getNumber(),
                            field.getLabel(),
                            field.getType(),
                            field.getTypeName())
                        .toString()),
        message.getNestedTypeList().stream().flatMap(ReleasedProtocolIT::fields));
  }

  @Test
  void theReleasedPythonSensorStillServes() throws Exception {
    String address = programs.pythonSensor(Stored.FOLDER.resolve("sensor"));
    JsonNode result =
        programs
            .pullwise(
                "run",
                Stored.SMALL,
                Call.set("policy={kind: periodic, period: 4}"),
                "--json",
                "--sensing-agent",
                address)
            .end()
            .result();
    assertThat(result.at("/messages/updates_sent").asInt()).isEqualTo(3 * 40 / 4);
  }
}
