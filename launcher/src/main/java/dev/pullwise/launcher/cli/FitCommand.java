package dev.pullwise.launcher.cli;

import dev.pullwise.files.Json;
import dev.pullwise.launcher.options.FitOptions;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.launcher.options.Overrides;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.report.text.FitFindings;
import dev.pullwise.scenario.fit.Fit;
import dev.pullwise.scenario.fit.FitAccount;
import dev.pullwise.scenario.keys.Assignment;
import java.nio.file.Path;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "fit",
    description = "Make a scenario from your own logs.",
    footer = {
      "  pullwise fit examples/freezer.csv --column temperature --minimize error --out freezer",
      "  pullwise fit examples/greenhouse.csv --by sensor --queries-per-day 100",
      "  pullwise fit air.csv --column T --missing -200 --loss-log ping.txt",
      "  pullwise fit --loss-log lorawan.csv --loss-column fcnt"
    })
final class FitCommand implements Runnable {
  @Mixin private FitOptions options = new FitOptions();

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description = "Where to write scenario.yaml. Default: a new folder under runs/.")
  private @Nullable Path out;

  @Mixin private Overrides overrides = new Overrides();
  @Mixin private Output output = new Output();

  @Override
  public void run() {
    List<Assignment> assignments = overrides.parsed();
    FitAccount account = new Fit(options.request(null)).write(out, assignments, Protocol.release());
    account.warnings().forEach(output::warn);
    output.results(Json.streamed(account), () -> FitFindings.text(account));
  }
}
