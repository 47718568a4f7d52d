package dev.pullwise.sensing.device;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;

/** Runs a program, without a shell, and reads its standard output. */
public record CommandProbe(List<String> words, Path folder, String pointer) implements Probe {
  @Override
  public void ask(CompletableFuture<Answer> answer) {
    var runner = new Thread(() -> answer.complete(run(answer)), "command");
    runner.setDaemon(true);
    runner.start();
  }

  private Answer run(CompletableFuture<Answer> answer) {
    Process process;
    try {
      // What it writes to standard error could hold a secret.
      process =
          new ProcessBuilder(words)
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
      byte[] printed = out.readNBytes(Answer.MOST_BYTES + 1);
      if (printed.length > Answer.MOST_BYTES) {
        return Answer.TOO_LONG;
      }
      int status = process.onExit().join().exitValue();
      return status == 0
          ? JsonReading.in(printed, pointer)
          : Answer.failed("the command ended with status " + status);
    } catch (IOException e) {
      return Answer.failed("the command's output cannot be read");
    }
  }
}
