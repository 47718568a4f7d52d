package dev.pullwise.model.measure;

import static java.util.Objects.requireNonNull;
import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.estimator.Estimates;
import dev.pullwise.model.internal.estimator.Estimator;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Scores what has been delivered against the truth. It sits with the channel, which sees every
 * delivery, so that the truth never has to reach a policy.
 */
public final class Referee {
  /** The source of every link in one slot. */
  public interface Sources {
    int level(int link);

    /** NaN where the level's typical reading stands for it. */
    double reading(int link);
  }

  private final Measure[] measures;
  private final boolean alarmed;
  private final int warmUp;
  private final Truth[] truths;
  private final int[] stretchEnds;
  private final double[][] typical;
  private final int[] heldSlot;
  private final int[] heldLevel;
  private final double[] heldReading;
  private final double[] trueReading;
  private final int[] wrongSlots;

  /** When the truth passed the threshold; 0 while it is within it, and -1 once that is noticed. */
  private final int[] alarmSince;

  private final @Nullable Estimates estimates;
  private final double[] estimate;
  private final double[] estimateErrors;
  private final double[][] sums;
  private final Map<Episodes, double[]> episodes = new EnumMap<>(Episodes.class);
  private int slot;

  /** Takes a truth for each group of sensors. */
  public Referee(List<Truth> perGroup, FleetLinks links, int warmUp) {
    this(perGroup, links, warmUp, null);
  }

  /** With a setting, it also keeps an estimate and scores that. */
  @API(status = INTERNAL)
  public Referee(
      List<Truth> perGroup, FleetLinks links, int warmUp, Estimates.@Nullable Setting estimating) {
    estimates = estimating == null ? null : new Estimates(estimating, links);
    estimate = new double[estimating == null ? 0 : links.count()];
    estimateErrors = new double[estimate.length];
    this.warmUp = warmUp;
    alarmed = perGroup.stream().anyMatch(truth -> truth.alarm() != null);
    measures =
        Measure.given(alarmed ? Measure.Needs.ALARM : Measure.Needs.TRUTH).stream()
            .filter(Measure::needsTruth)
            .toArray(Measure[]::new);
    truths = links.perLink(perGroup, Truth[]::new);
    typical =
        links.perLink(
            perGroup.stream()
                .map(truth -> truth.readings().stream().mapToDouble(reading -> reading).toArray())
                .toList(),
            double[][]::new);
    stretchEnds = links.stretchEnds();
    heldSlot = new int[truths.length];
    heldLevel = new int[truths.length];
    heldReading = Arrays.stream(typical).mapToDouble(readings -> readings[0]).toArray();
    trueReading = new double[truths.length];
    wrongSlots = new int[truths.length];
    alarmSince = new int[truths.length];
    sums = new double[measures.length][truths.length];
    Stream.of(Episodes.values())
        .filter(unused -> alarmed)
        .forEach(what -> episodes.put(what, new double[truths.length]));
  }

  public void delivered(int link, int sampledSlot, int level, double reading) {
    if (sampledSlot > heldSlot[link]) {
      heldSlot[link] = sampledSlot;
      heldLevel[link] = level;
      heldReading[link] = Double.isNaN(reading) ? typical[link][level] : reading;
      if (estimates != null) {
        estimates.delivered(link, sampledSlot, heldReading[link]);
      }
    }
  }

  /** Ends a slot, once its deliveries are in. */
  public void score(Sources sources) {
    for (int link = 0; link < truths.length; link++) {
      int level = sources.level(link);
      double reading = sources.reading(link);
      trueReading[link] = Double.isNaN(reading) ? typical[link][level] : reading;
      // Arithmetic in place of a branch, which the processor could not foresee here.
      wrongSlots[link] = (wrongSlots[link] + 1) & (-(level ^ heldLevel[link]) >> 31);
    }
    slot++;
    if (estimates != null) {
      estimates.fill(slot, heldReading, estimate);
    }
    if (slot > warmUp) {
      for (int link = 0; link < estimate.length; link++) {
        estimateErrors[link] += truths[link].errorOf(trueReading[link], estimate[link]);
      }
      for (int index = 0; index < measures.length; index++) {
        for (int stretch = 0, from = 0;
            stretch < stretchEnds.length;
            from = stretchEnds[stretch++]) {
          add(measures[index], sums[index], from, stretchEnds[stretch]);
        }
      }
      for (int link = 0; alarmed && link < truths.length; link++) {
        followAlarm(link);
      }
    }
  }

  /**
   * Gives the link's true reading in the slot last scored, then the one that it held, and then any
   * estimate.
   */
  public void trace(int link, DoubleConsumer readings) {
    readings.accept(trueReading[link]);
    readings.accept(heldReading[link]);
    if (estimates != null) {
      readings.accept(estimate[link]);
    }
  }

  /**
   * Each link's sum over the slots scored, by the key of a {@link Measure} or of {@link Episodes}.
   * The arrays are live.
   */
  public Map<String, double[]> sums() {
    Map<String, double[]> named = new LinkedHashMap<>();
    for (int index = 0; index < measures.length; index++) {
      named.put(measures[index].key(), sums[index]);
    }
    episodes.forEach((what, counts) -> named.put(what.key(), counts));
    if (estimates != null) {
      named.put(Estimator.ERROR, estimateErrors);
    }
    return named;
  }

  private void add(Measure measure, double[] sum, int from, int to) {
    Truth alike = truths[from];
    for (int link = from; link < to; link++) {
      sum[link] += alike.score(measure, wrongSlots[link], trueReading[link], heldReading[link]);
    }
  }

  private void followAlarm(int link) {
    if (!truths[link].alarms(trueReading[link])) {
      alarmSince[link] = 0;
    } else if (alarmSince[link] == 0) {
      alarmSince[link] = slot;
      count(Episodes.OCCURRED, link, 1);
    }
    if (alarmSince[link] > 0 && truths[link].alarms(heldReading[link])) {
      count(Episodes.NOTICED, link, 1);
      count(Episodes.SLOTS_TO_NOTICE, link, slot - alarmSince[link]);
      alarmSince[link] = -1;
    }
  }

  private void count(Episodes what, int link, int amount) {
    requireNonNull(episodes.get(what))[link] += amount;
  }
}
