package dev.pullwise.sensing.device;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** Runs a program, without a shell, and reads its standard output. */
public record CommandProbe(List<Secret> words, Path folder, Pointers pointers) implements Probe {
  private static final long LOOK_MILLIS = 5;

  @Override
  public void ask(CompletableFuture<Answer> answer) {
    List<String> command = words.stream().map(Secret::get).toList();
    var runner = new Thread(() -> answer.complete(run(command, answer)), "command");
    runner.setDaemon(true);
    runner.start();
  }

  private Answer run(List<String> command, CompletableFuture<Answer> answer) {
    Process process;
    try {
      // What it writes to standard error could hold a secret.
      process =
          new ProcessBuilder(command)
              .directory(folder.toFile())
              .redirectError(ProcessBuilder.Redirect.DISCARD)
              .start();
    } catch (IOException e) {
      return Answer.failed("the command cannot be started; check its path, and that it may be run");
    }
    var unused =
        answer.whenComplete(
            (any, never) -> {
              List<ProcessHandle> descendants =
                  process.isAlive() ? process.descendants().toList() : List.of();
              process.toHandle().destroyForcibly();
              descendants.forEach(ProcessHandle::destroyForcibly);
            });
    try (InputStream out = process.getInputStream()) {
      process.getOutputStream().close();
      // A child that it leaves behind may hold the pipe open, so only what is there is read.
      var printed = new ByteArrayOutputStream();
      for (boolean ended = false; !ended || out.available() > 0; ) {
        ended = out.available() == 0 ? process.waitFor(LOOK_MILLIS, TimeUnit.MILLISECONDS) : ended;
        printed.write(out.readNBytes(out.available()));
        if (printed.size() > Answer.MOST_BYTES) {
          return Answer.TOO_LONG;
        }
      }
      return process.exitValue() == 0
          ? pointers.in(printed.toByteArray())
          : Answer.failed("the command ended with status " + process.exitValue());
    } catch (IOException | InterruptedException e) {
      return Answer.failed("the command's output cannot be read");
    }
  }
}
