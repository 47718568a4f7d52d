package dev.pullwise.launcher.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.cli.Call;
import dev.pullwise.node.wire.Protocol;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;

/**
 * Installs the Python package as a user would, and runs its own tests against the unpacked archive.
 */
class PythonIT extends SystemTest {
  @Test
  void installsAndPassesItsTests() throws Exception {
    Path python = programs.python("numpy, setuptools, pip, venv, wheel");
    Programs.need("pgrep");
    programs
        .run(
            Programs.need("tar"),
            "xzf",
            Programs.JAR.resolveSibling("pullwise-" + Protocol.release() + ".tar.gz"),
            "--strip-components=1")
        .succeeded();
    programs
        .run(python, "-m", "venv", "--system-site-packages", "--without-pip", "venv")
        .succeeded();
    Path installed = programs.path("venv/bin/python");
    programs
        .run(installed, "-m", "pip", "install", "--no-index", "--no-build-isolation", "./python")
        .succeeded();
    programs.environment.putAll(
        Map.of(
            "PULLWISE",
            programs.path("bin/pullwise").toString(),
            "PULLWISE_CACHE",
            programs.path("cache").toString(),
            "JAVA_OPTS",
            "-XX:TieredStopAtLevel=1",
            "PYTHONDONTWRITEBYTECODE",
            "1"));

    // A file at a time, since together they take longer than one program is waited for.
    Path tests = Call.PROJECT.resolve("python/tests");
    int ran = 0;
    try (var files = Files.newDirectoryStream(tests, "test_*.py")) {
      for (Path file : files) {
        String said =
            programs
                .run(installed, "-m", "unittest", "discover", "-s", tests, "-p", file.getFileName())
                .succeeded()
                .err();
        Matcher count = Pattern.compile("Ran (\\d+) test").matcher(said);
        assertThat(count.find()).as(said).isTrue();
        ran += Integer.parseInt(count.group(1));
      }
    }
    assertThat(ran).isEqualTo(30);
  }
}
