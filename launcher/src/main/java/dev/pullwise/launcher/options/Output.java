package dev.pullwise.launcher.options;

import static java.util.Objects.requireNonNull;

import dev.pullwise.files.WholeFile;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The options of every command that gives results, and the streams that they steer. */
public final class Output {
  @Spec(Spec.Target.MIXEE)
  private @Nullable CommandSpec command;

  @Option(names = "--json", description = "Print the results as JSON, and nothing else.")
  private boolean json;

  /** Gives the results in the form that was asked for. */
  public void results(WholeFile.Content asJson, Supplier<String> asText) {
    PrintWriter out = command().commandLine().getOut();
    try {
      if (json) {
        asJson.writeTo(out);
      } else {
        out.print(asText.get());
      }
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    out.flush();
  }

  public PrintWriter err() {
    return command().commandLine().getErr();
  }

  public void warn(String warning) {
    err().println("Warning: " + warning);
  }

  /** For what the text says itself, and JSON would leave a person to find. */
  public void warnBesideJson(String warning) {
    if (json) {
      warn(warning);
    }
  }

  public CommandSpec command() {
    return requireNonNull(command);
  }
}
