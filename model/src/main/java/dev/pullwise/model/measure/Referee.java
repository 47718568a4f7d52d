package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.estimator.Estimates;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.stream.Stream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * The scorer: it sets what has been delivered against the truth, one measure at a time. The channel
 * holds it, since the channel sees every delivery, so that the truth never has to reach a policy.
 */
public final class Referee {
  /** The source of every link in one slot. */
  public interface Sources {
    int level(int link);

    /** NaN where the level's typical reading stands for it. */
    double reading(int link);
  }

  private final NamedMeasure[] measures;
  private final double[][] sums;
  private final @Nullable Spread[] spreads;
  private final FleetLinks links;
  private final int warmUp;
  private final LinkStates states;
  private final @Nullable Estimates estimates;
  private final @Nullable AlarmSpells alarms;

  /** For each group; null unless its source is a known chain. */
  private final @Nullable BestGuess[] guesses;

  private final boolean needsTruth;

  /** Takes a truth for each group of sensors. */
  public Referee(List<Truth> perGroup, FleetLinks links, int warmUp) {
    this(perGroup, links, warmUp, null);
  }

  /** With a setting, it also keeps an estimate and scores that. */
  @API(status = INTERNAL)
  public Referee(
      List<Truth> perGroup, FleetLinks links, int warmUp, Estimates.@Nullable Setting estimating) {
    this(
        perGroup,
        links,
        warmUp,
        estimating,
        Measures.given(hasAlarm(perGroup) ? Measure.Needs.ALARM : Measure.Needs.TRUTH, true));
  }

  /**
   * Scores a scenario's measures, but for those that the receiver tallies, and those of an estimate
   * if it keeps none.
   */
  @API(status = INTERNAL)
  public Referee(
      List<Truth> perGroup,
      FleetLinks links,
      int warmUp,
      Estimates.@Nullable Setting estimating,
      List<NamedMeasure> ofScenario) {
    this.warmUp = warmUp;
    measures =
        ofScenario.stream()
            .filter(measure -> !measure.isTallied())
            .filter(measure -> estimating != null || !measure.needsEstimate())
            .toArray(NamedMeasure[]::new);
    sums = new double[measures.length][links.count()];
    spreads = new Spread[measures.length];
    this.links = links;
    states = new LinkStates(perGroup, links);
    estimates = estimating == null ? null : new Estimates(estimating, links);
    needsTruth = Stream.of(measures).anyMatch(NamedMeasure::needsTruth);
    alarms = needsTruth && hasAlarm(perGroup) ? new AlarmSpells(links.count()) : null;
    guesses =
        new BestGuess[estimating == null || estimating.chains().isEmpty() ? 0 : perGroup.size()];
    if (estimating != null) {
      estimating
          .chains()
          .forEach((group, chain) -> guesses[group] = new BestGuess(chain, perGroup.get(group)));
    }
  }

  /** Notes that the link paid for a message in the slot under way, for {@link SlotEnd#pulled}. */
  @API(status = INTERNAL)
  public void pulled(int link) {
    states.notePull(link);
  }

  /**
   * Takes the state of each link's variables in the slot under way, or none. It keeps the array.
   */
  @API(status = INTERNAL)
  public void opened(int[] ofLinks) {
    states.noteStates(ofLinks);
  }

  /** Whether any of its measures may read what {@link #pulled} and {@link #opened} tell. */
  @API(status = INTERNAL)
  public boolean needsOpenings() {
    return !Stream.of(measures).allMatch(Measure.class::isInstance);
  }

  /**
   * From now on it also keeps the spread of each error, times its sensor's weight. The spreads are
   * live.
   */
  @API(status = INTERNAL)
  public Map<NamedMeasure, Spread> keepSpreads() {
    Map<NamedMeasure, Spread> kept = new LinkedHashMap<>();
    for (int index = 0; index < measures.length; index++) {
      if (measures[index].hasUnitOfError()) {
        spreads[index] = kept.computeIfAbsent(measures[index], unused -> new Spread());
      }
    }
    return kept;
  }

  public void delivered(int link, int sampledSlot, int level, double reading) {
    if (states.take(link, sampledSlot, level, reading) && estimates != null) {
      estimates.delivered(link, sampledSlot, states.heldReading[link]);
    }
  }

  /** Ends a slot, once its deliveries are in. */
  public void score(Sources sources) {
    int slot = states.endSlot(sources);
    if (estimates != null) {
      estimates.fill(slot, states.heldReading, states.estimate);
      guessByTheModels();
    }
    if (slot > warmUp) {
      for (int index = 0; index < measures.length; index++) {
        Spread spread = spreads[index];
        if (spread == null) {
          add(measures[index], sums[index]);
        } else {
          add(measures[index], sums[index], spread);
        }
      }
      if (alarms != null) {
        alarms.follow(slot, states);
      }
    }
  }

  /**
   * Gives the link's true reading in the slot last scored, then the one that it held, and then any
   * estimate. It gives nothing if no measure needs the truth.
   */
  public void trace(int link, DoubleConsumer readings) {
    if (!needsTruth) {
      return;
    }
    readings.accept(states.trueReading[link]);
    readings.accept(states.heldReading[link]);
    if (estimates != null) {
      readings.accept(states.estimate[link]);
    }
  }

  /**
   * Each link's sum over the slots scored, by the key of a measure or of {@link Episodes}. The
   * arrays are live.
   */
  public Map<String, double[]> sums() {
    Map<String, double[]> named = new LinkedHashMap<>();
    for (int index = 0; index < measures.length; index++) {
      named.put(measures[index].key(), sums[index]);
    }
    if (alarms != null) {
      alarms.putInto(named);
    }
    return named;
  }

  private void guessByTheModels() {
    for (int link = 0; guesses.length > 0 && link < states.estimate.length; link++) {
      SlotEnd slot = states.at(link);
      BestGuess guess = guesses[slot.group()];
      if (guess != null) {
        states.estimate[link] = guess.at(slot.age(), slot.level());
      }
    }
  }

  private void add(NamedMeasure measure, double[] sum) {
    LinkStates view = states;
    for (int link = 0; link < sum.length; link++) {
      sum[link] += measure.score(view.at(link));
    }
  }

  private void add(NamedMeasure measure, double[] sum, Spread spread) {
    int sensors = links.sensors();
    for (int sensor = 0; sensor < sensors; sensor++) {
      double weight = links.roster().weightOf(sensor);
      for (int link = sensor; link < sum.length; link += sensors) {
        double score = measure.score(states.at(link));
        sum[link] += score;
        spread.add(weight * score);
      }
    }
  }

  private static boolean hasAlarm(List<Truth> perGroup) {
    return perGroup.stream().anyMatch(truth -> truth.alarm() != null);
  }
}
