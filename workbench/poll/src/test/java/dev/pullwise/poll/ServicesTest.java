package dev.pullwise.poll;

import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** Gives each test two services, and a poller of them whose clock starts at midnight. */
abstract class ServicesTest {
  static final String MIDNIGHT = "2026-06-01T00:00:00Z";

  @TempDir Path folder;
  Service home;
  Service cloud;
  Bench bench;

  @BeforeEach
  void serve() throws IOException {
    home = new Service();
    cloud = new Service();
    home.clock = () -> bench.trueTime;
    cloud.clock = home.clock;
  }

  @AfterEach
  void stop() {
    if (bench != null) {
      bench.close();
    }
    home.close();
    cloud.close();
  }

  static String scenario(String quotas, String... sensors) {
    return "budget: {quota: [" + quotas + "]}\nsensors: " + List.of(sensors) + "\n";
  }

  void poll(String scenario) throws IOException {
    bench = new Bench(folder, MIDNIGHT, scenario);
  }

  void run(long seconds) {
    bench.run(Duration.ofSeconds(seconds));
  }
}
