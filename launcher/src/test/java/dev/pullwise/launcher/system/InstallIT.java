package dev.pullwise.launcher.system;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.launcher.cli.Call;
import dev.pullwise.node.wire.Protocol;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;

class InstallIT extends SystemTest {
  @Test
  void theArchiveRunsFromAnywhereThroughALink() throws Exception {
    String name = "pullwise-" + Protocol.release();
    Path place = Files.createDirectory(programs.path("a place"));
    programs
        .run(
            Programs.need("tar"), "xzf", Programs.JAR.resolveSibling(name + ".tar.gz"), "-C", place)
        .succeeded();
    Path home = place.resolve(name);
    Path link = Files.createSymbolicLink(programs.path("pullwise"), home.resolve("bin/pullwise"));
    programs.environment.put("JAVA_HOME", System.getProperty("java.home"));
    programs.environment.put("XDG_CACHE_HOME", programs.path("a cache").toString());
    Call call = programs.run(link, "run", home.resolve("examples/paper.yaml"), "--json");
    assertThat(call.json().get("processes")).hasSize(3);
    assertThat(call.err().strip().lines()).allMatch(line -> line.contains("http://127.0.0.1:"));
    assertThat(programs.path("a cache/pullwise").toFile().listFiles())
        .singleElement()
        .matches(classes -> classes.length() > 0);
    assertThat(home.resolve("examples/read-sensor")).isExecutable();
    assertThat(home.resolve("dashboards/grafana.json")).exists();
    assertThat(
            programs
                .run(
                    Programs.need("bash"),
                    "-c",
                    ". \"$0\" && complete -p pullwise",
                    home.resolve("completion/pullwise.bash"))
                .out())
        .contains("_complete_pullwise");
  }

  @Test
  void theLibraryExampleInTheDocsPrintsWhatTheyShow() throws Exception {
    String[] blocks =
        Files.readString(Call.PROJECT.resolve("docs/library.md")).split("```(java|text)\n", -1);
    Files.writeString(programs.path("Example.java"), blocks[1].split("```", -1)[0]);
    assertThat(programs.run(Programs.JAVA, "-cp", Programs.JAR, "Example.java").succeeded().out())
        .isEqualTo(blocks[2].split("```", -1)[0]);
  }
}
