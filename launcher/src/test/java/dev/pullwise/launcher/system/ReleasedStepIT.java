package dev.pullwise.launcher.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.pullwise.launcher.cli.Call;
import dev.pullwise.launcher.release.Stored;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Protocol 1 of {@code step} answers as it did in release 3. Keys may be added. */
class ReleasedStepIT extends SystemTest {
  private static final Path STORED = Stored.THIRD.resolve("step");

  @ParameterizedTest
  @CsvSource({
    "requests.txt, replies.jsonl, step",
    "requests.txt, replies.bin, step --binary",
    "compare-requests.txt, compare-replies.jsonl, step --compare --policies=periodic --out=compared"
  })
  void theSameRequestsGetTheSameReplies(String requests, String replies, String command)
      throws Exception {
    Programs.Running step =
        programs.pullwise(List.of(command.split(" ", -1)), STORED.resolve("scenario.yaml"));
    try (OutputStream in = step.process().getOutputStream()) {
      Files.copy(STORED.resolve(requests), in);
    }
    assertThat(step.process().onExit()).succeedsWithin(Programs.PATIENCE);
    assertThat(step.process().exitValue()).as(Files.readString(step.err())).isZero();

    List<ObjectNode> now = read(Files.readAllBytes(step.out()));
    List<ObjectNode> stored = read(Files.readAllBytes(STORED.resolve(replies)));
    assertThat(now).hasSameSizeAs(stored);
    for (int index = 0; index < stored.size(); index++) {
      Stored.assertKeeps(now.get(index), stored.get(index), "reply " + index);
    }
  }

  /** The bytes that follow a line go under its key "raw". Of prose, only its type is left. */
  private static List<ObjectNode> read(byte[] printed) {
    List<ObjectNode> replies = new ArrayList<>();
    int start = 0;
    while (start < printed.length) {
      int end = start;
      while (printed[end] != '\n') {
        end++;
      }
      var reply = (ObjectNode) Call.parse(new String(printed, start, end - start, UTF_8));
      start = end + 1 + reply.path("bytes").asInt();
      reply.put("raw", HexFormat.of().formatHex(printed, end + 1, start));
      for (String prose : List.of("error", "findings")) {
        reply.put(prose, reply.path(prose).getNodeType().name());
      }
      replies.add(reply);
    }
    return replies;
  }
}
