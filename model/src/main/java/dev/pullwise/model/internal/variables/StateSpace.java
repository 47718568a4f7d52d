package dev.pullwise.model.internal.variables;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.RandomStream;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * The states of one sensor's variables, with every formula worked out in each. They are numbered in
 * the order of their values, the first variable first.
 *
 * <p>A table for such a sensor has a <em>column</em> for each state and level, at {@code state *
 * levels + level}.
 */
@API(status = INTERNAL)
public final class StateSpace {
  /** Costs that vary are counted in billionths. */
  public static final double BILLION = 1e9;

  /** That of a sensor without variables, which has one state. */
  public static final StateSpace NONE = new StateSpace(Variables.NONE, 1);

  final Moves moves;
  final List<RandomStream> streams;

  /** The first node of each move, at {@code state * Outcome.COUNT + outcome}. */
  final int[] firstNodes;

  private final Variables variables;
  private final int[][] values;
  private final boolean[] mayPull;
  private final double[] losses;
  private final double[] costs;
  private final boolean costsVary;
  private final int start;

  /** Refuses variables that have more states than this, and a formula that fails in any. */
  public StateSpace(Variables variables, int mostStates) {
    this.variables = variables;
    var search = new StateSearch(variables, mostStates);
    List<StateSearch.State> found = search.run();
    int[] sorted =
        IntStream.range(0, found.size())
            .boxed()
            .sorted(Comparator.comparing(state -> found.get(state).values(), Arrays::compare))
            .mapToInt(state -> state)
            .toArray();
    int[] renumbered = new int[sorted.length];
    values = new int[sorted.length][];
    mayPull = new boolean[sorted.length];
    losses = new double[sorted.length];
    costs = new double[sorted.length];
    firstNodes = new int[sorted.length * Outcome.COUNT];
    for (int state = 0; state < sorted.length; state++) {
      StateSearch.State each = found.get(sorted[state]);
      renumbered[sorted[state]] = state;
      values[state] = each.values();
      mayPull[state] = each.mayPull();
      losses[state] = each.loss();
      costs[state] = each.cost();
      System.arraycopy(each.moves(), 0, firstNodes, state * Outcome.COUNT, Outcome.COUNT);
    }
    start = renumbered[0];
    costsVary = Arrays.stream(costs).anyMatch(cost -> cost != costs[0]);
    streams = search.streams;
    moves = search.moves;
    moves.finish(renumbered);
  }

  /** Whether any of these sensors has variables. */
  public static boolean anyIn(List<StateSpace> spaces) {
    return spaces.stream().anyMatch(StateSpace::hasVariables);
  }

  public Variables variables() {
    return variables;
  }

  public boolean hasVariables() {
    return !variables.list().isEmpty();
  }

  public int size() {
    return values.length;
  }

  public int start() {
    return start;
  }

  /** The variable is counted in the order of {@link Variables#names}. */
  public int value(int state, int variable) {
    return values[state][variable];
  }

  /** A variable's value in each state. They are all 0 if it has none of this name. */
  public int[] valuesOf(String name) {
    int variable = variables.names().indexOf(name);
    return Stream.of(values).mapToInt(state -> variable < 0 ? 0 : state[variable]).toArray();
  }

  /** Each variable's value by its name, in their order. */
  public Map<String, Integer> named(int state) {
    Map<String, Integer> named = new LinkedHashMap<>();
    variables.list().forEach(variable -> named.put(variable.name(), values[state][named.size()]));
    return named;
  }

  /** As in "battery = 2, request = 0". */
  public String describe(int state) {
    return variables.describe(values[state]);
  }

  /** The numbers for a formula whose names are {@link Variables#namesAfter} these others. */
  public double[] numbersAfter(int state, double... others) {
    double[] numbers = Arrays.copyOf(others, others.length + values[state].length);
    for (int variable = 0; variable < values[state].length; variable++) {
      numbers[others.length + variable] = values[state][variable];
    }
    return numbers;
  }

  public boolean mayPull(int state) {
    return mayPull[state];
  }

  public boolean hasLossFormula() {
    return !variables.loss().isEmpty();
  }

  /** By the formula, or else the usual loss. */
  public double loss(int state, double usual) {
    return hasLossFormula() ? losses[state] : usual;
  }

  public boolean costsVary() {
    return costsVary;
  }

  /** By the formula, or else the usual cost. */
  public double cost(int state, double usual) {
    return variables.cost().isEmpty() ? usual : costs[state];
  }

  /**
   * Over the states that allow a pull, each counted once. It stands in where one number must do.
   */
  public double meanLoss() {
    return IntStream.range(0, size())
        .filter(this::mayPull)
        .mapToDouble(state -> losses[state])
        .average()
        .orElse(0);
  }

  /** It stands in where one number must do. */
  public double maxCost() {
    return Arrays.stream(costs).max().orElseThrow();
  }
}
