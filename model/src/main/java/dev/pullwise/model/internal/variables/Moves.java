package dev.pullwise.model.internal.variables;

import dev.pullwise.model.internal.slot.Generators;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;

/**
 * How the variables move, as a graph of questions. An inner node asks whether one place's draw is
 * under a probability. A leaf is the next state, and leads back to itself, so that a run can take
 * every link the same number of steps without a branch.
 */
final class Moves {
  /** Takes one way to move. Several may lead to the same state. */
  @FunctionalInterface
  interface Way {
    void to(int state, double probability);
  }

  private record Question(int place, double probability, int no, int yes) {}

  private final Map<Question, Integer> known = new HashMap<>();
  private int[] places = new int[16];
  private double[] probabilities = new double[16];
  private long[] thresholds = new long[16];
  private int[] children = new int[32];
  private int[] states = new int[16];
  private int[] depths = new int[16];
  private int size;
  private int depth;

  int leaf(int state) {
    return add(new Question(0, 0, size, size), state, 0);
  }

  /** Leaves out a question whose answer doesn't matter, and shares one that is there already. */
  int question(int place, double probability, int no, int yes) {
    return no == yes
        ? no
        : known.computeIfAbsent(
            new Question(place, probability, no, yes),
            asked -> add(asked, -1, 1 + Math.max(depths[no], depths[yes])));
  }

  /** Ends the building, and gives the states their final numbers. */
  void finish(int[] renumbered) {
    known.clear();
    for (int node = 0; node < size; node++) {
      states[node] = states[node] < 0 ? -1 : renumbered[states[node]];
    }
  }

  int size() {
    return size;
  }

  /** Takes a stretch of links from their nodes to their next states, given each place's draws. */
  void follow(int[] nodes, long[][] draws, int from, int to) {
    for (int step = 0; step < depth; step++) {
      for (int link = from; link < to; link++) {
        int node = nodes[link];
        nodes[link] =
            children[2 * node + Generators.isUnder(draws[places[node]][link], thresholds[node])];
      }
    }
    for (int link = from; link < to; link++) {
      nodes[link] = states[nodes[link]];
    }
  }

  void forEachWay(int node, double reach, Way way) {
    if (states[node] >= 0) {
      way.to(states[node], reach);
    } else {
      forEachWay(children[2 * node], reach * (1 - probabilities[node]), way);
      forEachWay(children[2 * node + 1], reach * probabilities[node], way);
    }
  }

  private int add(Question question, int state, int questionsAhead) {
    if (size == places.length) {
      places = Arrays.copyOf(places, 2 * size);
      probabilities = Arrays.copyOf(probabilities, 2 * size);
      thresholds = Arrays.copyOf(thresholds, 2 * size);
      children = Arrays.copyOf(children, 4 * size);
      states = Arrays.copyOf(states, 2 * size);
      depths = Arrays.copyOf(depths, 2 * size);
    }
    places[size] = question.place();
    probabilities[size] = question.probability();
    thresholds[size] = Generators.threshold(question.probability());
    children[2 * size] = question.no();
    children[2 * size + 1] = question.yes();
    states[size] = state;
    depths[size] = questionsAhead;
    depth = Math.max(depth, questionsAhead);
    return size++;
  }
}
