package dev.pullwise.model.link;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.Streams;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.measure.Referee;
import java.util.List;
import java.util.function.IntConsumer;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;
import org.jspecify.annotations.Nullable;

/** The sensing agent's logic: a source for each link, stepped in every slot, pulled or not. */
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

  /** Answers this slot's queries, by way of the channel. */
  final void answer(int count, IntUnaryOperator linkAt, ChannelRole channel, UpdateSink sink) {
    queriesReceived += channel.messages(count, linkAt);
    send(count, linkAt, channel, sink);
  }

  final void send(int count, IntUnaryOperator linkAt, ChannelRole channel, UpdateSink sink) {
    for (int index = 0; index < count; index++) {
      int link = linkAt.applyAsInt(index);
      channel.carry(link, level(link), reading(link), sink);
    }
    updatesSent += channel.messages(count, linkAt);
  }

  /** Of the queries that it has answered in memory. */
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
    private final UniformRandomProvider[] random;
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
      random = links.streams(Streams.SOURCE);
      stretchEnds = links.stretchEnds();
      next = new AliasTable[sources.length];
      levels = new int[sources.length];
      readings = new double[sources.length];
      for (int link = 0; link < sources.length; link++) {
        next[link] = sources[link].replay() == null ? steps.get(links.groupOf(link)) : null;
        levels[link] = starts.get(links.groupOf(link)).draw(0, random[link].nextLong());
        readings[link] = Double.NaN;
      }
    }

    @Override
    public void step() {
      for (int stretch = 0, from = 0; stretch < stretchEnds.length; from = stretchEnds[stretch++]) {
        AliasTable table = next[from];
        if (table != null) {
          draw(table, from, stretchEnds[stretch]);
        }
      }
      for (int link : replaying) {
        Replay replay = requireNonNull(sources[link].replay());
        levels[link] = replay.levels().at(slot);
        readings[link] = replay.hasReadings() ? replay.readings()[slot] : Double.NaN;
      }
      slot++;
    }

    private void draw(AliasTable table, int from, int to) {
      for (int link = from; link < to; link++) {
        levels[link] = table.draw(levels[link], random[link].nextLong());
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
