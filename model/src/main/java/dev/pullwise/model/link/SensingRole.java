package dev.pullwise.model.link;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.RandomStream;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.model.internal.slot.Generators;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.measure.Referee;
import java.util.Arrays;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A source for each link, stepped in every slot, pulled or not. */
public abstract sealed class SensingRole {
  /**
   * The source of one group of sensors. A replay is played in place of the transitions, and is the
   * same for every copy.
   */
  public record Emulated(Transitions transitions, @Nullable Replay replay) {}

  /** The numbers that {@link #trace} gives. */
  public static final int TRACE_WIDTH = 1;

  private long queriesReceived;
  private long updatesSent;

  private final Referee.Sources truth =
      new Referee.Sources() {
        @Override
        public int level(int link) {
          return SensingRole.this.level(link);
        }

        @Override
        public double reading(int link) {
          return SensingRole.this.reading(link);
        }
      };

  /** Each link's source starts in a draw from the stationary law. */
  public static SensingRole markov(Transitions transitions, Links links) {
    return of(List.of(new Emulated(transitions, null)), links.alone());
  }

  public static SensingRole of(List<Emulated> perGroup, FleetLinks links) {
    return new OnePerLink(perGroup, links);
  }

  /** Every link sees the same recording, from its start. */
  public static SensingRole replaying(Recording levels) {
    return new SameForAll(levels);
  }

  /** Moves to the next slot. */
  public abstract void step();

  /** The answer to a query in this slot. */
  public abstract int level(int link);

  /** The reading behind that level; NaN for a source that has none of its own. */
  public double reading(int link) {
    return Double.NaN;
  }

  /** Whether any source has more to tell than its level. */
  boolean hasReadings() {
    return false;
  }

  final void addCounts(Traffic traffic) {
    queriesReceived += traffic.of(Flow.QUERIES_RECEIVED).total();
    updatesSent += traffic.of(Flow.UPDATES_SENT).total();
  }

  /** The queries that it has answered as one of some {@link JoinedRoles}. */
  public final long queriesReceived() {
    return queriesReceived;
  }

  public final long updatesSent() {
    return updatesSent;
  }

  /** This slot's truth, whenever it is asked. */
  public final Referee.Sources truth() {
    return truth;
  }

  /** Gives the link's true level. */
  public final void trace(int link, IntConsumer cells) {
    cells.accept(level(link));
  }

  private static final class OnePerLink extends SensingRole {
    /** Null for a link that replays. */
    private final @Nullable AliasTable[] next;

    private final Emulated[] sources;
    private final int[] replaying;
    private final int[] stretchEnds;
    private final Generators random;
    private final int[] levels;
    private final double[] readings;
    private int slot;

    OnePerLink(List<Emulated> perGroup, FleetLinks links) {
      sources = links.perLink(perGroup, Emulated[]::new);
      replaying =
          IntStream.range(0, sources.length)
              .filter(link -> sources[link].replay() != null)
              .toArray();
      List<AliasTable> steps =
          perGroup.stream().map(source -> new AliasTable(source.transitions().matrix())).toList();
      List<AliasTable> starts =
          perGroup.stream()
              .map(source -> new AliasTable(source.transitions().stationary()))
              .toList();
      random = Generators.ofSensors(RandomStream.SOURCE, links);
      long[] bits = random.next();
      stretchEnds = links.stretchEnds();
      next = new AliasTable[sources.length];
      levels = new int[sources.length];
      readings = new double[sources.length];
      for (int link = 0; link < sources.length; link++) {
        next[link] = sources[link].replay() == null ? steps.get(links.groupOf(link)) : null;
        levels[link] = starts.get(links.groupOf(link)).draw(0, bits[link]);
        readings[link] = Double.NaN;
      }
    }

    @Override
    public void step() {
      long[] bits = random.next();
      for (int stretch = 0, from = 0; stretch < stretchEnds.length; from = stretchEnds[stretch++]) {
        AliasTable table = next[from];
        if (table != null) {
          draw(table, bits, from, stretchEnds[stretch]);
        }
      }
      for (int link : replaying) {
        Replay replay = requireNonNull(sources[link].replay());
        levels[link] = replay.levels().at(slot);
        readings[link] = replay.hasReadings() ? replay.readings()[slot] : Double.NaN;
      }
      slot++;
    }

    private void draw(AliasTable table, long[] bits, int from, int to) {
      for (int link = from; link < to; link++) {
        levels[link] = table.draw(levels[link], bits[link]);
      }
    }

    @Override
    public int level(int link) {
      return levels[link];
    }

    @Override
    public double reading(int link) {
      return readings[link];
    }

    @Override
    boolean hasReadings() {
      return Arrays.stream(replaying)
          .anyMatch(link -> requireNonNull(sources[link].replay()).hasReadings());
    }
  }

  private static final class SameForAll extends SensingRole {
    private final Recording levels;
    private int index = -1;

    SameForAll(Recording levels) {
      this.levels = levels;
    }

    @Override
    public void step() {
      index++;
    }

    @Override
    public int level(int link) {
      return levels.at(index);
    }
  }
}
