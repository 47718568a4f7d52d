package dev.pullwise.launcher.run;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.experiment.engine.RunFailure;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** Slurm's {@code sbatch}, with the options that the user passes on to it. */
final class Sbatch {
  /** A submitted job. The cluster is empty for the local one. */
  record JobId(String number, String cluster) {
    /**
     * The options of a job that starts once this one has ended. A job's number means something only
     * on its own cluster.
     */
    List<String> awaiting() {
      return Stream.concat(
              Stream.of("--dependency=afterany:" + number),
              cluster.isEmpty() ? Stream.empty() : Stream.of("--clusters=" + cluster))
          .toList();
    }
  }

  private static final Pattern ARRAY = Pattern.compile("(?:--array=?|-a)(.*)");

  private final List<String> usersOptions = new ArrayList<>();
  private String array = "";

  Sbatch(List<String> typed) {
    Iterator<String> words =
        typed.stream()
            .flatMap(text -> Stream.of(text.strip().split("\\s+(?=-)", -1)))
            .flatMap(
                option ->
                    option.matches("-[\\w-]+\\s.*")
                        ? Stream.of(option.split("\\s+", 2))
                        : Stream.of(option))
            .iterator();
    while (words.hasNext()) {
      String word = words.next();
      Matcher given = ARRAY.matcher(word);
      if (given.matches()) {
        array = given.group(1).isEmpty() && words.hasNext() ? words.next() : given.group(1);
      } else {
        usersOptions.add(word);
      }
    }
  }

  /**
   * The {@code %N} of the user's own {@code --array}, if any. Its range must be that of the shards.
   */
  String throttle(int shards) {
    Matcher parts = Pattern.compile("(?:1-" + shards + ")?(%\\d+|)").matcher(array);
    if (!parts.matches()) {
      throw new InputException(
          "--sbatch gives --array="
              + Text.printable(array)
              + ", but the shards are 1-"
              + shards
              + ". To run two at a time, write --sbatch=--array=1-"
              + shards
              + "%2.");
    }
    return parts.group(1);
  }

  static void checkPresent() {
    var unused = run(List.of("--version"), "");
  }

  /** The user's options override the name and the log, but not those that the job needs. */
  JobId submit(String name, Path log, List<String> needed, String script) {
    String folder = String.valueOf(log.getParent());
    // A backslash anywhere turns sbatch's patterns off, so the job then opens its log itself.
    boolean plain = !folder.contains("\\");
    String redirect =
        plain
            ? ""
            : "exec >"
                + Text.shellWord(folder)
                + "/\""
                + log.getFileName()
                    .toString()
                    .replace("%A_%a", "${SLURM_ARRAY_JOB_ID}_${SLURM_ARRAY_TASK_ID}")
                    .replace("%j", "${SLURM_JOB_ID}")
                + "\" 2>&1\n";
    List<String> defaults =
        List.of(
            "--job-name=" + name,
            "--output="
                + (plain ? folder.replace("%", "%%") + "/" + log.getFileName() : "/dev/null"));
    String answer =
        run(
            Stream.of(defaults, usersOptions, needed, List.of("--parsable"))
                .flatMap(List::stream)
                .toList(),
            "#!/bin/sh\n" + redirect + script);
    return answer
        .lines()
        .filter(line -> line.matches("\\d+(;.*)?"))
        .map(
            line ->
                new JobId(
                    StringUtils.substringBefore(line, ';'), StringUtils.substringAfter(line, ';')))
        .findFirst()
        .orElseThrow(() -> new RunFailure("sbatch gave no job id: " + Text.printable(answer)));
  }

  private static String run(List<String> arguments, String script) {
    Process process;
    try {
      process =
          new ProcessBuilder(Stream.concat(Stream.of("sbatch"), arguments.stream()).toList())
              .redirectErrorStream(true)
              .start();
    } catch (IOException e) {
      throw new InputException(
          "--slurm needs sbatch, which is not on the PATH. Run this on the cluster's login node, or"
              + " run each share yourself with --shard.");
    }
    try (InputStream output = process.getInputStream()) {
      try (OutputStream input = process.getOutputStream()) {
        input.write(script.getBytes(UTF_8));
      } catch (IOException refusedBeforeReading) {
        // Its output says why.
      }
      String answer = new String(output.readAllBytes(), UTF_8).strip();
      if (process.onExit().join().exitValue() != 0) {
        throw new RunFailure(
            "sbatch refused the job: "
                + Text.printable(answer)
                + ". "
                + (answer.contains("job array specification")
                    ? "Give --slurm fewer shards than the cluster's MaxArraySize"
                    : "Check the cluster and any --sbatch options")
                + ", and add --resume to use the same folder.");
      }
      return answer;
    } catch (IOException e) {
      throw new RunFailure("sbatch gave no answer: " + e.getMessage() + ".");
    }
  }
}
