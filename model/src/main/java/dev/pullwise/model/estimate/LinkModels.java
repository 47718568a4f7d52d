package dev.pullwise.model.estimate;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.link.Loss;
import dev.pullwise.model.link.Recording;
import dev.pullwise.model.wait.LinkModel;
import java.util.Arrays;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/** Sums a channel up in the two curves that the solver plans with. */
public final class LinkModels {
  /** A log is counted up to this many slots apart, and taken to have forgotten by then. */
  private static final int MOST_LAG = 256;

  private static final int MOST_PAIRS = 100_000;

  private LinkModels() {}

  /** Without delay. */
  public static LinkModel of(Loss loss) {
    if (loss instanceof Loss.GilbertElliott chain
        && Math.abs(memoryOf(chain)) > 1e-12
        && chain.whenGood() != chain.whenBad()
        && isUncertain(loss)) {
      double badIfLost = chain.badShare() * chain.whenBad() / chain.mean();
      double badIfNot = chain.badShare() * (1 - chain.whenBad()) / (1 - chain.mean());
      boolean onOff = Math.abs(chain.whenBad() - chain.whenGood()) == 1;
      return new LinkModel(
          loss.mean(), curve(chain, badIfNot), curve(chain, badIfLost), true, 0, 0, onOff);
    }
    if (loss instanceof Loss.Replayed replayed && isUncertain(loss)) {
      return new LinkModel(
          loss.mean(), counted(replayed, 0), counted(replayed, 1), true, 0, 0, false);
    }
    return LinkModel.independent(loss.mean());
  }

  /** The same channel if it also loses queries, each with this chance. */
  @API(status = INTERNAL)
  public static LinkModel withLostQueries(LinkModel link, double queryLoss) {
    double either = eitherLost(link.meanLoss(), queryLoss);
    if (queryLoss == 0 || !link.bursty()) {
      return queryLoss == 0 ? link : LinkModel.independent(either);
    }
    // A missing answer now says less, since the update might have got through.
    double updateLost = link.meanLoss() / either;
    return new LinkModel(
        either,
        slots -> (1 - queryLoss) * link.afterSuccess().applyAsDouble(slots),
        slots ->
            (1 - queryLoss)
                * (updateLost * link.afterFailure().applyAsDouble(slots)
                    + (1 - updateLost) * link.afterSuccess().applyAsDouble(slots)),
        true,
        0,
        0,
        false);
  }

  /**
   * The chance that a query or its update is lost. With no lost queries it is the loss, to the bit.
   */
  @API(status = INTERNAL)
  public static double eitherLost(double loss, double queryLoss) {
    return loss + (1 - loss) * queryLoss;
  }

  private static boolean isUncertain(Loss loss) {
    return loss.mean() > 0 && loss.mean() < 1;
  }

  private static double memoryOf(Loss.GilbertElliott chain) {
    return 1 - chain.goodToBad() - chain.badToGood();
  }

  private static IntToDoubleFunction curve(Loss.GilbertElliott chain, double badNow) {
    return slots -> {
      double bad =
          chain.badShare() + (badNow - chain.badShare()) * StrictMath.pow(memoryOf(chain), slots);
      return 1 - chain.whenGood() - bad * (chain.whenBad() - chain.whenGood());
    };
  }

  /**
   * The share of packets that got through, so many slots after one of this fate. Far lags are
   * pooled with their neighbours, lest the solver chase noise.
   */
  private static IntToDoubleFunction counted(Loss.Replayed replayed, int fate) {
    Recording log = replayed.losses();
    double mean = 1 - replayed.mean();
    int[] starts = IntStream.range(0, log.length()).filter(at -> log.at(at) == fate).toArray();
    int stride = starts.length / MOST_PAIRS + 1;
    int[] through = new int[MOST_LAG + 1];
    for (int index = 0; index < starts.length; index += stride) {
      for (int lag = 1; lag <= MOST_LAG; lag++) {
        through[lag] += log.at((starts[index] + lag) % log.length()) == 0 ? 1 : 0;
      }
    }
    double pairs = Math.ceil((double) starts.length / stride);
    double[] pooled =
        IntStream.rangeClosed(1, MOST_LAG)
            .mapToDouble(
                lag ->
                    Arrays.stream(through, lag - lag / 4, Math.min(MOST_LAG, lag + lag / 4) + 1)
                            .average()
                            .orElse(0)
                        / pairs)
            .toArray();
    return slots -> slots > MOST_LAG ? mean : pooled[slots - 1];
  }
}
