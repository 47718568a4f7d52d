package dev.pullwise.launcher.run;

import dev.pullwise.experiment.results.LiveState;
import java.io.PrintWriter;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import me.tongfei.progressbar.DelegatingProgressBarConsumer;
import me.tongfei.progressbar.ProgressBar;
import me.tongfei.progressbar.ProgressBarBuilder;
import me.tongfei.progressbar.ProgressBarStyle;

/** A progress bar, if a person is watching. */
public final class ProgressLine {
  private static final int WIDTH = 72;

  private ProgressLine() {}

  // On Java 22 to 24 a console exists even without a terminal, which only puts the bar in a log.
  @SuppressWarnings("SystemConsoleNull")
  public static void during(LiveState live, PrintWriter err, Runnable work) {
    if (System.console() == null) {
      work.run();
      return;
    }
    ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    try (ProgressBar bar =
        new ProgressBarBuilder()
            .setInitialMax(100)
            .setStyle(ProgressBarStyle.ASCII)
            .setUpdateIntervalMillis(200)
            .continuousUpdate()
            .setConsumer(
                new DelegatingProgressBarConsumer(
                    line -> err.append('\r').append(line).flush(), WIDTH))
            .build()) {
      var unused =
          timer.scheduleWithFixedDelay(
              () -> bar.stepTo((long) (100 * live.view().done())), 0, 100, TimeUnit.MILLISECONDS);
      work.run();
    } finally {
      timer.shutdownNow();
      err.append('\r').append(" ".repeat(WIDTH)).append('\r').flush();
    }
  }
}
