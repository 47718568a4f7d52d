package dev.pullwise.poll;

import dev.pullwise.files.Durations;
import dev.pullwise.poll.quota.Clocks;
import dev.pullwise.poll.quota.Ledger;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.Outcome;
import dev.pullwise.sensing.device.Servers;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.Executor;
import java.util.stream.Stream;

/**
 * Sends requests that the ledger has room for, and stores what comes of them. The poller's one
 * thread uses it.
 */
final class Requests {
  /** Hears the end of each query, with the sensors for which it brought a new reading. */
  interface AnswerListener {
    void hear(DeviceState link, Answer answer, List<SensorStatus> renewed);
  }

  /** The most requests in one query, with its redirects and log-ins. */
  private static final int MOST_STEPS = 10;

  private final Ledger ledger;
  private final PollFolder folder;
  private final Clocks clocks;
  private final Servers servers;
  private final Poller.Listener listener;
  private final Executor later;
  private final AnswerListener answers;
  private final Set<DeviceState> booked = new LinkedHashSet<>();
  private final Set<DeviceState> out = new HashSet<>();

  /** Answers are handed to {@code later}, which is to run them on the poller's thread. */
  Requests(
      List<Device> devices,
      Ledger ledger,
      PollFolder folder,
      Clocks clocks,
      Poller.Listener listener,
      Executor later,
      AnswerListener answers) {
    this.ledger = ledger;
    this.folder = folder;
    this.clocks = clocks;
    this.listener = listener;
    this.later = later;
    this.answers = answers;
    servers = new Servers(devices, clocks::uptime);
  }

  boolean areOut() {
    return !out.isEmpty();
  }

  /**
   * Pays for a request, which {@link #sendBooked} is to send. A query that is under way waits for
   * its min_gap in the queue.
   */
  boolean book(DeviceState link) {
    if (link.ticket.isPresent() || (link.steps == 0 && ledger.gapLeft(link.device) > 0)) {
      return false;
    }
    link.server = link.device.server();
    link.ticket = ledger.book(link.device, servers.longestWait(link.device, outTo(link.server)));
    return link.ticket.isPresent() && out.add(link) && booked.add(link);
  }

  boolean isBooked(DeviceState link) {
    return booked.contains(link);
  }

  /** Sends them once the disk has their bookings. */
  void sendBooked() {
    ledger.commit();
    booked.forEach(this::send);
    booked.clear();
  }

  private void send(DeviceState link) {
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
      ledger.servers().pause(link.server, answer.pause());
    }
    ledger.end(link.ticket.orElseThrow());
    link.ticket = Optional.empty();
    out.remove(link);
    answer
        .left()
        .forEach(
            reported ->
                ledger.servers().takeCount(link.device, link.server, reported, outTo(link.server)));
    if (answer.goesOn() && link.steps < MOST_STEPS && book(link)) {
      sendBooked();
      return;
    }
    link.steps = 0;
    Answer checked =
        new Answer(
            answer.outcomes().stream().map(this::unlessAhead).toList(),
            answer.pause(),
            answer.goesOn(),
            answer.left());
    List<SensorStatus> renewed = store(link, checked);
    // The newest of a device's times stands for them all.
    checked.outcomes().stream()
        .flatMap(outcome -> Stream.ofNullable(outcome.taken()))
        .mapToLong(Instant::toEpochMilli)
        .max()
        .ifPresent(
            taken ->
                link.refreshes.ifPresent(
                    refreshes ->
                        refreshes.hear(link.sentAt, taken, taken - clocks.wall() + ledger.now())));
    answers.hear(link, checked, renewed);
  }

  /** A reading from the future would stay fresh for too long. */
  private Outcome unlessAhead(Outcome outcome) {
    Instant taken = outcome.taken();
    long ahead = taken == null ? 0 : taken.toEpochMilli() - clocks.wall();
    return ahead <= SensorStatus.MOST_AHEAD_MILLIS
        ? outcome
        : Outcome.failed(
            "the answer's time is "
                + Durations.rough((double) ahead)
                + " ahead of this machine's clock; check that clock, and source.zone if the time"
                + " names no zone");
  }

  private List<SensorStatus> store(DeviceState link, Answer answer) {
    long wall = clocks.wall();
    List<SensorStatus> renewed = new ArrayList<>();
    Map<String, List<String>> failed = new LinkedHashMap<>();
    for (int at = 0; at < link.sensors.size(); at++) {
      SensorStatus sensor = link.sensors.get(at);
      Outcome outcome = answer.outcomeOf(at);
      if (outcome.succeeded()) {
        Instant taken = outcome.taken();
        var reading =
            new PollFolder.Reading(
                taken == null ? wall : taken.toEpochMilli(), sensor.name, outcome.reading());
        if (sensor.hear(reading, taken != null, ledger.now(), wall)) {
          renewed.add(sensor);
        }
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
    List<PollFolder.Reading> readings =
        renewed.stream().flatMap(sensor -> sensor.latest().stream()).toList();
    folder.add(readings);
    readings.forEach(listener::onReading);
    failed.forEach((cause, sensors) -> listener.onFailure(sensors, cause));
    return renewed;
  }
}
