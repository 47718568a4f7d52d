package dev.pullwise.launcher.run;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/**
 * Turns Ctrl-C or SIGTERM into a request to stop, and holds the JVM until the results so far are
 * saved.
 */
public final class Interruption implements AutoCloseable {
  private static final Duration CHILDREN_END_AFTER = Duration.ofMillis(3500);
  private static final Duration SAVING_ENDS_AFTER = Duration.ofSeconds(30);

  /**
   * Whatever a stopped command has to say, its failure included, comes after its results are saved.
   */
  private static final CompletableFuture<Boolean> ALL_SAID = new CompletableFuture<>();

  private final CompletableFuture<Boolean> requested = new CompletableFuture<>();
  private final CompletableFuture<Boolean> closed = new CompletableFuture<>();
  private final Thread hook = new Thread(this::stop, "interruption");
  private volatile boolean finished;

  public Interruption() {
    Runtime.getRuntime().addShutdownHook(hook);
  }

  /** Lets the JVM end. */
  public static void allSaid() {
    ALL_SAID.complete(true);
  }

  public boolean requested() {
    return requested.isDone();
  }

  /** For work that waits, and so can't ask: a request to stop calls {@code wake}. */
  public void onRequest(Runnable wake) {
    var unused = requested.thenRun(wake);
  }

  /**
   * For work that a signal is the usual end of: it calls {@code stop}, and the exit status is 0.
   */
  public void onStopSignal(Runnable stop) {
    finished = true;
    var unused = requested.thenRun(stop);
  }

  /** From here on a request to stop cuts no work short, and the exit status is 0. */
  void finish() {
    finished = !requested();
  }

  /** Waits for the event, but no longer than the duration, or until a request to stop. */
  void linger(CompletableFuture<Boolean> event, Duration duration) {
    happens(requested.applyToEither(event, either -> either), duration);
  }

  @Override
  public void close() {
    closed.complete(true);
    try {
      Runtime.getRuntime().removeShutdownHook(hook);
    } catch (IllegalStateException shuttingDown) {
      // The hook is running, and ends by itself now.
    }
  }

  private void stop() {
    requested.complete(true);
    if (!happens(closed, CHILDREN_END_AFTER)) {
      ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
      happens(closed, SAVING_ENDS_AFTER);
    }
    happens(ALL_SAID, Duration.ofSeconds(5));
    // No work was cut short.
    if (finished) {
      Runtime.getRuntime().halt(0);
    }
  }

  private static boolean happens(CompletableFuture<Boolean> event, Duration within) {
    return event.copy().completeOnTimeout(false, within.toNanos(), TimeUnit.NANOSECONDS).join();
  }
}
