package dev.pullwise.experiment.engine.sockets;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** The options of a spawned agent's JVM. None of them changes a result. */
final class JvmOptions {
  /** Where the start script has put the class data that the JVMs share, if anywhere. */
  private static final String SHARED_CLASSES = System.getProperty("pullwise.classes", "");

  private static final Pattern MAY_NAME_A_COLLECTOR =
      Pattern.compile("\\+Use\\w*GC|@|VMOptionsFile=|:Flags=");

  private static final List<String> ALWAYS =
      List.of(
          "-XX:+IgnoreUnrecognizedVMOptions",
          "-Xms24m",
          "-Xmn12m",
          "-XX:-UsePerfData",
          "-XX:+ExitOnOutOfMemoryError",
          "--enable-native-access=ALL-UNNAMED",
          "-Dio.netty.leakDetection.level=disabled",
          "-Dio.netty.jfr.enabled=false");

  /**
   * For work that is over before an optimizing compiler would pay off. What a tick runs through is
   * compiled early, and what only starts the JVM late. Class data is used where it lies, and fresh
   * memory comes in few pages.
   */
  private static final List<String> BRIEF =
      List.of(
          "-XX:TieredStopAtLevel=1",
          "-XX:CompileThresholdScaling=4",
          "-XX:CompileCommand=quiet",
          "-XX:CompileCommand=CompileThresholdScaling,dev.pullwise.*::*,0.05",
          "-XX:CompileCommand=CompileThresholdScaling,io.netty.*::*,0.05",
          "-XX:CompileCommand=CompileThresholdScaling,com.google.protobuf.*::*,0.05",
          "-XX:+UnlockDiagnosticVMOptions",
          "-XX:ArchiveRelocationMode=0",
          "-XX:+UseTransparentHugePages");

  private JvmOptions() {}

  static List<String> of(boolean brief) {
    List<String> options = new ArrayList<>(ALWAYS);
    // A JVM refuses two collectors, and these variables reach every JVM.
    if (Stream.of("JAVA_TOOL_OPTIONS", "JDK_JAVA_OPTIONS", "_JAVA_OPTIONS")
        .map(System::getenv)
        .noneMatch(given -> given != null && MAY_NAME_A_COLLECTOR.matcher(given).find())) {
      options.add("-XX:+UseSerialGC");
    }
    if (brief) {
      options.addAll(BRIEF);
    }
    // The date in a scrape's header is the only use of locale data, and the older data loads in
    // half
    // the time. Java 21 warns of it.
    if (Runtime.version().feature() < 21) {
      options.add("-Djava.locale.providers=COMPAT");
    }
    if (!SHARED_CLASSES.isEmpty()) {
      options.add("-XX:SharedArchiveFile=" + SHARED_CLASSES);
    }
    return options;
  }
}
