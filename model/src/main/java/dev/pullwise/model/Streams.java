package dev.pullwise.model;

import org.apache.commons.rng.UniformRandomProvider;

/**
 * Random streams named by seed, replication and purpose. No stream depends on how another is used,
 * so policies meet the same random numbers, and added replications leave the earlier ones as they
 * were.
 */
public enum Streams {
  SOURCE(RandomStream.SOURCE),
  LOSS(RandomStream.LOSS),
  DELAY(RandomStream.DELAY),
  POLICY(RandomStream.POLICY);

  private final int number;

  Streams(RandomStream stream) {
    number = stream.number();
  }

  public UniformRandomProvider of(long seed, int replication) {
    return new RandomStream(number).of(seed, replication);
  }
}
