package dev.pullwise.model;

import org.apache.commons.rng.UniformRandomProvider;
import org.apache.commons.rng.core.source64.SplitMix64;
import org.apache.commons.rng.core.source64.XoRoShiRo128PlusPlus;

/**
 * Random streams named by seed, replication and purpose. No stream depends on how another is used,
 * so policies meet the same luck, and added replications leave the earlier ones as they were.
 */
public enum Streams {
  // These numbers name the streams: changing one changes the results of every stored scenario.
  SOURCE(1),
  LOSS(2),
  DELAY(3),
  POLICY(4);

  private final int purpose;

  Streams(int purpose) {
    this.purpose = purpose;
  }

  public UniformRandomProvider of(long seed, int replication) {
    long name = ((long) purpose << 32) | replication;
    var mixer = new SplitMix64(new SplitMix64(seed).nextLong() ^ name);
    return new XoRoShiRo128PlusPlus(mixer.nextLong(), mixer.nextLong());
  }
}
