package dev.pullwise.launcher.cli;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.advice.Answers;
import dev.pullwise.experiment.advice.Choice;
import dev.pullwise.experiment.advice.NextSteps;
import dev.pullwise.experiment.advice.Study;
import dev.pullwise.experiment.store.RunFolder;
import dev.pullwise.experiment.store.Runner;
import dev.pullwise.files.Folders;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.files.WholeFile;
import dev.pullwise.launcher.options.FitOptions;
import dev.pullwise.launcher.options.Output;
import dev.pullwise.launcher.options.Overrides;
import dev.pullwise.launcher.run.ProgressLine;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.report.Report;
import dev.pullwise.report.page.AdvicePage;
import dev.pullwise.report.text.AdviceText;
import dev.pullwise.scenario.fit.Fit;
import dev.pullwise.scenario.fit.FitAccount;
import dev.pullwise.scenario.fit.FitRequest;
import dev.pullwise.scenario.keys.Assignment;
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
        "From a log of readings: how wrong will I be with so many messages, and what should I do?",
    footer = {
      "  pullwise advise examples/freezer.csv --queries-per-day 30",
      "  pullwise advise examples/freezer.csv --alarm-above -12",
      "  pullwise advise examples/greenhouse.csv --by sensor --together"
    })
final class AdviseCommand implements Runnable {
  @Mixin private FitOptions options = new FitOptions();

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
      Choice best,
      List<Study.Scored> choices,
      Map<String, List<Study.Scored>> curves,
      String report,
      List<String> warnings) {}

  @Override
  public void run() {
    FitRequest request = options.request(options.alarm() == null ? Measure.ERROR : Measure.ALARM);
    InputException.refuseIf(
        request.readings() == null, "advise needs a log of readings. Name its file.");
    List<Assignment> assignments = overrides.parsed();
    var fit = new Fit(request);
    Path folder = Folders.create(out, "advise");
    Path report = folder.resolve(RunFolder.REPORT);
    InputException.refuseIf(
        Files.exists(report),
        report + " is already there, and is never overwritten. Pick another --out.");
    FitAccount account = fit.write(folder, assignments, Protocol.release());
    account.warnings().forEach(output::warn);
    var study = new Study(Path.of(account.scenario()));
    output
        .err()
        .println(
            "Read "
                + Text.count(requireNonNull(account.readings()).used(), "reading")
                + " of "
                + Text.some(
                    account.sensors().stream().map(sensor -> Text.quote(sensor.name())).toList())
                + ". Trying each choice at "
                + Text.count(study.experiment().points().size(), "budget")
                + ".");
    NextSteps steps = NextSteps.write(study, folder);
    RunFolder sweep =
        Runner.inProcess(
            study.experiment(),
            folder.resolve("sweep"),
            (live, work) -> ProgressLine.during(live, output.err(), work));
    var unused = Report.write(sweep, sweep.merge(List.of()));
    var answers =
        new Answers(
            study,
            sweep.indices().stream().map(index -> sweep.point(index).orElseThrow()).toList());
    WholeFile.write(report, new AdvicePage(answers, steps).page(account.warnings()).html(false));
    Map<String, List<Study.Scored>> curves = new LinkedHashMap<>();
    Stream.of(Choice.values())
        .forEach(choice -> curves.put(choice.word(), answers.curveOf(choice)));
    output.results(
        Json.streamed(
            new Printed(
                Json.FORMAT,
                Protocol.release(),
                study.scenario().policy().aim().key(),
                answers.best(List.of(Choice.values())).choice(),
                answers.choices(),
                curves,
                report.toString(),
                account.warnings())),
        () ->
            new AdviceText(answers).text()
                + "\nThe charts, and the next step for each choice: "
                + report
                + "\n");
  }
}
