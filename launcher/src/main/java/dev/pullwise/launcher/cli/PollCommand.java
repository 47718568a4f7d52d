package dev.pullwise.launcher.cli;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.launcher.options.MetricsAddress;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.launcher.options.Overrides;
import dev.pullwise.launcher.run.Interruption;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.wire.Address;
import dev.pullwise.poll.PollPlan;
import dev.pullwise.poll.PollView;
import dev.pullwise.poll.Poller;
import dev.pullwise.poll.mqtt.Broker;
import dev.pullwise.poll.quota.Clocks;
import dev.pullwise.poll.store.Mailbox;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.poll.store.Reply;
import dev.pullwise.proto.Role;
import dev.pullwise.report.text.Listing;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

@Command(
    name = "poll",
    description = "Poll real devices within a quota, until stopped.",
    footer = {
      "  pullwise poll examples/poll.yaml --out runs/machine --for 30s",
      "  pullwise poll tank.yaml --out tank --once",
      "  pullwise poll tank.yaml --out tank --metrics-port 9464 --json"
    })
final class PollCommand implements Callable<Integer> {
  @Parameters(paramLabel = "SCENARIO", description = "A scenario whose sensors each have a device.")
  private Path scenario = Path.of("");

  @Option(
      names = "--out",
      required = true,
      paramLabel = "DIR",
      description =
          "Where the readings and the count of queries are kept. Give the same again to go on.")
  private Path out = Path.of("");

  @Option(
      names = "--for",
      paramLabel = "DURATION",
      description = "Stop after this long, as in 10m.")
  private @Nullable Duration length;

  @Option(
      names = "--once",
      description =
          "Read each device one time, and print each reading or why there is none. The status is 1"
              + " if any failed. On a folder in use, the running poller reads them.")
  private boolean once;

  @Option(
      names = "--lift-pauses",
      description = "Forget the pauses that servers have asked for. The count of queries stays.")
  private boolean liftPauses;

  @Mixin private MetricsAddress metricsAddress = new MetricsAddress();

  @Mixin private Overrides overrides = new Overrides();
  @Mixin private Output output = new Output();

  @Override
  public Integer call() throws InterruptedException {
    InputException.refuseIf(
        once && length != null, "--once and --for are both given. Keep one of them.");
    Address served = metricsAddress.checked();
    Optional<List<Reply>> relayed = once && !liftPauses ? Mailbox.ask(out) : Optional.empty();
    if (relayed.isPresent()) {
      output
          .err()
          .println("The poller that is running on " + out + " has asked, by its own scenario.");
      return print(relayed.get()) ? 0 : 1;
    }
    PollPlan plan = PollPlan.read(scenario, overrides.parsed(), System.getenv(), out);
    plan.warnings().forEach(output::warn);
    try (var interruption = new Interruption();
        var folder = new PollFolder(out);
        var poller = new Poller(plan, folder, Clocks.ofThisMachine(), new Printer())) {
      if (liftPauses) {
        poller.liftPauses();
      }
      poller.pauses().forEach(output::warn);
      interruption.onStopSignal(poller::stop);
      if (once) {
        boolean allRead = print(poller.once());
        Optional<String> trouble = plan.broker().flatMap(Broker::trouble);
        trouble.ifPresent(
            cause -> output.warn("Nothing would reach the MQTT broker: " + cause + "."));
        return allRead && trouble.isEmpty() ? 0 : 1;
      }
      serve(poller, served);
    }
    return 0;
  }

  /** Says whether every sensor gave a reading. */
  private boolean print(List<Reply> replies) {
    for (Reply reply : replies) {
      boolean read = reply.cause().isEmpty();
      output.results(
          json ->
              json.write(
                  Json.compact(
                          read
                              ? new Printed(reply.time(), reply.sensor(), reply.reading())
                              : new Failed(reply.sensor(), reply.cause()))
                      + "\n"),
          () ->
              read
                  ? reply.time()
                      + "  "
                      + reply.sensor()
                      + "  "
                      + Text.rounded(reply.reading(), 15)
                      + "\n"
                  : "No reading from " + Text.quote(reply.sensor()) + ": " + reply.cause() + ".\n");
    }
    return replies.stream().allMatch(reply -> reply.cause().isEmpty());
  }

  private void serve(Poller poller, Address served) throws InterruptedException {
    var metrics = new Metrics(Role.LAUNCHER);
    try (var endpoint = new HttpEndpoint(served, metrics)) {
      PollView.serve(poller, endpoint, metrics);
      long start = System.nanoTime();
      double seconds = length == null ? Double.POSITIVE_INFINITY : length.toMillis() / 1e3;
      metrics.add(
          "pullwise_poll_remaining_seconds",
          "The time until --for ends the poller, or infinity without it.",
          () -> Math.max(0, seconds - (System.nanoTime() - start) / 1e9));
      output
          .err()
          .println(
              new Listing(
                      List.of(
                          List.of("Live page", "http://" + endpoint.address() + "/"),
                          List.of("Metrics", "http://" + endpoint.address() + "/metrics"),
                          List.of("Readings", out.resolve(PollFolder.READINGS).toString())))
                  .text());
      poller.publish();
      var mailbox = new Mailbox(out, poller::askAll);
      try (mailbox) {
        poller.run(length);
      }
    }
  }

  /** A line of {@code --json}. */
  private record Printed(String time, String sensor, double reading) {}

  /** The same for a sensor that gave none under {@code --once}. */
  private record Failed(String sensor, String cause) {}

  /** Under {@code --once} the replies are printed together, at the end. */
  private final class Printer implements Poller.Listener {
    @Override
    public void onReading(PollFolder.Reading reading) {
      if (!once) {
        print(List.of(Reply.of(reading)));
      }
      if (output.command().commandLine().getOut().checkError()) {
        throw new UncheckedIOException(
            "Polling has stopped, since nothing takes its output.", new IOException());
      }
    }

    @Override
    public void onFailure(List<String> sensors, String cause) {
      if (!once) {
        output.warn(
            "A query to "
                + Text.some(sensors.stream().map(Text::quote).toList())
                + " failed: "
                + cause
                + ".");
      }
    }

    @Override
    public void onWarning(String sentence) {
      output.warn(sentence);
    }

    @Override
    public void onRecovery(String sentence) {
      output.err().println(sentence);
    }
  }
}
