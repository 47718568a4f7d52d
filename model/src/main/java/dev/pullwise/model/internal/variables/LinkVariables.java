package dev.pullwise.model.internal.variables;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.RandomStream;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Generators;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/** The variables of every link in a run, which the receiver knows and moves. */
@API(status = INTERNAL)
public final class LinkVariables {
  private final StateSpace[] spaces;
  private final int[] levels;
  private final double[] usualCosts;
  private final int[] stretchEnds;

  /** One for each place where {@code chance} is written. */
  private final Generators[] generators;

  private final long[][] draws;
  private final int[] firstColumns;
  private final int[] states;
  private final int[] statesBefore;

  /** Takes each group's states, and its cost of a query where that is no formula. */
  public LinkVariables(List<StateSpace> perGroup, List<Double> costs, FleetLinks links) {
    spaces = links.perLink(perGroup, StateSpace[]::new);
    levels =
        IntStream.range(0, spaces.length)
            .map(link -> links.roster().groups().get(links.groupOf(link)).levels())
            .toArray();
    usualCosts =
        IntStream.range(0, spaces.length)
            .mapToDouble(link -> costs.get(links.groupOf(link)))
            .toArray();
    stretchEnds = links.stretchEnds();
    generators =
        new Generators[perGroup.stream().mapToInt(space -> space.streams.size()).max().orElse(0)];
    Arrays.setAll(
        generators, place -> Generators.ofSensors(link -> streamOf(spaces[link], place), links));
    draws = new long[generators.length][];
    states = Stream.of(spaces).mapToInt(StateSpace::start).toArray();
    statesBefore = states.clone();
    firstColumns = new int[states.length];
    findColumns();
  }

  /**
   * Ends a slot, given a 0 or 1 for each link's pull and delivery. Every place draws, needed or
   * not.
   */
  public void move(int[] pulled, int[] delivered) {
    Arrays.setAll(draws, place -> generators[place].next());
    System.arraycopy(states, 0, statesBefore, 0, states.length);
    for (int stretch = 0, from = 0; stretch < stretchEnds.length; from = stretchEnds[stretch++]) {
      int[] firstNodes = spaces[from].firstNodes;
      int to = stretchEnds[stretch];
      for (int link = from; link < to; link++) {
        states[link] =
            firstNodes[states[link] * Outcome.COUNT + Outcome.of(pulled[link], delivered[link])];
      }
      spaces[from].moves.follow(states, draws, from, to);
    }
    findColumns();
  }

  /** Each link's state. The array is live. */
  public int[] states() {
    return states;
  }

  /** Each link's column for level 0. The array is live. */
  public int[] firstColumns() {
    return firstColumns;
  }

  /** The state in the slot that has last ended. */
  public int stateBefore(int link) {
    return statesBefore[link];
  }

  public StateSpace spaceOf(int link) {
    return spaces[link];
  }

  public boolean mayPull(int link) {
    return spaces[link].mayPull(states[link]);
  }

  public boolean costsVary() {
    return Stream.of(spaces).anyMatch(StateSpace::costsVary);
  }

  /** Of a query in this slot. */
  public double cost(int link) {
    return spaces[link].cost(states[link], usualCosts[link]);
  }

  private void findColumns() {
    for (int link = 0; link < states.length; link++) {
      firstColumns[link] = states[link] * levels[link];
    }
  }

  /** A sensor with fewer places than another ignores the rest of the draws. */
  private static RandomStream streamOf(StateSpace space, int place) {
    return place < space.streams.size() ? space.streams.get(place) : RandomStream.POLICY;
  }
}
