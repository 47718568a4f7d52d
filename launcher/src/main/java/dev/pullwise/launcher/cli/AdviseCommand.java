package dev.pullwise.launcher.cli;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.pullwise.experiment.advice.Answers;
import dev.pullwise.experiment.advice.Choice;
import dev.pullwise.experiment.advice.Curves;
import dev.pullwise.experiment.advice.Needs;
import dev.pullwise.experiment.advice.NextSteps;
import dev.pullwise.experiment.advice.Scored;
import dev.pullwise.experiment.advice.Study;
import dev.pullwise.experiment.stock.StockDevice;
import dev.pullwise.experiment.stock.StockSettings;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.WholeFile;
import dev.pullwise.launcher.options.FitOptions;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.launcher.options.Overrides;
import dev.pullwise.launcher.run.ProgressLine;
import dev.pullwise.model.Signal;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.report.Report;
import dev.pullwise.report.page.AdvicePage;
import dev.pullwise.report.text.AdviceSummary;
import dev.pullwise.report.text.AdviceText;
import dev.pullwise.scenario.fit.Fit;
import dev.pullwise.scenario.fit.FitAccount;
import dev.pullwise.scenario.fit.FitRequest;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.ChannelKeys;
import dev.pullwise.scenario.keys.Key;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "advise",
    description =
        "From a log of readings: how wrong will I be with so many messages, or how few will do, and"
            + " what should I do?",
    footer = {
      "  pullwise advise examples/freezer.csv --queries-per-day 30",
      "  pullwise advise examples/freezer.csv --within 2",
      "  pullwise advise examples/freezer.csv --alarm-above -12",
      "  pullwise advise examples/greenhouse.csv --by sensor --together"
    })
final class AdviseCommand implements Runnable {
  @Mixin private FitOptions options = new FitOptions();

  @Option(
      names = "--within",
      paramLabel = "X",
      description =
          "Find how few messages keep the error within X for 95%% of the time. X is in the"
              + " readings' unit, or for a fleet a share of each sensor's range, such as 0.05.")
  private @Nullable Double within;

  @Option(
      names = "--no-curves",
      description = "Skip the smaller and larger budgets, which take most of the time.")
  private boolean noCurves;

  @Option(
      names = "--out",
      paramLabel = "DIR",
      description =
          "Where to write the page and the next steps. Default: a new folder under runs/.")
  private @Nullable Path out;

  @Mixin private Overrides overrides = new Overrides();
  @Mixin private Output output = new Output();

  /** What {@code --json} prints. */
  private record Printed(
      int format,
      String version,
      String aim,
      @Nullable Signal signal,
      Choice best,
      List<Scored> choices,
      List<Device> devices,
      @JsonInclude(JsonInclude.Include.NON_NULL) @Nullable List<Needs.Need> needs,
      Map<String, List<Scored>> curves,
      String report,
      List<String> warnings) {}

  /** One system's fixed settings for each sensor, and their score. */
  private record Device(StockDevice device, List<String> settings, @JsonUnwrapped Scored scored) {}

  @Override
  public void run() {
    FitRequest request = options.request(options.alarm() == null ? Measure.ERROR : Measure.ALARM);
    InputException.refuseIf(
        request.readings() == null, "advise needs a log of readings. Name its file.");
    InputException.refuseIf(
        within != null && !(within >= 0 && Double.isFinite(within)),
        "--within is "
            + within
            + ", but it is the error that you can live with. Write 0 or more, as in 0.5.");
    List<Assignment> assignments = overrides.parsed();
    var fit = new Fit(request);
    Path folder = Folders.create(out, "advise");
    Path report = folder.resolve(RunFolder.REPORT);
    InputException.refuseIf(
        Files.exists(report),
        report + " is already there, and is never overwritten. Pick another --out.");
    FitAccount account = fit.write(folder, assignments, Protocol.release());
    account.warnings().forEach(output::warn);
    var study =
        new Study(
            Path.of(account.scenario()),
            rate -> fit.keysAt(rate, assignments),
            (live, work) -> ProgressLine.during(live, output.err(), work));
    NextSteps steps = NextSteps.write(study, folder);
    Answers answers = Answers.of(study);
    var given =
        new AdviceSummary.Given(
            options.hasBudget() || sets(assignments, BudgetKeys.PER_SLOT),
            request.loss() != null || sets(assignments, ChannelKeys.LOSS));
    var summary =
        new AdviceSummary(
            account, given, answers, within == null ? null : Needs.of(study, within), steps);
    output.results(json -> {}, summary::text);
    Curves curves = noCurves ? Curves.none(answers) : Curves.of(answers);
    RunFolder sweep = study.save(folder.resolve("sweep"));
    var unused = Report.write(sweep, sweep.merge(List.of()));
    WholeFile.write(report, new AdvicePage(summary, curves).page().html(false));
    output.results(
        Json.streamed(printed(summary, curves, report)),
        () ->
            (within == null ? new AdviceText(answers).timerNeeds(curves) : "")
                + "\nThe charts, and the next step for each choice: "
                + report
                + "\n");
  }

  private static boolean sets(List<Assignment> assignments, Key<?> key) {
    return assignments.stream()
        .anyMatch(
            set ->
                (key.name() + ".").startsWith(set.key() + ".") || set.key().contains(key.name()));
  }

  private static Printed printed(AdviceSummary summary, Curves curves, Path report) {
    Answers answers = summary.answers();
    Needs needs = summary.needs();
    Map<String, List<Scored>> byChoice = new LinkedHashMap<>();
    Stream.of(Choice.values()).forEach(choice -> byChoice.put(choice.word(), curves.of(choice)));
    return new Printed(
        Json.FORMAT,
        Protocol.release(),
        answers.study().scenario().policy().aim().key(),
        summary.account().signal(),
        answers.best().choice(),
        answers.choices(),
        answers.devices().entrySet().stream()
            .map(
                system ->
                    new Device(
                        system.getKey(),
                        answers.study().own().settings(system.getKey()).stream()
                            .map(StockSettings::typed)
                            .toList(),
                        system.getValue()))
            .toList(),
        needs == null ? null : needs.choices(),
        byChoice,
        report.toString(),
        summary.account().warnings());
  }
}
