package dev.pullwise.model.filter;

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
 * and the {@link Background} alone.
 */
@API(status = INTERNAL)
public final class Estimator {
  /** The name of the estimate's error, beside those of the measures. */
  public static final String ERROR = "estimate_error";

  /** An estimate stays within this share of the range beyond the readings that it has seen. */
  private static final double BEYOND = 0.1;

  /**
   * It learns anew whenever what it knows has grown by this share, and at least once in so many
   * waits.
   */
  private static final double GROWTH = 0.5;

  private static final int MOST_WAITS = Points.MOST / 2;
  private static final int LEAST_WAITS = 8;

  /** Trust is first earned on so many of the past's last waits. */
  private static final int REHEARSED_WAITS = 150;

  /** A new filter catches up on so many of each sensor's updates. */
  private static final int CAUGHT_UP = 3;

  /** What is kept of one sensor. */
  private static final class Followed {
    final Points past;
    final Points updates = new Points();
    final Trust trust;
    double least = Double.POSITIVE_INFINITY;
    double most = Double.NEGATIVE_INFINITY;
    Habit habit = Habit.UNKNOWN;
    double mean;
    int block;
    int member;

    Followed(Points past, Trust trust) {
      this.past = past;
      this.trust = trust;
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
  private final Followed[] sensors;
  private final long pastSlots;
  private List<Kalman> filters = List.of();
  private long firstSlot = -1;
  private long nextLesson;

  private Estimator(int wait, List<Points> pasts, Lesson lesson, IntFunction<Trust> trust) {
    this.wait = wait;
    sensors =
        IntStream.range(0, pasts.size())
            .mapToObj(sensor -> new Followed(pasts.get(sensor), trust.apply(sensor)))
            .toArray(Followed[]::new);
    pastSlots =
        pasts.stream()
            .mapToLong(past -> past.size == 0 ? 0 : past.slots[past.size - 1] - past.slots[0])
            .min()
            .orElse(0);
    take(lesson);
  }

  /** Learns from the background once, for any number of replications. */
  public static Supplier<Estimator> prepare(Background background, Roster roster) {
    int wait = background.usualWait();
    List<Points> ofGroups = background.pasts().stream().map(past -> Points.of(past, wait)).toList();
    List<Points> pasts =
        IntStream.range(0, roster.sensors())
            .mapToObj(sensor -> ofGroups.get(roster.groupOf(sensor)))
            .toList();
    Lesson lesson = Lesson.from(pasts.size(), pasts::get, wait);
    var rehearsal = new Estimator(wait, pasts, lesson, sensor -> new Trust());
    rehearsal.rehearse();
    return () ->
        new Estimator(wait, pasts, lesson, sensor -> rehearsal.sensors[sensor].trust.copy());
  }

  /**
   * Takes an update. One that is stale, or no number, is ignored.
   *
   * @param sampledSlot 0 or more
   * @param time the part of the day in that slot, or {@link Background#NO_TIME}
   */
  public void delivered(int sensor, long sampledSlot, int time, double reading) {
    if (firstSlot < 0) {
      firstSlot = sampledSlot;
      planLesson(sampledSlot);
    }
    hear(sensor, sampledSlot, time, reading);
    if (sampledSlot >= nextLesson) {
      take(
          Lesson.from(
              sensors.length, each -> sensors[each].past.followedBy(sensors[each].updates), wait));
      planLesson(sampledSlot);
    }
  }

  /** NaN until the sensor's first update. */
  public double estimate(int sensor, long slot, int time) {
    Followed followed = sensors[sensor];
    double held = followed.held();
    double share = followed.trust.share();
    return share == 0 || followed.updates.size == 0
        ? held
        : held + share * (filtered(followed, slot, time) - held);
  }

  private void planLesson(long slot) {
    nextLesson =
        slot
            + (long)
                Math.max(
                    (double) LEAST_WAITS * wait,
                    Math.min((double) MOST_WAITS * wait, GROWTH * (pastSlots + slot - firstSlot)));
  }

  private void hear(int sensor, long slot, int time, double reading) {
    Followed followed = sensors[sensor];
    Points updates = followed.updates;
    if (!Double.isFinite(reading)
        || (updates.size > 0 && slot <= updates.slots[updates.size - 1])) {
      return;
    }
    double share = 1;
    if (updates.size > 0) {
      double waits = (double) (slot - updates.slots[updates.size - 1]) / wait;
      followed.trust.score(
          followed.held(),
          filtered(followed, slot, time),
          reading,
          Math.min(waits, Points.LONGEST_WAITS));
      share = Math.min(1, waits);
    }
    updates.add(slot, time, reading);
    followed.widen(reading);
    if (followed.habit.spread() > 0) {
      filters
          .get(followed.block)
          .observe(followed.member, slot, distance(followed, updates.size - 1));
      followed.mean +=
          followed.habit.follows()
              * share
              * followed.habit.spread()
              * distance(followed, updates.size - 1);
      filters.get(followed.block).place(followed.member, distance(followed, updates.size - 1));
    }
  }

  private double filtered(Followed followed, long slot, int time) {
    Habit habit = followed.habit;
    double guess =
        habit.patternAt(time)
            + followed.mean
            + habit.spread() * filters.get(followed.block).at(followed.member, slot);
    double beyond = BEYOND * (followed.most - followed.least);
    return habit.spread() == 0 || !Double.isFinite(guess + beyond)
        ? followed.held()
        : Math.max(followed.least - beyond, Math.min(followed.most + beyond, guess));
  }

  private static double distance(Followed followed, int update) {
    return (followed.updates.readings[update]
            - followed.habit.patternAt(followed.updates.times[update])
            - followed.mean)
        / followed.habit.spread();
  }

  /** Starts new filters, and plays the latest updates to them in the order of their slots. */
  private void take(Lesson lesson) {
    record Update(Followed of, int at) {}
    filters = lesson.blocks().stream().map(block -> new Kalman(block, lesson.habits())).toList();
    for (int block = 0; block < filters.size(); block++) {
      int[] members = lesson.blocks().get(block).sensors();
      List<Update> latest = new ArrayList<>();
      for (int member = 0; member < members.length; member++) {
        Followed followed = sensors[members[member]];
        followed.habit = lesson.habits().get(members[member]);
        followed.mean = followed.habit.mean();
        followed.block = block;
        followed.member = member;
        for (int at = Math.max(0, followed.updates.size - CAUGHT_UP);
            followed.habit.spread() > 0 && at < followed.updates.size;
            at++) {
          latest.add(new Update(followed, at));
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
    int longest = Arrays.stream(sensors).mapToInt(followed -> followed.past.size).max().orElse(0);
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
