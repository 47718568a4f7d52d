package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Signal;
import dev.pullwise.model.Streams;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Replay;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.model.push.PushAllowance;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.Share;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;
import org.jspecify.annotations.Nullable;

/**
 * Finds the fixed settings with which {@link OnChange} spends a given rate, by trying them on the
 * readings that were fitted, or else on a path of the source's model. The seed is fixed, so the
 * answer is too.
 */
@API(status = INTERNAL)
public final class StepSearch {
  /**
   * Settings, and how they did.
   *
   * @param loss the aim's mean, negated where more is better
   */
  public record Trial(OnChange rule, double rate, double loss) {}

  /** The figures of a {@link Trial}, without its settings. */
  public record Played(double rate, double loss) {}

  private static final long SEED = 0x5eed;
  private static final int LEAST_SLOTS = 6000;

  /**
   * With acks and without bursts, the link's losses hardly move the best settings, so a large
   * fleet's histories are played again only up to so many slots in all.
   */
  private static final int ENOUGH_FLEET_SLOTS = 400_000;

  /** A path of the model is long enough for so many sends, up to a limit. */
  private static final int SENDS = 1500;

  private static final int MOST_SLOTS = 200_000;
  private static final int HALVINGS = 11;

  /** The heartbeats that are tried, and the least gaps, in mean waits between sends. */
  private static final double[] MAX_GAPS = {8, 4, 2.5, 1.6, 1};

  private static final double[] MIN_GAPS = {0.2, 0.5};

  private final SensorModel model;
  private final int[] levels;
  private final double[] readings;
  private final boolean[] lost;
  private final double range;

  /** No step under half of this makes a difference. */
  private final double leastChange;

  /** With no history, it draws a path that suits this rate, from the sensor's own random stream. */
  public StepSearch(SensorModel model, @Nullable Replay history, double rate) {
    this(model, history, rate, 1);
  }

  /**
   * The same for one of so many unlike sensors whose updates are acknowledged, behind independent
   * loss.
   */
  public StepSearch(SensorModel model, @Nullable Replay history, double rate, int sensors) {
    this.model = model;
    Sensor sensor = model.sensor();
    int length =
        history == null
            ? (int) Math.min(MOST_SLOTS, Math.max(LEAST_SLOTS, SENDS / rate))
            : history.levels().length();
    SensingRole source =
        SensingRole.of(
            List.of(new SensingRole.Emulated(sensor.source().transitions(), history)),
            new FleetLinks(SEED ^ Roster.Group.luckOf(sensor.name()), 0, 1, Roster.ONE));
    levels = new int[length];
    readings = new double[length];
    for (int slot = 0; slot < length; slot++) {
      source.step();
      levels[slot] = source.level(0);
      readings[slot] =
          Double.isNaN(source.reading(0))
              ? sensor.truth().readings().get(levels[slot])
              : source.reading(0);
    }
    // A short history is played several times over, with other losses.
    lost =
        new boolean
            [length * ((Math.min(LEAST_SLOTS, ENOUGH_FLEET_SLOTS / sensors) - 1) / length + 1)];
    Loss.Fate fate = sensor.loss().start(Streams.LOSS.of(SEED, 0), 0);
    IntStream.range(0, lost.length).forEach(slot -> lost[slot] = fate.nextSlotIsLost());
    DoubleSummaryStatistics seen = Arrays.stream(readings).summaryStatistics();
    range = seen.getMax() > seen.getMin() ? seen.getMax() - seen.getMin() : 1;
    leastChange =
        IntStream.range(1, length)
            .mapToDouble(at -> Math.abs(readings[at] - readings[at - 1]))
            .filter(change -> change > 0)
            .min()
            .orElse(range);
  }

  /**
   * A switch's usual state, or what to take off readings that lie so far from 0 that a float would
   * lose their changes.
   */
  public double origin() {
    if (model.sensor().truth().signal() == Signal.SWITCH) {
      double[] sorted = Arrays.stream(readings).sorted().toArray();
      // Both quartiles are the same state only if that holds for three quarters of the time.
      return (sorted[sorted.length / 4] + sorted[3 * (sorted.length - 1) / 4]) / 2;
    }
    return Math.abs(readings[0]) > 1000 * range ? readings[0] : 0;
  }

  /**
   * The best settings at this rate. A gap that is not open stays as it is given; an open one may
   * only narrow the given range.
   */
  public Trial best(OnChange given, double rate, boolean minGapIsOpen, boolean maxGapIsOpen) {
    Trial best = spending(given, rate);
    for (int at = 0; maxGapIsOpen && at < MAX_GAPS.length; at++) {
      int maxGap = (int) Math.max(given.minGap(), Math.ceil(MAX_GAPS[at] / rate));
      if (maxGap < given.maxGap()) {
        best = better(best, spending(given.with(0, given.minGap(), maxGap), rate), rate);
      }
    }
    for (int at = 0; minGapIsOpen && at < MIN_GAPS.length; at++) {
      int minGap = (int) Math.min(best.rule().maxGap(), Math.round(MIN_GAPS[at] / rate));
      if (minGap > given.minGap()) {
        best = better(best, spending(given.with(0, minGap, best.rule().maxGap()), rate), rate);
      }
    }
    return best;
  }

  /**
   * The smallest step, in three digits, that keeps within this rate, or else one that no change
   * reaches.
   */
  public Trial spending(OnChange gaps, double rate) {
    double tooSmall = 1e-6 * range;
    double enough = 2 * range;
    for (int halving = 0; halving < HALVINGS; halving++) {
      double middle = Math.sqrt(tooSmall * enough);
      if (passes(gaps.with(middle, gaps.minGap(), gaps.maxGap()), rate)) {
        tooSmall = middle;
      } else {
        enough = middle;
      }
    }
    double delta = inThreeDigits(Math.max(enough, leastChange / 2));
    return tried(gaps.with(delta, gaps.minGap(), gaps.maxGap()));
  }

  /**
   * A step that no change reaches becomes the widest that one does. As it moves, it then sends
   * whenever the budget has room.
   */
  public Trial ableToFire(Trial trial) {
    OnChange rule = trial.rule();
    double widest =
        BigDecimal.valueOf(range).round(new MathContext(3, RoundingMode.DOWN)).doubleValue();
    return rule.delta() <= range
        ? trial
        : new Trial(rule.with(widest, rule.minGap(), rule.maxGap()), trial.rate(), trial.loss());
  }

  /** A delay is left out, since it only shifts what is held. */
  public Trial tried(OnChange rule) {
    Played played = played(start(rule));
    return new Trial(rule, played.rate(), played.loss());
  }

  /**
   * Whether these settings send at over this rate. It scores nothing, and stops as soon as they do.
   */
  private boolean passes(OnChange rule, double rate) {
    PushRule.Sender sender = start(rule);
    int sends = 0;
    for (int slot = 0, at = 0;
        slot < lost.length;
        slot++, at = at + 1 == levels.length ? 0 : at + 1) {
      if (sender.wants(slot + 1, 0, readings[at])) {
        if ((double) ++sends / lost.length > rate) {
          return true;
        }
        sender.sent(slot + 1, readings[at]);
        if (!lost[slot]) {
          sender.acked(slot + 1, 0, readings[at]);
        }
      }
    }
    return false;
  }

  private PushRule.Sender start(OnChange rule) {
    return rule.start(new PushAllowance(Share.UNCOUNTED, lost.length), Streams.POLICY.of(SEED, 0));
  }

  /** The readings that settings are tried on. The array is not to be changed. */
  public double[] readings() {
    return readings;
  }

  /** Tries any sender on them. */
  public Played played(PushRule.Sender sender) {
    Truth truth = model.sensor().truth();
    Measure aim = model.aim();
    double loss = 0;
    int sends = 0;
    int held = 0;
    int age = 0;
    int wrongSlots = 0;
    for (int slot = 0, at = 0;
        slot < lost.length;
        slot++, at = at + 1 == levels.length ? 0 : at + 1) {
      boolean sent = sender.wants(slot + 1, levels[at], readings[at]);
      if (sent) {
        sends++;
        sender.sent(slot + 1, readings[at]);
      }
      if (sent && !lost[slot]) {
        sender.acked(slot + 1, levels[at], readings[at]);
        held = at;
        age = 0;
      }
      age++;
      wrongSlots = levels[held] == levels[at] ? 0 : wrongSlots + 1;
      loss +=
          aim.needsTruth()
              ? truth.score(aim, wrongSlots, readings[at], readings[held])
              : -model.goeScores().of(aim.objective(), age, levels[held], sent ? 1 : 0);
    }
    return new Played((double) sends / lost.length, loss / lost.length);
  }

  /**
   * The settings of sensors that share a link, which sends when any of them would. They get the
   * widest of their gaps, and their steps grow in proportion until the link keeps within this rate.
   * An infinite rate leaves the steps as they are.
   */
  public static List<Trial> together(List<StepSearch> searches, List<OnChange> alone, double rate) {
    int minGap = alone.stream().mapToInt(OnChange::minGap).min().orElseThrow();
    int maxGap = alone.stream().mapToInt(OnChange::maxGap).max().orElseThrow();
    DoubleFunction<List<OnChange>> times =
        factor ->
            alone.stream()
                .map(
                    rule ->
                        rule.with(
                            factor == 1 ? rule.delta() : inThreeDigits(factor * rule.delta()),
                            minGap,
                            maxGap))
                .toList();
    double tooSmall = 1;
    double enough = Double.isInfinite(rate) ? 1 : 1e4;
    for (int halving = 0; halving < HALVINGS && enough > 1; halving++) {
      double middle = Math.sqrt(tooSmall * enough);
      if (rateTogether(searches, times.apply(middle)) > rate) {
        tooSmall = middle;
      } else {
        enough = middle;
      }
    }
    double spent = rateTogether(searches, times.apply(enough));
    return times.apply(enough).stream().map(rule -> new Trial(rule, spent, Double.NaN)).toList();
  }

  private static double rateTogether(List<StepSearch> searches, List<OnChange> rules) {
    boolean[] lost = searches.get(0).lost;
    List<PushRule.Sender> senders = rules.stream().map(searches.get(0)::start).toList();
    double[] now = new double[senders.size()];
    int sends = 0;
    for (int slot = 0; slot < lost.length; slot++) {
      boolean wanted = false;
      for (int member = 0; member < now.length; member++) {
        now[member] = searches.get(member).readings[slot % searches.get(member).readings.length];
        wanted |= senders.get(member).wants(slot + 1, 0, now[member]);
      }
      for (int member = 0; wanted && member < now.length; member++) {
        senders.get(member).sent(slot + 1, now[member]);
        if (!lost[slot]) {
          senders.get(member).acked(slot + 1, 0, now[member]);
        }
      }
      sends += wanted ? 1 : 0;
    }
    return (double) sends / lost.length;
  }

  private static double inThreeDigits(double step) {
    return BigDecimal.valueOf(step).round(new MathContext(3, RoundingMode.UP)).doubleValue();
  }

  private static Trial better(Trial best, Trial other, double rate) {
    boolean fits = other.rate() <= rate * 1.001;
    return (fits && other.loss() < best.loss())
            || (best.rate() > rate * 1.001 && other.rate() < best.rate())
        ? other
        : best;
  }
}
