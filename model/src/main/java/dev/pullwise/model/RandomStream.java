package dev.pullwise.model;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;
import org.apiguardian.api.API;

/**
 * The open catalogue of random streams. Each has a number, which with the seed and the replication
 * names its draws. Changing a number changes the results of every stored scenario.
 */
@API(status = INTERNAL)
public record RandomStream(int number) {
  public static final RandomStream SOURCE = new RandomStream(1);
  public static final RandomStream LOSS = new RandomStream(2);
  public static final RandomStream DELAY = new RandomStream(3);
  public static final RandomStream POLICY = new RandomStream(4);
  public static final RandomStream QUERY_LOSS = new RandomStream(5);

  /** A stream of a scenario's own. Its number is negative, unlike those above. */
  public static RandomStream named(String name) {
    return new RandomStream((int) bitsOf(name) | Integer.MIN_VALUE);
  }

  /** Well-mixed bits that depend on a name alone. */
  public static long bitsOf(String name) {
    long mixed = 0;
    for (int at = 0; at < name.length(); at++) {
      mixed = new SplitMix64(mixed ^ name.charAt(at)).nextLong();
    }
    return mixed;
  }

  public UniformRandomProvider of(long seed, int replication) {
    return new XoRoShiRo128PlusPlus(firstState(seed, replication));
  }

  /** The two words from which the stream's generator, xoroshiro128++, starts. */
  public long[] firstState(long seed, int replication) {
    long name = ((long) number << 32) | replication;
    var mixer = new SplitMix64(new SplitMix64(seed).nextLong() ^ name);
    return new long[] {mixer.nextLong(), mixer.nextLong()};
  }
}
