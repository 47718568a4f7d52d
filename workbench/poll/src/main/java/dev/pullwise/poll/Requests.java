package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import dev.pullwise.poll.quota.Clocks;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.Outcome;
import dev.pullwise.sensing.device.Servers;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.function.BiConsumer;

/**
 * Sends requests that the ledger has room for, and stores what comes of them. The poller's one
 * thread uses it.
 */
final class Requests {
  /** The most requests in one query, with its redirects and log-ins. */
  private static final int MOST_STEPS = 10;

  private final Ledger ledger;
  private final PollFolder folder;
  private final Clocks clocks;
  private final Servers servers;
  private final Poller.Listener listener;
  private final Executor later;
  private final BiConsumer<DeviceState, Answer> hear;
  private final Set<DeviceState> out = new HashSet<>();

  /**
   * Answers are handed to {@code later}, which is to run them on the poller's thread. The last of
   * each query then goes to {@code hear}.
   */
  Requests(
      List<Device> devices,
      Ledger ledger,
      PollFolder folder,
      Clocks clocks,
      Poller.Listener listener,
      Executor later,
      BiConsumer<DeviceState, Answer> hear) {
    this.ledger = ledger;
    this.folder = folder;
    this.clocks = clocks;
    this.listener = listener;
    this.later = later;
    this.hear = hear;
    servers = new Servers(devices, clocks::uptime);
  }

  boolean areOut() {
    return !out.isEmpty();
  }

  /** Once the ledger has committed, it is to be sent. */
  boolean book(DeviceState link) {
    if (link.ticket.isPresent()) {
      return false;
    }
    link.server = link.device.server();
    link.ticket = ledger.book(link.device, servers.longestWait(link.device, outTo(link.server)));
    return link.ticket.isPresent() && out.add(link);
  }

  void send(DeviceState link) {
    link.requests++;
    link.steps++;
    link.sentAt = ledger.now();
    link.answer = servers.read(link.device);
    var unused = link.answer.thenAccept(answer -> later.execute(() -> take(link, answer)));
  }

  private int outTo(String server) {
    return (int) out.stream().filter(link -> link.server.equals(server)).count();
  }

  private void take(DeviceState link, Answer answer) {
    if (!answer.pause().isZero()) {
      ledger.pause(link.server, answer.pause());
    }
    ledger.end(link.ticket.orElseThrow());
    link.ticket = Optional.empty();
    out.remove(link);
    Answer.Left left = answer.left();
    if (left != null) {
      // The server may not have counted the others that are out.
      ledger.believe(link.device, link.server, left.requests() - outTo(link.server), left.until());
    }
    if (answer.goesOn() && link.steps < MOST_STEPS && book(link)) {
      ledger.commit();
      send(link);
      return;
    }
    link.steps = 0;
    store(link, answer);
    hear.accept(link, answer);
  }

  private void store(DeviceState link, Answer answer) {
    long wall = clocks.wall();
    List<PollFolder.Reading> readings = new ArrayList<>();
    Map<String, List<String>> failed = new LinkedHashMap<>();
    for (int at = 0; at < link.sensors.size(); at++) {
      SensorStatus sensor = link.sensors.get(at);
      Outcome outcome = answer.outcomeOf(at);
      if (outcome.succeeded()) {
        readings.add(new PollFolder.Reading(wall, sensor.name, outcome.reading()));
        sensor.add(ledger.now(), outcome.reading());
      } else {
        sensor.fail(
            outcome.cause()
                + (answer.pause().isZero()
                    ? ""
                    : ", and a pause of " + Durations.rough((double) answer.pause().toMillis())));
        folder.addFailure(wall, sensor.name, sensor.lastCause);
        failed.computeIfAbsent(sensor.lastCause, cause -> new ArrayList<>()).add(sensor.name);
      }
    }
    folder.add(readings);
    readings.forEach(listener::onReading);
    failed.forEach((cause, sensors) -> listener.onFailure(sensors, cause));
  }
}
