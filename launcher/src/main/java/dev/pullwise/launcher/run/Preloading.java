package dev.pullwise.launcher.run;

import dev.pullwise.experiment.results.Estimate;
import dev.pullwise.files.Json;
import dev.pullwise.node.metrics.Metrics;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Role;
import java.util.List;

/**
 * Sets up, on an idle core, the libraries that a run will need once its scenario has been read and
 * solved.
 */
public final class Preloading {
  private Preloading() {}

  public static void start() {
    var thread =
        new Thread(
            () -> {
              var unused =
                  List.of(
                      new Metrics(Role.LAUNCHER).scrape(),
                      Json.compact(new Estimate(0, 0)),
                      Control.getDefaultInstance().toByteString());
            },
            "preloading");
    thread.setDaemon(true);
    thread.start();
  }
}
