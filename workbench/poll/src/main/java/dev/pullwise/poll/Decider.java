package dev.pullwise.poll;

import static java.util.stream.Collectors.groupingBy;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.measure.Quantizer;
import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import java.time.Instant;
import java.time.ZoneId;
import java.util.Arrays;
import java.util.List;
import java.util.Map;

/**
 * The scheduler that {@code compare} runs, set on a real clock and taught again from stored
 * readings.
 */
final class Decider {
  /**
   * Slots are counted from here, which leaves room before it for the past and after it for as many
   * again.
   */
  private static final int FIRST_SLOT = 1 << 30;

  private static final int LAST_SLOT = Integer.MAX_VALUE - (1 << 24);

  /** More than any learner remembers. */
  private static final int RECALLED = 1500;

  final Knowledge known;
  final Scheduler scheduler;
  private final List<Quantizer> quantizers;
  private final ZoneId zone;
  private final double slotMillis;
  private final long start;

  /** Starts at a time on the ledger's clock, when the wall clock shows {@code wall}. */
  Decider(
      PollPlan plan, Allowance allowance, List<PollFolder.Reading> past, long start, long wall) {
    Scenario scenario = plan.scenario();
    this.start = start;
    slotMillis = scenario.slotDuration().toNanos() / 1e6;
    quantizers = scenario.entries().stream().map(SensorEntry::quantizer).toList();
    zone = plan.zone();
    known = new Knowledge(new int[quantizers.size()]);
    scheduler =
        plan.schedule()
            .start(
                new Polling(
                    new FleetLinks(scenario.seed(), 0, 1, scenario.roster()),
                    scenario.budget(),
                    allowance,
                    known));
    Map<String, List<PollFolder.Reading>> bySensor =
        past.stream().collect(groupingBy(PollFolder.Reading::sensor));
    for (int sensor = 0; sensor < quantizers.size(); sensor++) {
      List<PollFolder.Reading> own =
          bySensor.getOrDefault(plan.devices().get(sensor).name(), List.of());
      for (PollFolder.Reading reading :
          own.subList(Math.max(0, own.size() - RECALLED), own.size())) {
        double slot = FIRST_SLOT - Math.max(1, (wall - reading.wall()) / slotMillis);
        if (slot >= known.heldSlot(sensor) + 1) {
          known.open((int) slot, hourAt(reading.wall()));
          known.asked(sensor);
          hear(sensor, (int) slot, reading.reading());
        }
      }
    }
    known.open(FIRST_SLOT - 1, hourAt(wall));
  }

  /** Whether its count of slots is about to run out, so that a new one must take over. */
  boolean isOutOfSlots(long now) {
    return (now - start) / slotMillis >= LAST_SLOT - FIRST_SLOT;
  }

  /** When the slot after the open one begins. */
  long nextSlotAt() {
    return start + (long) Math.ceil((known.slot() + 1 - FIRST_SLOT) * slotMillis);
  }

  /**
   * Opens the slot that holds this time, and gives the sensors to ask. Slots that have passed
   * unseen are skipped.
   */
  int[] choose(long now, long wall) {
    known.open(
        Math.max(known.slot() + 1, FIRST_SLOT + (int) ((now - start) / slotMillis)), hourAt(wall));
    int[] chosen = new int[quantizers.size()];
    chosen = Arrays.copyOf(chosen, scheduler.choose(chosen));
    Arrays.stream(chosen).forEach(known::asked);
    return chosen;
  }

  void hear(int sensor, int askedSlot, double reading) {
    var unused =
        known.take(scheduler, sensor, askedSlot, quantizers.get(sensor).levelOf(reading), reading);
  }

  private int hourAt(long wall) {
    return Instant.ofEpochMilli(wall).atZone(zone).getHour();
  }
}
