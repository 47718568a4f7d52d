package dev.pullwise.poll;

import static java.util.stream.Collectors.counting;
import static java.util.stream.Collectors.groupingBy;

import dev.pullwise.poll.quota.Clocks;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.ScenarioFile;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.Outcome;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BiFunction;

/**
 * A poller on clocks that the test moves, with devices that answer at once and keep the true time
 * of each query. A scenario with HTTP addresses gets its real devices, and the clock stands still
 * while they answer.
 */
final class Bench implements Clocks, Poller.Listener, AutoCloseable {
  final List<Long> queries = new ArrayList<>();
  final List<String> asked = new ArrayList<>();
  final List<String> log = new CopyOnWriteArrayList<>();
  final List<PollFolder.Reading> readings = new ArrayList<>();
  volatile long trueTime;
  long clockError;
  String boot = "first";
  long bootedAt;
  long startedAt;
  private boolean runs;
  Poller poller;

  /** By sensor and true time. */
  BiFunction<String, Long, Answer> answers =
      (sensor, time) ->
          reading(Math.sin(time / 3e6) * Math.max(0, Math.sin(time * 2 * Math.PI / 864e5)));

  private final Path folder;
  private String scenario;
  private PollFolder store;

  Bench(Path folder, String start, String scenario) throws IOException {
    this.folder = folder;
    this.scenario = scenario;
    trueTime = Instant.parse(start).toEpochMilli();
    start();
  }

  void start() throws IOException {
    Path file = Files.writeString(folder.resolve("poll.yaml"), scenario);
    PollPlan plan =
        scenario.contains("http:")
            ? PollPlan.read(file, List.of(), Map.of(), folder.resolve("out"))
            : madeUp(file);
    store = new PollFolder(folder.resolve("out"));
    poller = new Poller(plan, store, this, this);
    poller.publish();
    startedAt = trueTime;
    runs = true;
  }

  private PollPlan madeUp(Path file) {
    Scenario given = ScenarioFile.open(file).read(List.of());
    List<Device> devices =
        given.sensors().stream()
            .map(
                sensor ->
                    new Device(
                        List.of(sensor.name().isEmpty() ? "sensor" : sensor.name()),
                        answer -> {
                          queries.add(trueTime);
                          asked.add(sensor.name());
                          answer.complete(answers.apply(sensor.name(), trueTime));
                        },
                        Duration.ofSeconds(10),
                        Duration.ZERO))
            .toList();
    return new PollPlan(given, devices, false, null);
  }

  static Answer reading(double reading) {
    return Answer.of(List.of(Outcome.of(reading)));
  }

  int timesAsked(String sensor) {
    return Collections.frequency(asked, sensor);
  }

  void restart() throws IOException {
    close();
    start();
  }

  /** Time passes while no poller runs. */
  void restartAfter(long millis) throws IOException {
    close();
    long later = trueTime + millis;
    trueTime = later;
    start();
  }

  void restartWith(String edited) throws IOException {
    scenario = edited;
    restart();
  }

  void run(Duration length) {
    for (long end = trueTime + length.toMillis(); trueTime < end; ) {
      trueTime = Math.min(end, Math.max(trueTime + 1, settle()));
    }
  }

  /** Does all that is due at this moment, and returns the true time at which more is. */
  long settle() {
    long next = poller.step();
    while (poller.requests.areOut()) {
      next = poller.step();
      if (poller.requests.areOut()) {
        LockSupport.parkNanos(100_000);
      }
    }
    return trueTime + next - poller.ledger.now();
  }

  Optional<Holdup.Reason> slowedBy() {
    return poller.pools.stream().flatMap(pool -> pool.slowdown.reason().stream()).findFirst();
  }

  /** The most queries in any stretch of this length. */
  int mostWithin(Duration window) {
    int most = 0;
    for (int first = 0, last = 0; last < queries.size(); last++) {
      while (queries.get(last) - queries.get(first) >= window.toMillis()) {
        first++;
      }
      most = Math.max(most, last - first + 1);
    }
    return most;
  }

  Collection<Long> perDay(String zone) {
    return queries.stream()
        .collect(
            groupingBy(
                time -> Instant.ofEpochMilli(time).atZone(ZoneId.of(zone)).toLocalDate(),
                TreeMap::new,
                counting()))
        .values();
  }

  @Override
  public long wall() {
    return trueTime + clockError;
  }

  @Override
  public long uptime() {
    return trueTime - bootedAt;
  }

  @Override
  public String boot() {
    return boot;
  }

  @Override
  public void onReading(PollFolder.Reading reading) {
    readings.add(reading);
  }

  @Override
  public void onWarning(String sentence) {
    log.add(sentence);
  }

  @Override
  public void onRecovery(String sentence) {
    log.add(sentence);
  }

  @Override
  public void onFailure(List<String> sensors, String cause) {}

  @Override
  public void close() {
    if (runs) {
      poller.close();
      store.close();
    }
    runs = false;
  }
}
