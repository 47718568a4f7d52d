package dev.pullwise.launcher.system;

import static org.assertj.core.api.Assertions.assertThat;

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
}
