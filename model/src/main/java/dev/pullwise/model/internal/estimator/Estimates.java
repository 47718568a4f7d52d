package dev.pullwise.model.internal.estimator;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/** The estimates of some replications, for the referee. */
@API(status = INTERNAL)
public final class Estimates {
  /**
   * What a run's estimates start from. The parts of a run that share one setting learn from its
   * history only once.
   */
  public static final class Setting {
    private final @Nullable History history;
    private final byte[] times;
    private final Map<Integer, Transitions> chains;
    private @Nullable Supplier<Estimator> prepared;

    /**
     * Learns nothing yet.
     *
     * @param history null if the estimate is the held reading, as under push, where silence already
     *     says that it is near
     * @param times the part of the day in each slot; empty if unknown
     * @param chains by group: the transitions of each source whose estimate is its model's best
     *     guess
     */
    public Setting(@Nullable History history, byte[] times, Map<Integer, Transitions> chains) {
      this.history = history;
      this.times = times;
      this.chains = chains;
    }

    public @Nullable History history() {
      return history;
    }

    public byte[] times() {
      return times;
    }

    public Map<Integer, Transitions> chains() {
      return chains;
    }

    private synchronized List<Estimator> estimators(FleetLinks links) {
      if (history == null) {
        return List.of();
      }
      prepared = prepared != null ? prepared : Estimator.prepare(history, links.roster());
      return Stream.generate(prepared).limit(links.replications()).toList();
    }
  }

  private final List<Estimator> replications;
  private final byte[] times;
  private final int sensors;

  public Estimates(Setting setting, FleetLinks links) {
    replications = setting.estimators(links);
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
