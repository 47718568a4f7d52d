package dev.pullwise.launcher.run;

import java.util.Optional;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;

/**
 * Ends this process when the one that {@code PULLWISE_PARENT} names has gone, however that ended.
 * The agents then end by themselves.
 */
public final class Parent {
  private static final long LOOK_NANOS = 200_000_000;

  private Parent() {}

  public static void follow() {
    String pid = System.getenv("PULLWISE_PARENT");
    if (pid == null) {
      return;
    }
    var watcher =
        new Thread(
            () -> {
              // A process that has died may linger in the table, but is at once nobody's parent.
              while (Stream.iterate(
                      ProcessHandle.current().parent(),
                      Optional::isPresent,
                      each -> each.flatMap(ProcessHandle::parent))
                  .anyMatch(each -> pid.equals("" + each.orElseThrow().pid()))) {
                LockSupport.parkNanos(LOOK_NANOS);
              }
              Runtime.getRuntime().halt(1);
            },
            "parent");
    watcher.setDaemon(true);
    watcher.start();
  }
}
