package dev.pullwise.model.estimate;

import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import java.util.stream.IntStream;

/**
 * The Gilbert-Elliott channel that fits a recording of losses best.
 *
 * @param meanBurst the mean length of a run of losses; NaN with no loss
 * @param bursty whether it beats independent loss by the Bayesian information criterion
 */
public record LossEstimate(Loss.GilbertElliott channel, double meanBurst, boolean bursty) {
  /** Bounds the time that the hidden states take to estimate. */
  private static final int MOST_PACKETS = 500_000;

  private static final int MOST_ROUNDS = 400;

  public static LossEstimate independent(double rate) {
    return new LossEstimate(new Loss.GilbertElliott(rate, 1 - rate, 0, 1), Double.NaN, false);
  }

  public static LossEstimate of(Recording losses) {
    int sent = losses.length();
    int lost = losses.stream().sum();
    long bursts =
        IntStream.range(0, sent)
            .filter(at -> losses.at(at) == 1 && (at == 0 || losses.at(at - 1) == 0))
            .count();
    double rate = (double) lost / sent;
    double meanBurst = (double) lost / bursts;
    Loss.GilbertElliott memoryless = independent(rate).channel();
    if (lost == 0 || lost == sent) {
      return new LossEstimate(memoryless, meanBurst, false);
    }
    // Gilbert's own form loses everything in the bad state and nothing in the good, so its states
    // are seen.
    var seen =
        new Loss.GilbertElliott(
            Math.min(1, (double) bursts / (sent - lost)), (double) bursts / lost, 0, 1);
    var trellis = new Trellis(losses, Math.min(sent, MOST_PACKETS));
    Loss.GilbertElliott hidden =
        trellis.estimate(
            new Loss.GilbertElliott(0.1 * rate, 0.1 * (1 - rate), rate / 3, (1 + rate) / 2));
    double ofHidden = trellis.merit(hidden, 4);
    double ofSeen = trellis.merit(seen, 2);
    return new LossEstimate(
        ofHidden > ofSeen ? hidden : seen,
        meanBurst,
        Math.max(ofHidden, ofSeen) > trellis.merit(memoryless, 1));
  }

  /** Baum and Welch's estimation for two hidden states. */
  private static final class Trellis {
    private final Recording losses;

    /** The chance of the bad state at each packet, given the packets up to it. */
    private final double[] bad;

    Trellis(Recording losses, int packets) {
      this.losses = losses;
      bad = new double[packets];
    }

    double merit(Loss.GilbertElliott model, int parameters) {
      return filter(model) - parameters * Math.log(bad.length) / 2;
    }

    Loss.GilbertElliott estimate(Loss.GilbertElliott start) {
      Loss.GilbertElliott model = start;
      double last = Double.NEGATIVE_INFINITY;
      for (int round = 0; round < MOST_ROUNDS; round++) {
        double likelihood = filter(model);
        if (likelihood - last < 1e-3) {
          break;
        }
        last = likelihood;
        model = reestimate(model);
      }
      return model.whenGood() <= model.whenBad()
          ? model
          : new Loss.GilbertElliott(
              /* goodToBad= */ model.badToGood(),
              /* badToGood= */ model.goodToBad(),
              /* whenGood= */ model.whenBad(),
              /* whenBad= */ model.whenGood());
    }

    /** Fills {@link #bad}, and returns the log-likelihood. */
    private double filter(Loss.GilbertElliott model) {
      double likelihood = 0;
      double prior = model.badShare();
      for (int at = 0; at < bad.length; at++) {
        boolean lost = losses.at(at) == 1;
        double ifBad = prior * (lost ? model.whenBad() : 1 - model.whenBad());
        double either =
            Math.max(
                1e-300, ifBad + (1 - prior) * (lost ? model.whenGood() : 1 - model.whenGood()));
        likelihood += Math.log(either);
        bad[at] = ifBad / either;
        prior = bad[at] * (1 - model.badToGood()) + (1 - bad[at]) * model.goodToBad();
      }
      return likelihood;
    }

    /** Goes back through the packets, to the chance of each state and step given all of them. */
    private Loss.GilbertElliott reestimate(Loss.GilbertElliott model) {
      double later = bad[bad.length - 1];
      double inBad = 0;
      double lostInBad = 0;
      double lostInGood = 0;
      double toBad = 0;
      double toGood = 0;
      for (int at = bad.length - 2; at >= 0; at--) {
        double enters = (1 - bad[at]) * model.goodToBad();
        double stays = bad[at] * (1 - model.badToGood());
        double entered = later * enters / (enters + stays);
        double left = (1 - later) * bad[at] * model.badToGood() / (1 - enters - stays);
        later = later - entered + left;
        toBad += entered;
        toGood += left;
        inBad += later;
        lostInBad += later * losses.at(at);
        lostInGood += (1 - later) * losses.at(at);
      }
      double inGood = bad.length - 1 - inBad;
      return new Loss.GilbertElliott(
          share(toBad, inGood),
          share(toGood, inBad),
          share(lostInGood, inGood),
          share(lostInBad, inBad));
    }

    /** Kept off 0 and 1, from which the estimate could never move. */
    private static double share(double part, double whole) {
      return whole > 0 ? Math.max(1e-9, Math.min(1 - 1e-9, part / whole)) : 0.5;
    }
  }
}
