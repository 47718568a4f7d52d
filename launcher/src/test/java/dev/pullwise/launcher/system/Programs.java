package dev.pullwise.launcher.system;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import dev.pullwise.launcher.cli.Call;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Proxy;
import java.net.ServerSocket;
import java.net.URI;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.io.FileUtils;
import org.awaitility.core.ThrowingRunnable;
import org.junit.jupiter.api.Assumptions;
import org.junit.jupiter.api.extension.AfterEachCallback;
import org.junit.jupiter.api.extension.BeforeEachCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** Starts the programs of one test, and ends whichever still run after it. */
final class Programs implements BeforeEachCallback, AfterEachCallback {
  static final Duration PATIENCE = Duration.ofMinutes(2);
  static final Path JAR = Path.of("target/pullwise.jar").toAbsolutePath();
  static final Path JAVA = Path.of(System.getProperty("java.home"), "bin", "java");

  /**
   * A JVM that starts soon, since that is most of a test's time. It uses the start script's class
   * data.
   */
  static final List<Object> QUICK_JAVA =
      List.of(
          JAVA,
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-XX:TieredStopAtLevel=1",
          "-XX:+UseSerialGC",
          "-XX:CompileThresholdScaling=4",
          "-XX:-UsePerfData",
          "-Dio.netty.jfr.enabled=false",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:ArchiveRelocationMode=0",
          sharedClasses());

  final Map<String, String> environment = new HashMap<>();
  private final List<Process> started = new CopyOnWriteArrayList<>();
  private Path folder;

  /** Skips the test if a program is missing, or fails it where CI allows no skips. */
  static Path need(String program) {
    Optional<Path> found =
        Stream.of((System.getenv("PATH") + ":/usr/sbin").split(File.pathSeparator))
            .map(entry -> Path.of(entry).resolve(program))
            .filter(Files::isExecutable)
            .findFirst();
    assume(found.isPresent(), program + " is not installed");
    return found.orElseThrow();
  }

  /** Test JVMs that run side by side share the cache. The first fills it, and the others wait. */
  private static List<String> sharedClasses() {
    Path cache = JAR.resolveSibling("test-cache");
    var script = new ProcessBuilder("sh", "src/dist/pullwise", "--version");
    script
        .environment()
        .putAll(
            Map.of(
                "PULLWISE_JAR",
                JAR.toString(),
                "PULLWISE_CACHE",
                cache.toString(),
                "JAVA_HOME",
                System.getProperty("java.home")));
    try (var turn =
        FileChannel.open(
            JAR.resolveSibling("test-cache.lock"),
            StandardOpenOption.CREATE,
            StandardOpenOption.WRITE)) {
      turn.lock();
      script.start().onExit().join();
      try (Stream<Path> made = Files.list(cache)) {
        return made
            .filter(file -> file.toString().endsWith(".jsa"))
            .max(Comparator.comparingLong(file -> file.toFile().lastModified()))
            .filter(file -> file.toFile().length() > 0)
            .stream()
            .flatMap(
                file -> Stream.of("-XX:SharedArchiveFile=" + file, "-Dpullwise.classes=" + file))
            .toList();
      }
    } catch (IOException withoutAShell) {
      return List.of();
    }
  }

  static void assume(boolean holds, String reason) {
    assertThat(holds || System.getenv("PULLWISE_NO_SKIPS") == null).as(reason).isTrue();
    Assumptions.assumeTrue(holds, reason);
  }

  static void eventually(ThrowingRunnable check) {
    await().atMost(Duration.ofSeconds(60)).ignoreExceptions().untilAsserted(check);
  }

  static String get(String url) throws IOException {
    try (InputStream in = URI.create(url).toURL().openConnection(Proxy.NO_PROXY).getInputStream()) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  /** The first of so many free ports in a row, below those that the system hands out. */
  static int freePorts(int count) {
    return new Random()
        .ints(200, 20_000, 30_000)
        .filter(first -> IntStream.range(first, first + count).allMatch(Programs::isFree))
        .findFirst()
        .orElseThrow();
  }

  private static boolean isFree(int port) {
    try (var socket = new ServerSocket(port, 1, InetAddress.getLoopbackAddress())) {
      return socket.isBound();
    } catch (IOException e) {
      return false;
    }
  }

  Path path(String name) {
    return folder.resolve(name);
  }

  String read(String name) throws IOException {
    return Files.readString(path(name));
  }

  Running start(Object... command) throws IOException {
    Path out = Files.createTempFile(folder, "out", ".txt");
    Path err = Files.createTempFile(folder, "err", ".txt");
    var builder =
        new ProcessBuilder(Call.words(command))
            .directory(folder.toFile())
            .redirectOutput(out.toFile())
            .redirectError(err.toFile());
    builder.environment().remove("JAVA_TOOL_OPTIONS");
    builder.environment().putAll(environment);
    Process process = builder.start();
    started.add(process);
    return new Running(process, out, err);
  }

  Call run(Object... command) throws Exception {
    return start(command).end();
  }

  /** Takes its arguments as one line, parted by spaces. */
  void openssl(String arguments) throws Exception {
    run(need("openssl"), List.of(arguments.split(" ", -1))).succeeded();
  }

  Running pullwise(Object... arguments) throws IOException {
    return start(QUICK_JAVA, "-jar", JAR, List.of(arguments));
  }

  /** Starts the Python sensor of the project in this folder, and returns its address. */
  String pythonSensor(Path project) throws Exception {
    need("protoc");
    return start(python("google.protobuf"), project.resolve("examples/python-sensor/sensor.py"))
        .address();
  }

  /** Debian's Python, if it has this module. */
  Path python(String module) throws Exception {
    Path python = need("/usr/bin/python3");
    assume(run(python, "-c", "import " + module).status() == 0, "Python has no " + module);
    return python;
  }

  /** Waits until the run in this folder has ticked, and returns its agents by role. */
  Map<String, JsonNode> ticking(String out) {
    Map<String, JsonNode> agents = new HashMap<>();
    eventually(
        () -> {
          Call.parse(read(out + "/processes.json"))
              .forEach(agent -> agents.put(agent.get("role").asText(), agent));
          assertThat(get(agents.get("actuation-agent").get("metrics_url").asText()))
              .containsPattern("pullwise_ticks_total\\S* [1-9]\\d");
        });
    return agents;
  }

  void signal(String name, long pid) throws Exception {
    run(need("kill"), "-" + name, pid).succeeded();
  }

  @Override
  public void beforeEach(ExtensionContext context) throws IOException {
    folder = Files.createTempDirectory("pullwise");
  }

  @Override
  public void afterEach(ExtensionContext context) {
    for (Process process : started) {
      List<ProcessHandle> descendants = process.descendants().toList();
      process.destroyForcibly().onExit().join();
      descendants.forEach(ProcessHandle::destroyForcibly);
    }
    FileUtils.deleteQuietly(folder.toFile());
  }

  record Running(Process process, Path out, Path err) {
    Call end() throws Exception {
      assertThat(process.waitFor(PATIENCE.toSeconds(), TimeUnit.SECONDS))
          .as("ends in time: " + Files.readString(err))
          .isTrue();
      return new Call(process.exitValue(), Files.readString(out), Files.readString(err));
    }

    /** Waits for the program to print something, and returns the pattern's first group. */
    String printed(String pattern) {
      return await()
          .atMost(PATIENCE)
          .until(
              () ->
                  Pattern.compile(pattern)
                      .matcher(Files.readString(out) + Files.readString(err))
                      .results()
                      .map(found -> found.group(1))
                      .findFirst(),
              Optional::isPresent)
          .orElseThrow();
    }

    String address() {
      return printed("listens on (\\S+\\d)[,\n]");
    }
  }
}
