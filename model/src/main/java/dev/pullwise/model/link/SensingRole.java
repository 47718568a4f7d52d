package dev.pullwise.model.link;

import dev.pullwise.model.Streams;
import dev.pullwise.model.Transitions;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.apache.commons.rng.UniformRandomProvider;

/** The sensing agent's logic: a source for each link, stepped in every slot, pulled or not. */
public abstract sealed class SensingRole {
  /** The numbers that {@link #trace} gives. */
  public static final int TRACE_WIDTH = 1;

  /** Each link's source starts in a draw from the stationary law. */
  public static SensingRole markov(Transitions transitions, Links links) {
    return new Markov(transitions, links);
  }

  /** Every link sees the same recording, from its start. */
  public static SensingRole replaying(Recording levels) {
    return new Replay(levels);
  }

  /** Moves to the next slot. */
  public abstract void step();

  /** The answer to a query in this slot. */
  public abstract int level(int link);

  /** Gives the link's true level. */
  public final void trace(int link, IntConsumer cells) {
    cells.accept(level(link));
  }

  private static final class Markov extends SensingRole {
    private final AliasTable next;
    private final UniformRandomProvider[] random;
    private final int[] levels;

    Markov(Transitions transitions, Links links) {
      next = new AliasTable(transitions.matrix());
      random = links.streams(Streams.SOURCE);
      var start = new AliasTable(transitions.stationary());
      levels = Arrays.stream(random).mapToInt(stream -> start.draw(0, stream.nextLong())).toArray();
    }

    @Override
    public void step() {
      for (int link = 0; link < levels.length; link++) {
        levels[link] = next.draw(levels[link], random[link].nextLong());
      }
    }

    @Override
    public int level(int link) {
      return levels[link];
    }
  }

  private static final class Replay extends SensingRole {
    private final Recording levels;
    private int index = -1;

    Replay(Recording levels) {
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
