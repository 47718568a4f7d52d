package dev.pullwise.launcher.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.files.Durations;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.launcher.run.Interruption;
import dev.pullwise.launcher.run.Parent;
import dev.pullwise.launcher.run.ReportedFailure;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.CannotListen;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.time.Duration;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.TypeConversionException;

/** The {@code pullwise} command. */
@Command(
    subcommands = {
      AdviseCommand.class,
      RunCommand.class,
      SolveCommand.class,
      CompareCommand.class,
      SweepCommand.class,
      ReproduceCommand.class,
      FitCommand.class,
      PollCommand.class,
      StepCommand.class,
      ReportCommand.class,
      AgentCommand.Sensing.class,
      AgentCommand.Channel.class,
      AgentCommand.Actuation.class,
      CommandLine.HelpCommand.class
    })
public final class Main extends Root {
  private static final int FAILED = 1;
  private static final int WRONG_INPUT = 2;

  public static void main(String[] arguments) {
    Parent.follow();
    // System.out would hide a failed write from the PrintWriter around it.
    int status =
        run(
            new PrintWriter(
                new OutputStreamWriter(new FileOutputStream(FileDescriptor.out), UTF_8), true),
            new PrintWriter(new OutputStreamWriter(System.err, UTF_8), true),
            arguments);
    Interruption.allSaid();
    System.exit(status);
  }

  /** Runs one command, and returns its exit status. */
  static int run(PrintWriter out, PrintWriter err, String... arguments) {
    var line =
        parserFor(arguments)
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
            .registerConverter(Path.class, Main::path)
            .setParameterExceptionHandler(Main::misused)
            .setExecutionExceptionHandler((failure, command, parsed) -> explain(failure, err));
    try {
      if (arguments.length == 0) {
        line.usage(err);
        return WRONG_INPUT;
      }
      int status = line.execute(arguments);
      if (out.checkError()) {
        err.println(
            "Cannot write to standard output: it is full or closed. Any folder that this command"
                + " wrote is whole.");
        return status == 0 ? FAILED : status;
      }
      return status;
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

  /** Reading the options of every command takes a while, so it is left to help and to mistakes. */
  private static CommandLine parserFor(String... arguments) {
    for (Class<?> command : Main.class.getAnnotation(Command.class).subcommands()) {
      if (arguments.length > 0
          && command != CommandLine.HelpCommand.class
          && command.getAnnotation(Command.class).name().equals(arguments[0])) {
        return new CommandLine(new Root()).addSubcommand(command);
      }
    }
    return new CommandLine(new Main());
  }

  private static Path path(String text) {
    try {
      return Path.of(text);
    } catch (InvalidPathException e) {
      throw new TypeConversionException(
          Text.quote(text)
              + " cannot name a file in this locale. Set LC_ALL=C.UTF-8, and try again.");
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
    if (failure instanceof ReportedFailure) {
      return FAILED;
    }
    boolean wrongInput = failure instanceof InputException || failure instanceof CannotListen;
    if (!(wrongInput || failure instanceof RunFailure || failure instanceof UncheckedIOException)) {
      throw failure;
    }
    err.println(failure.getMessage());
    return wrongInput ? WRONG_INPUT : FAILED;
  }
}
