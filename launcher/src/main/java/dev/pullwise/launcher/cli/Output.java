package dev.pullwise.launcher.cli;

import static java.util.Objects.requireNonNull;

import java.io.PrintWriter;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that gives results, and the streams that they steer. */
final class Output {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(names = "--json", description = "Print the results as JSON, and nothing else.")
  private boolean json;

  /** Gives the results in the form that was asked for. */
  void results(Supplier<String> asJson, Supplier<String> asText) {
    PrintWriter out = command().commandLine().getOut();
    out.print(json ? asJson.get() : asText.get());
    out.flush();
  }

  PrintWriter err() {
    return command().commandLine().getErr();
  }

  void warn(String warning) {
    err().println("Warning: " + warning);
  }

  CommandSpec command() {
    return requireNonNull(command);
  }
}
