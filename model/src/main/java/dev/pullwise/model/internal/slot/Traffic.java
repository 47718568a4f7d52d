package dev.pullwise.model.internal.slot;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.ObjLongConsumer;
import org.apiguardian.api.API;

/**
 * What one role has counted of the batches that it took and gave. The entries of sensors that share
 * a link make up one message, which counts for each of those sensors and once in the total.
 */
@API(status = INTERNAL)
public final class Traffic {
  private final Map<Flow, Counter> counters = new EnumMap<>(Flow.class);
  private final Roster roster;

  /** For each link; empty for a lone sensor, whose totals say all. */
  private final int[] sensorOf;

  /** Counts one flow. */
  public final class Counter {
    private final long[] bySensor = new long[roster.sensors()];
    private long total;

    public void add(Messages messages) {
      total += roster.sharesLinks() ? ofLeaders(messages) : messages.size;
      for (int index = 0; sensorOf.length > 0 && index < messages.size; index++) {
        bySensor[sensorOf[messages.links[index]]]++;
      }
    }

    private int ofLeaders(Messages messages) {
      int count = 0;
      for (int index = 0; index < messages.size; index++) {
        count += roster.leads(sensorOf[messages.links[index]]) ? 1 : 0;
      }
      return count;
    }

    public long total() {
      return total;
    }
  }

  public Traffic(FleetLinks links) {
    roster = links.roster();
    sensorOf = new int[links.sensors() == 1 ? 0 : links.count()];
    Arrays.setAll(sensorOf, link -> link % links.sensors());
  }

  public Counter of(Flow flow) {
    return counters.computeIfAbsent(flow, unused -> new Counter());
  }

  /** Gives each flow that the role counts, with its total so far. */
  public void forEachTotal(ObjLongConsumer<Flow> taker) {
    counters.forEach((flow, counter) -> taker.accept(flow, counter.total));
  }

  /** Each sensor's counts over all replications, by the flow's key. Empty for a lone sensor. */
  public Map<String, double[]> bySensor() {
    Map<String, double[]> columns = new LinkedHashMap<>();
    if (sensorOf.length > 0) {
      counters.forEach(
          (flow, counter) ->
              columns.put(flow.key(), Arrays.stream(counter.bySensor).asDoubleStream().toArray()));
    }
    return columns;
  }
}
