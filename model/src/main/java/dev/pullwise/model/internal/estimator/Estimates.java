package dev.pullwise.model.internal.estimator;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The estimates of some replications, for the referee. */
@API(status = INTERNAL)
public final class Estimates {
  /**
   * What a run's estimates start from.
   *
   * @param history null if the estimate is the held reading, as under push, where silence already
   *     says that it is near
   * @param times the part of the day in each slot; empty if unknown
   * @param chains by group: the transitions of each source whose estimate is its model's best guess
   */
  @SuppressWarnings("ArrayRecordComponent")
  public record Setting(
      @Nullable History history, byte[] times, Map<Integer, Transitions> chains) {}

  private final List<Estimator> replications;
  private final byte[] times;
  private final int sensors;

  public Estimates(Setting setting, FleetLinks links) {
    History history = setting.history();
    replications =
        history == null
            ? List.of()
            : Stream.generate(Estimator.prepare(history, links.roster()))
                .limit(links.replications())
                .toList();
    times = setting.times();
    sensors = links.sensors();
  }

  public void delivered(int link, int sampledSlot, double reading) {
    if (!replications.isEmpty()) {
      replications
          .get(link / sensors)
          .delivered(link % sensors, sampledSlot, timeOf(sampledSlot), reading);
    }
  }

  /** Fills in each link's estimate, which is the held reading wherever there is no other. */
  public void fill(int slot, double[] held, double[] estimates) {
    System.arraycopy(held, 0, estimates, 0, held.length);
    int time = timeOf(slot);
    int link = 0;
    for (Estimator estimator : replications) {
      for (int sensor = 0; sensor < sensors; sensor++, link++) {
        double estimate = estimator.estimate(sensor, slot, time);
        estimates[link] = Double.isNaN(estimate) ? held[link] : estimate;
      }
    }
  }

  private int timeOf(int slot) {
    return History.timeAt(times, slot - 1);
  }
}
