package dev.pullwise.launcher.run;

import static java.util.Objects.requireNonNullElse;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.InProcessEngine;
import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.experiment.engine.sockets.Placement;
import dev.pullwise.experiment.engine.sockets.ProcessEngine;
import dev.pullwise.experiment.engine.sockets.Scrapes;
import dev.pullwise.experiment.grid.Experiment;
import dev.pullwise.experiment.results.LiveMetrics;
import dev.pullwise.experiment.results.LiveState;
import dev.pullwise.experiment.results.MeasuredRun;
import dev.pullwise.experiment.results.Overruns;
import dev.pullwise.experiment.results.Summary;
import dev.pullwise.experiment.store.FolderClaim;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.launcher.options.LaunchOptions;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.launcher.options.Shard;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.metrics.HttpEndpoint;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import dev.pullwise.report.Report;
import dev.pullwise.report.page.LivePage;
import dev.pullwise.report.text.Findings;
import dev.pullwise.report.text.Listing;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Carries an experiment through: check, start, run, save, report and linger. */
public final class Launch {
  private static final int MANY_POINTS = 1000;

  private final Experiment experiment;
  private final Set<String> warned = new HashSet<>();
  private final LaunchOptions options;
  private final Output output;
  private final Placement placement;
  private final Shard shard;
  private final List<Integer> share;

  public Launch(Experiment experiment, LaunchOptions options, Shard shard) {
    this.experiment = experiment;
    this.options = options;
    this.shard = shard;
    output = options.output();
    placement = options.placement();
    share = shard.indices(experiment.points().size());
  }

  public static void runAll(Experiment experiment, LaunchOptions options) {
    new Launch(experiment, options, Shard.WHOLE).run(false);
  }

  /**
   * With {@code joining}, the folder may already hold points of this experiment, which are not run
   * again.
   */
  public void run(boolean joining) {
    if (share.size() > MANY_POINTS) {
      output.err().println("Checking " + Text.count(share.size(), "point") + ".");
    }
    Experiment.Checked checked = experiment.check(share);
    checked.warnings().forEach(this::warnOnce);
    var metrics = new Metrics(Role.LAUNCHER);
    try (var endpoint = new HttpEndpoint(Address.loopback(placement.metricsPort()), metrics);
        var interruption = new Interruption()) {
      if (!options.inProcess()) {
        ProcessEngine.checkPorts(placement);
      }
      var claim = new FolderClaim(options.out(), experiment, options.runOptions(), joining);
      List<Integer> due = due(claim.folder());
      if (due.isEmpty()) {
        conclude(claim.folder(), List.of(), () -> {});
        return;
      }
      if (!claim.startedBy().equals(Protocol.release())) {
        output.warn(
            "Pullwise "
                + Text.printable(claim.startedBy())
                + " started this sweep. If docs/upgrading.md lists its results as corrected since,"
                + " run it afresh into another --out, or old and new points will differ.");
      }
      var live = new LiveState(experiment.runs(due));
      share.stream()
          .filter(index -> due.size() < share.size() && claim.folder().isDone(index))
          .forEach(
              index ->
                  live.recall(
                      claim.folder().point(index).orElseThrow().results(),
                      experiment.points().get(index).varied()));
      LiveMetrics.bind(live, metrics);
      LivePage.serve(endpoint, live);
      endpoint.serve(
          "/targets", "application/json", () -> Scrapes.discovery(live.view().members()));
      Path own = Folders.create(shard.folderIn(claim.folder().path()), "");
      Function<RunFailure, ReportedFailure> fail =
          failure -> {
            String message = failure.getMessage() + claim.setAsideIfUnused();
            live.fail(message);
            output.err().println(message);
            // An agent that no longer answers would hold the end up for another timeout.
            var answering = live.view().members().stream().filter(Engine.Member::isUp).toList();
            WholeFile.write(own.resolve(RunFolder.METRICS), scrape(metrics, answering).join());
            linger(endpoint, interruption);
            return new ReportedFailure();
          };
      try (Engine engine = start(metrics, own, checked, interruption)) {
        live.watch(engine);
        announce(endpoint, engine.members(), own);
        try {
          carryOut(
              new Runner(
                  experiment,
                  claim.folder(),
                  engine,
                  live,
                  options.runOptions().trace(),
                  interruption::requested),
              due);
        } catch (RunFailure e) {
          // Here the agents are still up, to be scraped.
          throw fail.apply(e);
        }
        var scraped = scrape(metrics, engine.members());
        Summary summary =
            conclude(
                claim.folder(),
                engine.members(),
                () -> WholeFile.write(own.resolve(RunFolder.METRICS), scraped.join()));
        live.end(
            "The run has ended"
                + (summary.partial() ? " early, and its results are partial." : ".")
                + " Its report is in "
                + claim.folder().path()
                + ".");
        interruption.finish();
        linger(endpoint, interruption);
      } catch (RunFailure e) {
        throw fail.apply(e);
      } catch (InputException e) {
        claim.releaseIfUnused();
        throw e;
      }
    }
  }

  /** A result repeats the warnings of its plan, which were given before the run. */
  private void warnOnce(String warning) {
    if (warned.add(warning)) {
      output.warn(warning);
    }
  }

  private Engine start(
      Metrics metrics, Path folder, Experiment.Checked checked, Interruption interruption) {
    return options.inProcess()
        ? new InProcessEngine(metrics, interruption::requested)
        : new ProcessEngine(
            placement,
            Folders.create(folder.resolve(RunFolder.LOGS), ""),
            checked.brief(),
            interruption::requested);
  }

  private CompletableFuture<String> scrape(Metrics metrics, List<Engine.Member> members) {
    return Scrapes.merged(metrics, members, placement.timeout(), output::warn);
  }

  /** Gives dashboards time to see how it ended. */
  private void linger(HttpEndpoint endpoint, Interruption interruption) {
    boolean asked = options.linger().isPresent();
    Duration longest = options.linger().orElseGet(endpoint.scrapers()::patience);
    if (longest.isZero() || interruption.requested()) {
      return;
    }
    if (!asked) {
      output.err().println("Waiting for Prometheus's next scrape. --linger 0 ends at once.");
    }
    interruption.linger(asked ? new CompletableFuture<>() : endpoint.scrapers().next(), longest);
  }

  private List<Integer> due(RunFolder folder) {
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
    return due;
  }

  private void announce(HttpEndpoint endpoint, List<Engine.Member> members, Path folder) {
    record Listed(String role, long pid, @Nullable String metricsUrl) {}
    WholeFile.write(
        folder.resolve(RunFolder.PROCESSES),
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

  private void carryOut(Runner runner, List<Integer> due) {
    Engine engine = runner.engine();
    if (experiment.kind() == Experiment.Kind.REPRODUCE && !engine.emulatesSources()) {
      throw new InputException(
          "reproduce checks the paper's claims on the paper's source, and this sensing agent has"
              + " one of its own. Leave --sensing-agent out, or use compare.");
    }
    if (!engine.tellsTruth()
        && experiment.survey().measures().stream().anyMatch(NamedMeasure::needsTruth)) {
      warnOnce(MeasuredRun.NO_TRUTH);
    }
    if (!engine.canPush()
        && experiment.survey().pushes()
        && experiment.kind() != Experiment.Kind.RUN) {
      output.warn(
          "An attached agent lacks the feature push, so the policies that push are left out.");
    }
    try {
      ProgressLine.during(runner.live(), output.err(), () -> runner.run(due));
    } catch (RunFailure e) {
      long finished = share.stream().filter(runner.folder()::isDone).count();
      if (finished == 0) {
        throw e;
      }
      var unused = gather(runner.folder(), engine.members());
      throw new RunFailure(
          e.getMessage()
              + " "
              + Text.count(finished, "finished point")
              + " kept"
              + (experiment.kind() == Experiment.Kind.SWEEP
                  ? "; add --resume to run the rest."
                  : "."));
    }
  }

  private Summary gather(RunFolder folder, List<Engine.Member> members) {
    List<Summary.Agent> agents =
        members.stream().map(member -> new Summary.Agent(member.role(), member.pid())).toList();
    return shard.isWhole() ? folder.merge(agents) : folder.summarize(share, agents);
  }

  /**
   * Writes the summary and the report, then whatever else the folder needs, and only then says so.
   */
  private Summary conclude(RunFolder folder, List<Engine.Member> members, Runnable lastFiles) {
    Summary summary = gather(folder, members);
    boolean whole = shard.isWhole();
    String findings = whole ? Report.write(folder, summary) : Findings.text(summary);
    lastFiles.run();
    String where =
        whole
            ? "Folder  " + folder.path() + "\nReport  " + folder.path().resolve(RunFolder.REPORT)
            : "When all shards are done: pullwise report "
                + Text.shellWord(folder.path().toString());
    Overruns.lead(summary.results()).ifPresent(output::warnBesideJson);
    if (experiment.kind().isCrosschecked() && !Overruns.in(summary.results())) {
      summary.results().forEach(result -> result.warnings().forEach(this::warnOnce));
    }
    output.results(Json.streamed(summary), () -> findings + "\n" + where + "\n");
    return summary;
  }
}
