package dev.pullwise.launcher.cli;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.experiment.engine.sockets.Placement;
import dev.pullwise.experiment.engine.sockets.ProcessEngine;
import dev.pullwise.experiment.engine.sockets.Scrapes;
import dev.pullwise.experiment.plan.Experiment;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.files.Folders;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.node.Address;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Role;
import dev.pullwise.report.Report;
import dev.pullwise.report.page.LivePage;
import dev.pullwise.report.text.Findings;
import dev.pullwise.report.text.Listing;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Carries an experiment through: check, start, run, save, report and linger. */
final class Launch {
  private final Experiment experiment;
  private final LaunchOptions options;
  private final Output output;
  private final Placement placement;

  Launch(Experiment experiment, LaunchOptions options) {
    this.experiment = experiment;
    this.options = options;
    output = options.output;
    placement = options.placement();
  }

  void runAll() {
    run(Shard.WHOLE, false);
  }

  /**
   * With {@code joining}, the folder may already hold points of this experiment, which are not run
   * again.
   */
  void run(Shard shard, boolean joining) {
    List<Integer> share = shard.indices(experiment.points().size());
    Experiment.Checked checked = experiment.check(share);
    checked.warnings().forEach(output::warn);
    var metrics = new Metrics(Role.LAUNCHER);
    try (HttpEndpoint endpoint =
            new HttpEndpoint(Address.loopback(placement.metricsPort()), metrics);
        var interruption = new Interruption()) {
      if (!options.inProcess) {
        ProcessEngine.checkPorts(placement);
      }
      RunFolder folder = RunFolder.claim(options.out, experiment, joining);
      List<Integer> due = share.stream().filter(index -> !folder.isDone(index)).toList();
      if (due.size() < share.size()) {
        output
            .err()
            .println(
                Text.count(share.size() - due.size())
                    + " of "
                    + Text.count(share.size(), "point")
                    + " already done.");
      }
      var live = new LiveState(experiment.runs(due), metrics);
      LivePage.serve(endpoint, live);
      endpoint.serve(
          "/targets", "application/json", () -> Scrapes.discovery(live.view().members()));
      Path own = Folders.create(shard.folderIn(folder.path()), "");
      try (Engine engine =
          options.inProcess || due.isEmpty()
              ? new InProcessEngine(metrics, interruption::requested)
              : new ProcessEngine(
                  placement,
                  Folders.create(own.resolve("logs"), ""),
                  checked.brief(),
                  interruption::requested)) {
        live.watch(engine);
        announce(endpoint, engine.members(), own);
        Supplier<Summary> gather =
            () -> {
              List<Summary.Agent> agents =
                  engine.members().stream()
                      .map(member -> new Summary.Agent(member.role(), member.pid()))
                      .toList();
              return shard.equals(Shard.WHOLE)
                  ? folder.merge(agents)
                  : folder.summarize(share, agents);
            };
        try {
          ProgressLine.during(
              live,
              output.err(),
              () ->
                  new Runner(
                          experiment, folder, engine, live, options.trace, interruption::requested)
                      .run(due));
        } catch (RunFailure e) {
          live.end("The run has failed. " + e.getMessage());
          throw withSurvivors(e, share.stream().filter(folder::isDone).count(), gather);
        }
        WholeFile.write(own.resolve("metrics.prom"), Scrapes.merged(metrics, engine.members()));
        Summary summary = gather.get();
        conclude(summary, folder, shard);
        live.end(
            "The run has ended"
                + (summary.partial() ? " early, and its results are partial." : ".")
                + " Its report is in "
                + folder.path()
                + ".");
        interruption.linger(options.linger);
      }
    }
  }

  private void announce(HttpEndpoint endpoint, List<Engine.Member> members, Path folder) {
    record Listed(String role, long pid, @Nullable String metricsUrl) {}
    WholeFile.write(
        folder.resolve("processes.json"),
        Json.pretty(
            members.stream()
                .map(member -> new Listed(member.role(), member.pid(), member.metricsUrl()))
                .toList()));
    List<List<String>> rows =
        new ArrayList<>(
            List.of(
                List.of("Live page", "", "http://" + endpoint.address() + "/"),
                List.of(
                    "launcher",
                    "pid " + ProcessHandle.current().pid(),
                    "http://" + endpoint.address() + "/metrics")));
    members.forEach(
        member ->
            rows.add(
                List.of(
                    member.role(),
                    "pid " + member.pid(),
                    requireNonNullElse(member.metricsUrl(), ""))));
    output.err().println(new Listing(rows).text());
  }

  private RunFailure withSurvivors(RunFailure failure, long finished, Supplier<Summary> gather) {
    if (finished == 0) {
      return failure;
    }
    var unused = gather.get();
    return new RunFailure(
        failure.getMessage()
            + " "
            + Text.count(finished, "finished point")
            + " kept"
            + (experiment.kind() == Experiment.Kind.SWEEP
                ? "; add --resume to run the rest."
                : "."));
  }

  private void conclude(Summary summary, RunFolder folder, Shard shard) {
    boolean whole = shard.equals(Shard.WHOLE);
    String findings = whole ? Report.write(folder, summary) : Findings.text(summary);
    String where =
        whole
            ? "Folder  " + folder.path() + "\nReport  " + folder.path().resolve("report.html")
            : "When all shards are done: pullwise report "
                + Text.shellWord(folder.path().toString());
    output.results(() -> Json.pretty(summary), () -> findings + "\n" + where + "\n");
  }
}
