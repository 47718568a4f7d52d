package dev.pullwise.model.fleet;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.RandomStream;
import dev.pullwise.model.Streams;
import java.util.List;
import java.util.function.IntFunction;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.apiguardian.api.API;

/**
 * The links that one role object serves: one for each sensor of each of its replications, numbered
 * replication by replication. Sensors that share a link keep their own numbers here, and move in
 * step with their leader.
 */
public record FleetLinks(long seed, int firstReplication, int replications, Roster roster) {
  public FleetLinks {
    if (replications < 1 || (long) replications * roster.sensors() > Limits.LINKS) {
      throw new ModelException(
          "replications",
          "replications is "
              + replications
              + ", but replications times sensors is limited to "
              + Limits.LINKS
              + ". With "
              + roster.sensors()
              + " sensors, write from 1 to "
              + Limits.LINKS / roster.sensors()
              + ".");
    }
  }

  public int sensors() {
    return roster.sensors();
  }

  public int count() {
    return replications * sensors();
  }

  public int groupOf(int link) {
    return roster.groupOf(link % sensors());
  }

  /** As {@link Roster#leaderOf}, within the same replication. */
  public int leaderOf(int link) {
    return link - link % sensors() + roster.leaderOf(link % sensors());
  }

  public boolean leads(int link) {
    return !roster.sharesLinks() || roster.leads(link % sensors());
  }

  /** The messages that some entries make up. Those of sensors that share a link are one. */
  public int messages(int entries, IntUnaryOperator linkAt) {
    return roster.sharesLinks()
        ? (int) IntStream.range(0, entries).map(linkAt).filter(this::leads).count()
        : entries;
  }

  /** Spreads what each group has over its links. */
  public <T> T[] perLink(List<T> perGroup, IntFunction<T[]> array) {
    if (perGroup.size() != roster.groups().size()) {
      throw new ModelException(
          "sensors",
          perGroup.size() + " parts do not fit " + roster.groups().size() + " groups of sensors.");
    }
    return IntStream.range(0, count()).mapToObj(link -> perGroup.get(groupOf(link))).toArray(array);
  }

  public UniformRandomProvider stream(Streams purpose, int link) {
    return purpose.of(seedOf(link), replicationOf(link));
  }

  /** As {@link RandomStream#firstState}. */
  @API(status = INTERNAL)
  public long[] firstState(RandomStream stream, int link) {
    return stream.firstState(seedOf(link), replicationOf(link));
  }

  public UniformRandomProvider[] streams(Streams purpose) {
    return IntStream.range(0, count())
        .mapToObj(link -> stream(purpose, link))
        .toArray(UniformRandomProvider[]::new);
  }

  /** Tells the link's place in a replayed loss apart from that of every other. */
  public int turnOf(int link) {
    return replicationOf(link) + (int) (roster.luckOf(link % sensors()) >>> 34);
  }

  /**
   * Where each stretch of neighbouring links of one group ends. A loop over a stretch looks its
   * group's tables up once.
   */
  public int[] stretchEnds() {
    return IntStream.rangeClosed(1, count())
        .filter(end -> end == count() || groupOf(end) != groupOf(end - 1))
        .toArray();
  }

  /**
   * The share of a period by which the link's timer runs ahead. The sensors of a replication take
   * turns, and steps of the golden ratio spread any number of replications evenly over the period.
   */
  public double phaseOf(int link) {

    double turn = (roster.links() - 1.0 - roster.linkOf(link % sensors())) / roster.links();
    // The nudge undoes the rounding in rates such as 1/49.
    return (replicationOf(link) * 0.6180339887498949 + turn) % 1 + 1e-7;
  }

  private long seedOf(int link) {
    return seed ^ roster.luckOf(link % sensors());
  }

  private int replicationOf(int link) {
    return firstReplication + link / sensors();
  }
}
