package dev.pullwise.launcher.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.files.Durations;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.node.Address;
import dev.pullwise.node.CannotListen;
import dev.pullwise.node.Protocol;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.time.Duration;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** The {@code pullwise} command. */
@Command(
    name = "pullwise",
    mixinStandardHelpOptions = true,
    scope = CommandLine.ScopeType.INHERIT,
    versionProvider = Main.Version.class,
    sortOptions = false,
    abbreviateSynopsis = true,
    usageHelpWidth = 100,
    description = "With only so many messages to spend, when should I ask the sensor?",
    footerHeading = "%nExamples:%n",
    footer = {
      "  pullwise run examples/paper.yaml",
      "  pullwise compare examples/sticky.yaml",
      "  pullwise fit examples/freezer.csv --column temperature",
      "",
      "Exit status: 0 done, 1 the run failed, 2 the input is wrong."
    },
    subcommands = {
      RunCommand.class,
      SolveCommand.class,
      CompareCommand.class,
      SweepCommand.class,
      ReproduceCommand.class,
      FitCommand.class,
      ReportCommand.class,
      AgentCommand.Sensing.class,
      AgentCommand.Channel.class,
      AgentCommand.Actuation.class,
      CommandLine.HelpCommand.class
    })
public final class Main {
  private static final int FAILED = 1;
  private static final int WRONG_INPUT = 2;

  public static void main(String[] arguments) {
    System.exit(
        run(
            new PrintWriter(new OutputStreamWriter(System.out, UTF_8), true),
            new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
            arguments));
  }

  /** Runs one command, and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    var line =
        new CommandLine(new Main())
            .setOut(out)
            .setErr(err)
            .setExpandAtFiles(false)
            .setCaseInsensitiveEnumValuesAllowed(true)
            .registerConverter(
                Duration.class,
                text ->
                    Durations.parse(text.matches("[\\d.]+") ? text + "s" : text)
                        .orElseThrow(
                            () ->
                                new TypeConversionException(
                                    Text.quote(text) + " is no length of time. " + Durations.HINT)))
            .registerConverter(Address.class, Main::address)
            .setParameterExceptionHandler(Main::misused)
            .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, err));
    try {
      if (arguments.length == 0) {
        line.usage(err);
        return WRONG_INPUT;
      }
      return line.execute(arguments);
    } catch (OutOfMemoryError e) {
      err.println(
          "Pullwise ran out of memory. Give Java more, as in JAVA_OPTS=-Xmx4g, or make the job"
              + " smaller.");
      return FAILED;
    } finally {
      out.flush();
      err.flush();
    }
  }

  private static Address address(String text) {
    try {
      return Address.parse(text);
    } catch (IllegalArgumentException e) {
      throw new TypeConversionException(e.getMessage());
    }
  }

  private static int misused(ParameterException mistake, String[] arguments) {
    PrintWriter err = mistake.getCommandLine().getErr();
    err.println(mistake.getMessage());
    CommandLine.UnmatchedArgumentException.printSuggestions(mistake, err);
    err.println("See " + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help.");
    return WRONG_INPUT;
  }

  /** Anything else is a fault of ours, and keeps its stack trace. */
  private static int explain(Exception failure, PrintWriter err) throws Exception {
    boolean wrongInput = failure instanceof InputException || failure instanceof CannotListen;
    if (!(wrongInput || failure instanceof RunFailure || failure instanceof UncheckedIOException)) {
      throw failure;
    }
    err.println(failure.getMessage());
    return wrongInput ? WRONG_INPUT : FAILED;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {"Pullwise " + Protocol.release()};
    }
  }
}
