package dev.pullwise.poll.quota;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.UUID;

/** The two times of a machine, in milliseconds. */
public interface Clocks {
  /** Since 1970. It may be set forward or back at any moment. */
  long wall();

  /** From some moment of this boot on. It never jumps. */
  long uptime();

  /** The same for two processes only if their uptimes are. */
  String boot();

  static Clocks ofThisMachine() {
    String boot = bootId();
    return new Clocks() {
      @Override
      public long wall() {
        return System.currentTimeMillis();
      }

      @Override
      public long uptime() {
        return Math.floorDiv(System.nanoTime(), 1_000_000);
      }

      @Override
      public String boot() {
        return boot;
      }
    };
  }

  /** Linux tells it. Elsewhere each process counts as a boot of its own. */
  private static String bootId() {
    try {
      return Files.readString(Path.of("/proc/sys/kernel/random/boot_id")).strip();
    } catch (IOException e) {
      return UUID.randomUUID().toString();
    }
  }
}
