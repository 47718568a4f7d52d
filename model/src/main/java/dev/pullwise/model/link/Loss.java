package dev.pullwise.model.link;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.internal.slot.Generators;
import java.math.BigInteger;
import java.util.stream.DoubleStream;
import org.apache.commons.rng.UniformRandomProvider;

/** How a channel loses updates. */
public sealed interface Loss {
  /** Decides, slot by slot, whether the channel loses an update. One instance serves one link. */
  @FunctionalInterface
  interface Fate {
    /**
     * Moves to the next slot. Called in silent slots too, so that every policy meets the same
     * losses.
     */
    boolean nextSlotIsLost();

    /** The same as -1 for lost and 0 for not, for a caller that can't afford a branch. */
    default int nextSlotAsMask() {
      return nextSlotIsLost() ? -1 : 0;
    }
  }

  Fate start(UniformRandomProvider random, int replication);

  /** The long-run share of slots that lose their update. */
  double mean();

  /** Loses each slot's update with the same probability. */
  record Independent(double mean) implements Loss {
    public Independent {
      ModelException.checkProbability("channel.loss", mean);
    }

    @Override
    public Fate start(UniformRandomProvider random, int replication) {
      long threshold = Generators.threshold(mean);
      return new Fate() {
        @Override
        public boolean nextSlotIsLost() {
          return nextSlotAsMask() != 0;
        }

        @Override
        public int nextSlotAsMask() {
          return -Generators.isUnder(random.nextLong(), threshold);
        }
      };
    }
  }

  /** Bursty loss: a good and a bad state, each with its own loss, stepped in every slot. */
  record GilbertElliott(double goodToBad, double badToGood, double whenGood, double whenBad)
      implements Loss {
    public GilbertElliott {
      DoubleStream.of(goodToBad, badToGood, whenGood, whenBad)
          .forEach(probability -> ModelException.checkProbability("channel.loss", probability));
      if (goodToBad + badToGood == 0) {
        throw new ModelException(
            "channel.loss",
            "channel.loss has good_to_bad and bad_to_good both 0, so the channel never leaves the"
                + " state it starts in. Raise one of them.");
      }
    }

    /** The long-run share of slots in the bad state. */
    public double badShare() {
      return goodToBad / (goodToBad + badToGood);
    }

    @Override
    public double mean() {
      return whenGood + badShare() * (whenBad - whenGood);
    }

    @Override
    public Fate start(UniformRandomProvider random, int replication) {
      return new Fate() {
        private boolean bad = random.nextDouble() < badShare();

        @Override
        public boolean nextSlotIsLost() {
          bad ^= random.nextDouble() < (bad ? badToGood : goodToBad);
          return random.nextDouble() < (bad ? whenBad : whenGood);
        }
      };
    }
  }

  /** Plays a recording round and round, from another offset in each replication. */
  final class Replayed implements Loss {
    private final Recording losses;
    private final long stride;

    public Replayed(Recording losses) {
      this.losses = losses;
      // A golden-ratio stride spreads the offsets; one coprime to the length never repeats early.
      var length = BigInteger.valueOf(losses.length());
      long candidate = Math.round(losses.length() * 0.6180339887498949);
      while (!BigInteger.valueOf(candidate).gcd(length).equals(BigInteger.ONE)) {
        candidate++;
      }
      stride = candidate;
    }

    public Recording losses() {
      return losses;
    }

    @Override
    public double mean() {
      return (double) losses.stream().filter(lost -> lost != 0).count() / losses.length();
    }

    @Override
    public Fate start(UniformRandomProvider random, int replication) {
      return new Fate() {
        private int next = (int) (stride * replication % losses.length());

        @Override
        public boolean nextSlotIsLost() {
          boolean lost = losses.at(next) != 0;
          next = next + 1 == losses.length() ? 0 : next + 1;
          return lost;
        }
      };
    }
  }
}
