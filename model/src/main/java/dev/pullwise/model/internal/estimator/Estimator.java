package dev.pullwise.model.internal.estimator;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Signal;
import dev.pullwise.model.fleet.Roster;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The best guess of each reading of one fleet. It is a function of the delivered updates, the clock
 * and the {@link History} alone.
 */
@API(status = INTERNAL)
public final class Estimator {

  /** An estimate stays within this share of the range beyond the readings that it has seen. */
  private static final double RANGE_MARGIN = 0.1;

  /**
   * It learns anew whenever what it knows has grown by this share, and at least once in so many
   * waits.
   */
  private static final double GROWTH = 0.5;

  private static final int MOST_WAITS = Points.MOST / 2;
  private static final int LEAST_WAITS = 8;

  /** The guesses are first scored on so many of the past's last waits. */
  static final int REHEARSED_WAITS = 150;

  /**
   * A level's guesses go from the held reading to the filter's in so many steps. After those comes
   * one for each slope.
   */
  private static final int STEPS = 4;

  /** A daily pattern that is fitted to fewer days may be no more than what happened on those. */
  private static final int MANY_DAYS = 14;

  /** A new filter catches up on so many of each sensor's updates. */
  private static final int REPLAYED_UPDATES = 3;

  /** What is kept of one level. */
  private static final class SensorState {
    final Points past;
    final Points updates = new Points();
    final GuessChoice choice;
    final Slopes slopes;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    SensorDynamics dynamics = SensorDynamics.UNKNOWN;
    double mean;
    long notedSlot;
    int block;
    int member;

    SensorState(Points past, GuessChoice choice, int wait) {
      this.past = past;
      this.choice = choice;
      slopes = new Slopes(wait);
      IntStream.range(0, past.size).forEach(at -> widen(past.readings[at]));
    }

    void widen(double reading) {
      least = Math.min(least, reading);
      most = Math.max(most, reading);
    }

    double bounded(double guess) {
      double beyond = RANGE_MARGIN * (most - least);
      return Double.isFinite(guess + beyond)
          ? Math.max(least - beyond, Math.min(most + beyond, guess))
          : held();
    }

    double held() {
      return updates.size == 0 ? Double.NaN : updates.readings[updates.size - 1];
    }
  }

  private final int wait;
  private final SensorState[] sensors;

  /** For each sensor that is no level. Its state among the others stays empty. */
  private final @Nullable SignalEstimate[] others;

  private final long pastSlots;
  private List<Kalman> filters = List.of();
  private long firstSlot = -1;
  private long nextFit;

  private Estimator(
      int wait, List<Points> pasts, FittedModel model, IntFunction<GuessChoice> choice) {
    this.wait = wait;
    others = new SignalEstimate[pasts.size()];
    sensors =
        IntStream.range(0, pasts.size())
            .mapToObj(sensor -> new SensorState(pasts.get(sensor), choice.apply(sensor), wait))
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
    List<Points> ofGroups =
        history.pasts().stream()
            .map(past -> past.signal() == Signal.LEVEL ? Points.of(past, wait) : new Points())
            .toList();
    List<Optional<Supplier<SignalEstimate>>> others =
        history.pasts().stream().map(past -> SignalEstimate.prepare(past, wait)).toList();
    List<Points> pasts =
        IntStream.range(0, roster.sensors())
            .mapToObj(sensor -> ofGroups.get(roster.groupOf(sensor)))
            .toList();
    FittedModel model = FittedModel.from(pasts.size(), pasts::get, wait);
    var rehearsal =
        new Estimator(wait, pasts, model, sensor -> new GuessChoice(STEPS + 1 + Slopes.COUNT));
    rehearsal.rehearse();
    return () -> {
      var estimator =
          new Estimator(wait, pasts, model, sensor -> rehearsal.sensors[sensor].choice.copy());
      Arrays.setAll(
          estimator.others,
          sensor -> others.get(roster.groupOf(sensor)).map(Supplier::get).orElse(null));
      return estimator;
    };
  }

  /**
   * Takes an update. One that is stale, or no number, is ignored.
   *
   * @param sampledSlot 0 or more
   * @param time the part of the day in that slot, or {@link History#NO_TIME}
   */
  public void delivered(int sensor, long sampledSlot, int time, double reading) {
    SignalEstimate other = others[sensor];
    if (other != null) {
      other.hear(sampledSlot, reading);
      return;
    }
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
    SignalEstimate other = others[sensor];
    if (other != null) {
      return other.at(slot);
    }
    SensorState state = sensors[sensor];
    int best = state.choice.best();
    return best == 0 || state.updates.size == 0
        ? state.held()
        : guess(state, best, filtered(state, slot, time), slot);
  }

  private static double guess(SensorState state, int which, double filtered, long slot) {
    double held = state.held();

    return which <= STEPS
        ? held + (double) which / STEPS * (filtered - held)
        : state.bounded(
            held
                + state.slopes.after(
                    which - STEPS - 1,
                    Math.max(0, slot - state.updates.slots[state.updates.size - 1])));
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
      long gap = slot - updates.slots[updates.size - 1];
      double waits = (double) gap / wait;
      note(state, slot, time, reading);
      state.choice.choose();
      state.slopes.add(reading - state.held(), gap);
      share = Math.min(1, waits);
    }
    updates.add(slot, time, reading);
    state.notedSlot = slot;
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

  private void note(SensorState state, long slot, int time, double reading) {
    double filtered = filtered(state, slot, time);
    state.choice.note(
        which -> Math.abs(guess(state, which, filtered, slot) - reading),
        Math.min((double) (slot - state.notedSlot) / wait, Points.LONGEST_WAITS));
    state.notedSlot = slot;
  }

  private double filtered(SensorState state, long slot, int time) {
    SensorDynamics dynamics = state.dynamics;
    double guess =
        dynamics.patternAt(time)
            + state.mean
            + dynamics.spread() * filters.get(state.block).at(state.member, slot);
    return dynamics.spread() == 0 ? state.held() : state.bounded(guess);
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
        for (int at = Math.max(0, state.updates.size - REPLAYED_UPDATES);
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

  /**
   * Hears the end of the past as a timer would have, with the sensors taking turns. A past of few
   * days is fitted only as far as it has been heard, since a model looks good on the points that
   * shaped it.
   */
  private void rehearse() {
    int longest = Arrays.stream(sensors).mapToInt(state -> state.past.size).max().orElse(0);
    boolean fewDays = Arrays.stream(sensors).allMatch(state -> state.past.days() < MANY_DAYS);
    int due = 0;
    for (int back = Math.min(longest, REHEARSED_WAITS * Points.PAST_PER_WAIT); back > 0; back--) {
      int unheard = back;
      int heard = longest - back;
      if (fewDays && heard >= due) {
        take(FittedModel.from(sensors.length, each -> sensors[each].past.before(unheard), wait));
        due = heard + (int) Math.max(LEAST_WAITS * Points.PAST_PER_WAIT, GROWTH * heard);
      }
      for (int sensor = 0; sensor < sensors.length; sensor++) {
        Points past = sensors[sensor].past;
        int at = past.size - back;
        if (at > 0
            && (back + sensor)
                    % Math.max(1, Math.round((double) wait / (past.slots[1] - past.slots[0])))
                == 0) {
          hear(sensor, past.slots[at] + Integer.MAX_VALUE, past.times[at], past.readings[at]);
        } else if (sensors[sensor].updates.size > 0) {
          note(
              sensors[sensor],
              past.slots[at] + Integer.MAX_VALUE,
              past.times[at],
              past.readings[at]);
        }
      }
    }
  }
}
