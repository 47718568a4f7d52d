package dev.pullwise.launcher.system;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.extension.RegisterExtension;

/** Tests of the packaged jar, with real processes and sockets. */
abstract class SystemTest {
  static final Path PAPER = Call.PAPER;

  @RegisterExtension final Programs programs = new Programs();

  /** Runs a command in this JVM without sockets, into the folder {@code alone}. */
  Call alone(Object... arguments) {
    return Call.of(List.of(arguments), "--in-process", "--json", "--out", programs.path("alone"))
        .succeeded();
  }

  void assertSameAsAlone(String out, String file) {
    assertThat(programs.path(out).resolve(file))
        .hasSameBinaryContentAs(programs.path("alone").resolve(file));
  }

  /** Runs a command over sockets and in this JVM. */
  void assertSameBits(Object... command) throws Exception {
    JsonNode sockets =
        programs.pullwise(List.of(command), "--trace", "--json", "--out=run").end().json();

    assertThat(alone(List.of(command), "--trace").json().findValues("measured"))
        .isEqualTo(sockets.findValues("measured"));
    assertSameAsAlone("run", "trace.csv");
    assertSameAsAlone("run", "sensors.csv");
  }
}
