package dev.pullwise.model.internal.estimator;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.Roster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The best guess of each reading of one fleet. It is a function of the delivered updates, the clock
 * and the {@link History} alone.
 */
@API(status = INTERNAL)
public final class Estimator {

  /** An estimate stays within this share of the range beyond the readings that it has seen. */
  private static final double BEYOND = 0.1;

  /**
   * It learns anew whenever what it knows has grown by this share, and at least once in so many
   * waits.
   */
  private static final double GROWTH = 0.5;

  private static final int MOST_WAITS = Points.MOST / 2;
  private static final int LEAST_WAITS = 8;

  /** The blend is first weighed on so many of the past's last waits. */
  private static final int REHEARSED_WAITS = 150;

  /** A new filter catches up on so many of each sensor's updates. */
  private static final int CAUGHT_UP = 3;

  /** What is kept of one sensor. */
  private static final class SensorState {
    final Points past;
    final Points updates = new Points();
    final BlendWeight blend;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    SensorDynamics dynamics = SensorDynamics.UNKNOWN;
    double mean;
    int block;
    int member;

    SensorState(Points past, BlendWeight blend) {
      this.past = past;
      this.blend = blend;
      IntStream.range(0, past.size).forEach(at -> widen(past.readings[at]));
    }

    void widen(double reading) {
      least = Math.min(least, reading);
      most = Math.max(most, reading);
    }

    double held() {
      return updates.size == 0 ? Double.NaN : updates.readings[updates.size - 1];
    }
  }

  private final int wait;
  private final SensorState[] sensors;
  private final long pastSlots;
  private List<Kalman> filters = List.of();
  private long firstSlot = -1;
  private long nextFit;

  private Estimator(
      int wait, List<Points> pasts, FittedModel model, IntFunction<BlendWeight> blend) {
    this.wait = wait;
    sensors =
        IntStream.range(0, pasts.size())
            .mapToObj(sensor -> new SensorState(pasts.get(sensor), blend.apply(sensor)))
            .toArray(SensorState[]::new);
    pastSlots =
        pasts.stream()
            .mapToLong(past -> past.size == 0 ? 0 : past.slots[past.size - 1] - past.slots[0])
            .min()
            .orElse(0);
    take(model);
  }

  /** Learns from the history once, for any number of replications. */
  public static Supplier<Estimator> prepare(History history, Roster roster) {
    int wait = history.usualWait();
    List<Points> ofGroups = history.pasts().stream().map(past -> Points.of(past, wait)).toList();
    List<Points> pasts =
        IntStream.range(0, roster.sensors())
            .mapToObj(sensor -> ofGroups.get(roster.groupOf(sensor)))
            .toList();
    FittedModel model = FittedModel.from(pasts.size(), pasts::get, wait);
    var rehearsal = new Estimator(wait, pasts, model, sensor -> new BlendWeight());
    rehearsal.rehearse();
    return () ->
        new Estimator(wait, pasts, model, sensor -> rehearsal.sensors[sensor].blend.copy());
  }

  /**
   * Takes an update. One that is stale, or no number, is ignored.
   *
   * @param sampledSlot 0 or more
   * @param time the part of the day in that slot, or {@link History#NO_TIME}
   */
  public void delivered(int sensor, long sampledSlot, int time, double reading) {
    if (firstSlot < 0) {
      firstSlot = sampledSlot;
      planFit(sampledSlot);
    }
    hear(sensor, sampledSlot, time, reading);
    if (sampledSlot >= nextFit) {
      take(
          FittedModel.from(
              sensors.length, each -> sensors[each].past.followedBy(sensors[each].updates), wait));
      planFit(sampledSlot);
    }
  }

  /** NaN until the sensor's first update. */
  public double estimate(int sensor, long slot, int time) {
    SensorState state = sensors[sensor];
    double held = state.held();
    double share = state.blend.share();
    return share == 0 || state.updates.size == 0
        ? held
        : held + share * (filtered(state, slot, time) - held);
  }

  private void planFit(long slot) {
    nextFit =
        slot
            + (long)
                Math.max(
                    (double) LEAST_WAITS * wait,
                    Math.min((double) MOST_WAITS * wait, GROWTH * (pastSlots + slot - firstSlot)));
  }

  private void hear(int sensor, long slot, int time, double reading) {
    SensorState state = sensors[sensor];
    Points updates = state.updates;
    if (!Double.isFinite(reading)
        || (updates.size > 0 && slot <= updates.slots[updates.size - 1])) {
      return;
    }
    double share = 1;
    if (updates.size > 0) {
      double waits = (double) (slot - updates.slots[updates.size - 1]) / wait;
      state.blend.score(
          state.held(),
          filtered(state, slot, time),
          reading,
          Math.min(waits, Points.LONGEST_WAITS));
      share = Math.min(1, waits);
    }
    updates.add(slot, time, reading);
    state.widen(reading);
    if (state.dynamics.spread() > 0) {
      filters.get(state.block).observe(state.member, slot, distance(state, updates.size - 1));
      state.mean +=
          state.dynamics.follows()
              * share
              * state.dynamics.spread()
              * distance(state, updates.size - 1);
      filters.get(state.block).place(state.member, distance(state, updates.size - 1));
    }
  }

  private double filtered(SensorState state, long slot, int time) {
    SensorDynamics dynamics = state.dynamics;
    double guess =
        dynamics.patternAt(time)
            + state.mean
            + dynamics.spread() * filters.get(state.block).at(state.member, slot);
    double beyond = BEYOND * (state.most - state.least);
    return dynamics.spread() == 0 || !Double.isFinite(guess + beyond)
        ? state.held()
        : Math.max(state.least - beyond, Math.min(state.most + beyond, guess));
  }

  private static double distance(SensorState state, int update) {
    return (state.updates.readings[update]
            - state.dynamics.patternAt(state.updates.times[update])
            - state.mean)
        / state.dynamics.spread();
  }

  /** Starts new filters, and plays the latest updates to them in the order of their slots. */
  private void take(FittedModel model) {
    record Update(SensorState of, int at) {}
    filters = model.blocks().stream().map(block -> new Kalman(block, model.allDynamics())).toList();
    for (int block = 0; block < filters.size(); block++) {
      int[] members = model.blocks().get(block).sensors();
      List<Update> latest = new ArrayList<>();
      for (int member = 0; member < members.length; member++) {
        SensorState state = sensors[members[member]];
        state.dynamics = model.allDynamics().get(members[member]);
        state.mean = state.dynamics.mean();
        state.block = block;
        state.member = member;
        for (int at = Math.max(0, state.updates.size - CAUGHT_UP);
            state.dynamics.spread() > 0 && at < state.updates.size;
            at++) {
          latest.add(new Update(state, at));
        }
      }
      latest.sort(Comparator.comparingLong(update -> update.of().updates.slots[update.at()]));
      for (Update update : latest) {
        filters
            .get(block)
            .observe(
                update.of().member,
                update.of().updates.slots[update.at()],
                distance(update.of(), update.at()));
      }
    }
  }

  /** Hears the end of the past as a timer would have, with the sensors taking turns. */
  private void rehearse() {
    int longest = Arrays.stream(sensors).mapToInt(state -> state.past.size).max().orElse(0);
    for (int back = Math.min(longest, REHEARSED_WAITS * Points.PAST_PER_WAIT); back > 0; back--) {
      for (int sensor = 0; sensor < sensors.length; sensor++) {
        Points past = sensors[sensor].past;
        int at = past.size - back;
        if (at > 0
            && (back + sensor)
                    % Math.max(1, Math.round((double) wait / (past.slots[1] - past.slots[0])))
                == 0) {
          hear(sensor, past.slots[at] + Integer.MAX_VALUE, past.times[at], past.readings[at]);
        }
      }
    }
  }
}
