package dev.pullwise.model.internal.variables;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.RandomStream;
import dev.pullwise.model.algebra.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Finds every state that the variables can reach from their start, and how they move from each. */
final class StateSearch {
  /** Bounds on the time and the memory that a search takes before it refuses. */
  private static final int MOST_EVALUATIONS = 20_000_000;

  private static final int MOST_NODES = 2_500_000;
  private static final int UNDECIDED = -1;

  /** A state with what holds in it, and the first node of its move after each {@link Outcome}. */
  @SuppressWarnings("ArrayRecordComponent")
  record State(int[] values, boolean mayPull, double loss, double cost, int[] moves) {}

  /** Values as the key of a map. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Values(int[] values) {
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Values same && Arrays.equals(values, same.values);
    }

    @Override
    public int hashCode() {
      int hash = 0;
      for (int value : values) {
        hash = 1_000_003 * hash + value;
      }
      return hash;
    }
  }

  final Moves moves = new Moves();

  /** The random stream of each place where {@code chance} is written. */
  final List<RandomStream> streams = new ArrayList<>();

  private final Variables variables;
  private final int mostStates;
  private final StateFormulas formulas;
  private final Expression[] nexts;
  private final int[] firstPlaces;
  private final List<int[]> found = new ArrayList<>();
  private final Map<Values, Integer> leaves = new HashMap<>();

  // The move that is being worked out: what its formulas read, and what is settled so far.
  private final double[] numbers;
  private final int[] next;
  private final int[] decided;
  private int openPlace;
  private double openProbability;
  private int evaluations;

  StateSearch(Variables variables, int mostStates) {
    this.variables = variables;
    this.mostStates = mostStates;
    formulas = new StateFormulas(variables);
    nexts = new Expression[variables.list().size()];
    firstPlaces = new int[nexts.length];
    for (int index = 0; index < nexts.length; index++) {
      Variables.Variable variable = variables.list().get(index);
      nexts[index] =
          Expression.withChance(
              variable.key(),
              variable.next(),
              variables.namesAfter("pulled", "delivered"),
              "min(5, battery - pulled + chance(0.2))");
      firstPlaces[index] = streams.size();
      for (int place = 0; place < nexts[index].chances(); place++) {
        streams.add(RandomStream.named(variable.name() + " " + place));
      }
    }
    numbers = new double[2 + nexts.length];
    next = variables.list().stream().mapToInt(Variables.Variable::start).toArray();
    decided = new int[streams.size()];
    Arrays.fill(decided, UNDECIDED);
  }

  /** The states in the order in which they were found, the start first. */
  List<State> run() {
    leafOfNext();
    List<State> states = new ArrayList<>();
    while (states.size() < found.size()) {
      states.add(explore(found.get(states.size())));
    }
    return states;
  }

  /**
   * An outcome that the model rules out moves as the nearest one does. Only a slot that overruns,
   * or a real device, can bring one.
   */
  private State explore(int[] values) {
    boolean mayPull = formulas.mayPull(values);
    double loss = formulas.loss(values);
    int[] first = new int[Outcome.COUNT];
    first[Outcome.SILENT] = moveAfter(values, Outcome.SILENT);
    first[Outcome.LATE] =
        variables.delays() ? moveAfter(values, Outcome.LATE) : first[Outcome.SILENT];
    boolean mayLose = loss > 0 || variables.alsoLoses() || variables.delays();
    boolean mayDeliver = loss < 1 || variables.delays();
    first[Outcome.LOST] =
        mayPull
            ? moveAfter(values, mayLose ? Outcome.LOST : Outcome.DELIVERED)
            : first[Outcome.SILENT];
    first[Outcome.DELIVERED] =
        mayPull && mayLose && mayDeliver
            ? moveAfter(values, Outcome.DELIVERED)
            : first[Outcome.LOST];
    return new State(values, mayPull, loss, formulas.cost(values), first);
  }

  private int moveAfter(int[] values, int outcome) {
    Arrays.setAll(
        numbers,
        at ->
            at == 0
                ? Outcome.pulled(outcome)
                : at == 1 ? Outcome.delivered(outcome) : values[at - 2]);
    return moveFrom(0);
  }

  /** Works out the variables from this one on, both ways wherever a draw is still open. */
  private int moveFrom(int variable) {
    if (variable == nexts.length) {
      return leafOfNext();
    }
    if (++evaluations > MOST_EVALUATIONS || moves.size() > MOST_NODES) {
      throw new ModelException(
          "variables",
          "The variables have too many ways to move: after "
              + found.size()
              + " states, there are more than can be listed. Use chance in fewer places, or bound"
              + " the variables more tightly.");
    }
    openPlace = UNDECIDED;
    double value =
        nexts[variable].given((place, probability) -> draw(variable, place, probability), numbers);
    if (openPlace == UNDECIDED) {
      next[variable] = whole(variable, value);
      return moveFrom(variable + 1);
    }
    int place = openPlace;
    double probability = openProbability;
    decided[place] = 0;
    int no = moveFrom(variable);
    decided[place] = 1;
    int yes = moveFrom(variable);
    decided[place] = UNDECIDED;
    return moves.question(place, probability, no, yes);
  }

  /** Notes the first draw that is open. All that follows it is worked out again. */
  private double draw(int variable, int ownPlace, double probability) {
    int place = firstPlaces[variable] + ownPlace;
    if (openPlace != UNDECIDED || decided[place] != UNDECIDED) {
      return Math.max(0, decided[place]);
    }
    if (!(probability >= 0 && probability <= 1)) {
      throw refusal(
          variable,
          "gives chance " + StateFormulas.shown(probability),
          "Keep each chance's probability from 0 to 1.");
    }
    if (probability > 0 && probability < 1) {
      openPlace = place;
      openProbability = probability;
    }
    return probability == 1 ? 1 : 0;
  }

  private int whole(int variable, double value) {
    if (Math.abs(value) > 1e9) {
      throw refusal(
          variable,
          "gives " + StateFormulas.shown(value),
          "It may grow without end. Bound it within a billion, as with min(100, ...).");
    }
    if (!(Math.abs(value - Math.rint(value)) < 1e-9)) {
      throw refusal(
          variable,
          "gives " + StateFormulas.shown(value),
          "A variable is a whole number. Count in a smaller unit, or round it with floor(...).");
    }
    return (int) Math.rint(value);
  }

  private ModelException refusal(int variable, String fault, String cure) {
    Variables.Variable faulty = variables.list().get(variable);
    int[] values = Arrays.stream(numbers).skip(2).mapToInt(value -> (int) value).toArray();
    return new ModelException(
        faulty.key(),
        faulty.key()
            + " is \""
            + faulty.next()
            + "\", which "
            + fault
            + " where "
            + variables.describe(values)
            + ", pulled = "
            + (int) numbers[0]
            + " and delivered = "
            + (int) numbers[1]
            + ". "
            + cure);
  }

  private int leafOfNext() {
    Integer leaf = leaves.get(new Values(next));
    if (leaf == null) {
      if (found.size() == mostStates) {
        throw tooMany();
      }
      leaf = moves.leaf(found.size());
      found.add(next.clone());
      leaves.put(new Values(found.get(found.size() - 1)), leaf);
    }
    return leaf;
  }

  /** Blames the variable that has taken the most values. */
  private ModelException tooMany() {
    List<IntSummaryStatistics> taken =
        IntStream.range(0, next.length)
            .mapToObj(
                variable ->
                    found.stream()
                        .mapToInt(values -> values[variable])
                        .distinct()
                        .summaryStatistics())
            .toList();
    IntSummaryStatistics widest =
        Collections.max(taken, Comparator.comparingLong(IntSummaryStatistics::getCount));
    Variables.Variable blamed = variables.list().get(taken.indexOf(widest));
    return new ModelException(
        blamed.key(),
        "The variables have more than "
            + mostStates
            + " states, and states times levels times max_age is limited to "
            + Limits.VARIABLE_STATES
            + ". The one with the most values is "
            + blamed.name()
            + ", whose next is \""
            + blamed.next()
            + "\": it has gone from "
            + widest.getMin()
            + " to "
            + widest.getMax()
            + " so far. "
            + (widest.getMin() < 0
                ? "If it falls without end, stop it with max(0, ...), or with budget.only_if. "
                : "If it grows without end, stop it with min(100, ...) or %. ")
            + "Otherwise lower goe.max_age, or use fewer levels or values.");
  }
}
