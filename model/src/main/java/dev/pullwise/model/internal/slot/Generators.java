package dev.pullwise.model.internal.slot;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.RandomStream;
import dev.pullwise.model.fleet.FleetLinks;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import org.apiguardian.api.API;

/**
 * One random stream of every link. The draws are those of {@link RandomStream#of}, but the states
 * lie in plain arrays, so that the JIT compiler can step many links with one instruction.
 */
@API(status = INTERNAL)
public final class Generators {
  private final long[] first;
  private final long[] second;
  private final long[] drawn;

  private Generators(IntFunction<RandomStream> streamOf, FleetLinks links, IntUnaryOperator owner) {
    first = new long[links.count()];
    second = new long[first.length];
    drawn = new long[first.length];
    for (int link = 0; link < first.length; link++) {
      long[] state = links.firstState(streamOf.apply(link), owner.applyAsInt(link));
      first[link] = state[0];
      second[link] = state[1];
    }
  }

  /** Every sensor draws its own numbers. */
  public static Generators ofSensors(RandomStream stream, FleetLinks links) {
    return ofSensors(link -> stream, links);
  }

  /** The same with a stream that may differ from link to link. */
  public static Generators ofSensors(IntFunction<RandomStream> streamOf, FleetLinks links) {
    return new Generators(streamOf, links, link -> link);
  }

  /** Sensors that share a link draw the same numbers. */
  public static Generators ofLinks(RandomStream stream, FleetLinks links) {
    return new Generators(link -> stream, links, links::leaderOf);
  }

  /** Draws 64 bits for every link. The array is used again. */
  public long[] next() {
    for (int link = 0; link < drawn.length; link++) {
      long one = first[link];
      long other = second[link];
      drawn[link] = Long.rotateLeft(one + other, 17) + one;
      other ^= one;
      first[link] = Long.rotateLeft(one, 49) ^ other ^ (other << 21);
      second[link] = Long.rotateLeft(other, 28);
    }
    return drawn;
  }

  /**
   * Draws for every link, and gives -1 where the draw is under the link's threshold and else 0. The
   * array is used again.
   */
  public long[] nextUnder(long[] thresholds) {
    long[] bits = next();
    for (int link = 0; link < bits.length; link++) {
      bits[link] = ((bits[link] >>> 11) - thresholds[link]) >> 63;
    }
    return bits;
  }

  /** A probability as {@link #isUnder} takes it. */
  public static long threshold(double probability) {
    return (long) Math.ceil(probability * 0x1p53);
  }

  /**
   * 1 if the draw, as a number from 0 to 1, is under the threshold's probability, and else 0. It
   * has no branch, since the processor would mispredict one.
   */
  public static int isUnder(long bits, long threshold) {
    return (int) (((bits >>> 11) - threshold) >>> 63);
  }
}
