package dev.pullwise.model.plan;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Prediction;
import dev.pullwise.model.Problem;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.rank.Pace;
import dev.pullwise.model.rank.RankedScheduler;
import dev.pullwise.model.rank.Ranking;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.model.solver.Evaluator;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.DoubleUnaryOperator;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Asks each link on a timer, and again whenever an answer is overdue. A turn that the cap or the
 * budget blocks is taken as soon as it may be.
 *
 * @param timers for each group of sensors
 */
@API(status = INTERNAL)
public record RetrySchedule(List<Timer> timers) implements Schedule {
  /** A link that still fails after so many tries in a row is taken to fail for good. */
  private static final int MOST_TRIES = 10_000;

  private static final int MOST_STARTS_IN_A_LOG = 100_000;
  private static final double NEGLIGIBLE = 1e-15;

  /**
   * One group's settings.
   *
   * @param turnRate one over the period; 0 never asks
   * @param retrySlots from a query to its retry
   */
  public record Timer(double turnRate, int retrySlots) {
    public Timer {
      ModelException.checkProbability("policy.rate", turnRate);
      if (retrySlots < 1) {
        throw new ModelException("policy", "A retry needs a wait of 1 slot or more.");
      }
    }

    /** The long-run figures behind independent loss without delay. */
    public Optional<Prediction> predict(Problem problem) {
      double loss = problem.loss();
      if (turnRate == 0 || loss == 1) {
        return Optional.empty();
      }
      var survival =
          IntStream.iterate(1, window -> window + 1)
              .mapToDouble(window -> perSlot(turnRate, gap -> emptyWindows(window, gap, loss)))
              .iterator();
      return new Evaluator(problem)
          .ofSchedule(perSlot(turnRate, gap -> series(loss, gap)), survival::nextDouble);
    }
  }

  /**
   * Stretches each period until the turns and the retries together come to this query rate. A link
   * whose retries alone would pass it at any period is never asked.
   */
  public static RetrySchedule sending(double queryRate, List<Sensor> sensors) {
    Map<ChannelRole.Impairment, Timer> alike = new HashMap<>();
    return new RetrySchedule(
        sensors.stream()
            .map(
                sensor ->
                    alike.computeIfAbsent(
                        sensor.impairment(), unused -> stretched(queryRate, sensor)))
            .toList());
  }

  @Override
  public Scheduler start(Polling polling) {
    FleetLinks links = polling.links();
    Timer[] byLink = links.perLink(timers, Timer[]::new);
    double[] phases = IntStream.range(0, byLink.length).mapToDouble(links::phaseOf).toArray();
    Knowledge known = polling.known();
    return new RankedScheduler(
        polling,
        (link, group) -> {
          int wait = known.waitOf(link);
          int sinceAsked = wait > 0 ? wait : known.age(link);
          double rate = byLink[link].turnRate();
          boolean due =
              (long) (known.slot() * rate + phases[link])
                  > (long) ((known.slot() - sinceAsked) * rate + phases[link]);
          // Ranked by age, a link that never answers would take the whole of a cap.
          return (due || wait >= byLink[link].retrySlots()) && links.leads(link)
              ? sinceAsked
              : Ranking.NEVER;
        },
        Pace.FREE);
  }

  private static Timer stretched(double queryRate, Sensor sensor) {
    int retrySlots = sensor.delay().maxSlots() + 1;
    double[] needed = triesNeeded(sensor, retrySlots);
    double[] sent = needed.clone();
    Arrays.parallelPrefix(sent, Double::sum);
    // Every turn asks, whatever came before it, so each gap between turns can be counted alone.
    DoubleUnaryOperator sentInGap =
        gap -> {
          double tries = Math.ceil(gap / retrySlots);
          int counted = (int) Math.min(tries, MOST_TRIES);
          return sent[counted - 1] + (tries - counted) * needed[counted - 1];
        };
    double affordable = perSlot(queryRate, sentInGap) > queryRate ? 0 : queryRate;
    double tooFast = queryRate;
    for (int step = 0; step < 60 && affordable < tooFast; step++) {
      double middle = (affordable + tooFast) / 2;
      if (perSlot(middle, sentInGap) > queryRate) {
        tooFast = middle;
      } else {
        affordable = middle;
      }
    }
    return new Timer(affordable, retrySlots);
  }

  /** At each n, the chance that a turn's first n tries all go unanswered. */
  private static double[] triesNeeded(Sensor sensor, int apart) {
    double[] needed = new double[MOST_TRIES];
    double unanswered = sensor.problem(0).loss();
    double queryLoss = unanswered == 1 ? 1 : 1 - (1 - unanswered) / (1 - sensor.loss().mean());
    if (sensor.loss() instanceof Loss.Replayed replayed && unanswered < 1) {
      Recording log = replayed.losses();
      int starts = Math.min(log.length(), MOST_STARTS_IN_A_LOG);
      for (int start = 0; start < starts; start++) {
        long at = (long) start * log.length() / starts;
        double chance = 1;
        for (int tries = 0; tries < MOST_TRIES && chance > NEGLIGIBLE; tries++, at += apart) {
          needed[tries] += chance;
          chance *= log.at((int) (at % log.length())) == 0 ? queryLoss : 1;
        }
      }
      return Arrays.stream(needed).map(sum -> sum / starts).toArray();
    }
    var chain =
        sensor.loss() instanceof Loss.GilbertElliott bursty
            ? bursty
            : new Loss.GilbertElliott(0, 1, sensor.loss().mean(), 0);
    double memory = StrictMath.pow(1 - chain.goodToBad() - chain.badToGood(), apart);
    double all = 1;
    double bad = chain.badShare();
    for (int tries = 0; tries < MOST_TRIES && all > NEGLIGIBLE; tries++) {
      needed[tries] = all;
      double lostInBad = bad * (1 - (1 - chain.whenBad()) * (1 - queryLoss));
      all = lostInBad + (all - bad) * (1 - (1 - chain.whenGood()) * (1 - queryLoss));
      bad = all * chain.badShare() + (lostInBad - all * chain.badShare()) * memory;
    }
    return needed;
  }

  /**
   * The mean per slot of what each gap between turns holds. A gap is the period, rounded down or
   * up.
   */
  private static double perSlot(double turnRate, DoubleUnaryOperator inGap) {
    if (turnRate == 0) {
      return 0;
    }
    double shorter = Math.floor(1 / turnRate);
    double least = inGap.applyAsDouble(shorter);
    return turnRate
        * (least + (1 / turnRate - shorter) * (inGap.applyAsDouble(shorter + 1) - least));
  }

  /**
   * Of the windows of so many slots that begin in a gap, how many hold no update, on average. One
   * that begins j slots in finds the link still trying with the chance loss^j, and then all its
   * slots must fail. Otherwise only those from the next turn on must.
   */
  private static double emptyWindows(int window, double gap, double loss) {
    double within = Math.max(0, gap - window + 1);
    double beyond = gap - within;
    return StrictMath.pow(loss, window) * series(loss, gap)
        + (within - series(loss, within))
        + StrictMath.pow(loss, window - beyond)
            * (series(loss, beyond) - StrictMath.pow(loss, within) * series(loss * loss, beyond));
  }

  /** 1 + ratio + ratio² and so on, for so many terms. */
  private static double series(double ratio, double terms) {
    return (1 - StrictMath.pow(ratio, terms)) / (1 - ratio);
  }
}
