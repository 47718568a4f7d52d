package dev.pullwise.experiment.export;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.Table;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.plan.Sensor;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The table of a sensor with variables, as a person would read it: states that share a rule stand
 * together.
 */
public record StateRule(StateSpace space, Table table, int levels) {
  /**
   * Some states with one rule.
   *
   * @param values for each variable that matters, its value or a range of them
   * @param table null where {@code only_if} allows no pull
   */
  public record Row(List<String> values, @Nullable Table table) {}

  /** Of one group's table in a plan. */
  public static StateRule of(Plan plan, int group) {
    Sensor sensor = plan.models().get(group).sensor();
    return new StateRule(
        sensor.states(), plan.decision().tables().get(group).first(), sensor.source().levels());
  }

  /** One state's table, by age and level. */
  public Table inState(int state) {
    return Table.of(
        table.maxAge(), levels, (age, level) -> table.pullProbability(age, state * levels + level));
  }

  /** The names of the variables that the rule depends on. */
  public List<String> names() {
    return mattering(kinds()).stream().map(space.variables().names()::get).toList();
  }

  /** In the order of the values. A run of the last variable's values with one rule is one row. */
  public List<Row> rows() {
    int[] kinds = kinds();
    List<Integer> shown = mattering(kinds);
    Map<List<Integer>, Integer> firstWith = new TreeMap<>(StateRule::compare);
    IntStream.range(0, kinds.length)
        .forEach(state -> firstWith.putIfAbsent(valuesOf(state, shown), state));
    List<Integer> states = List.copyOf(firstWith.values());
    List<Integer> leading = shown.subList(0, Math.max(0, shown.size() - 1));
    List<Row> rows = new ArrayList<>();
    for (int first = 0, next = 1; next <= states.size(); next++) {
      int state = states.get(first);
      if (next == states.size()
          || kinds[states.get(next)] != kinds[state]
          || !valuesOf(states.get(next), leading).equals(valuesOf(state, leading))) {
        int last = states.get(next - 1);
        rows.add(
            new Row(
                shown.stream()
                    .map(
                        variable ->
                            range(space.value(state, variable), space.value(last, variable)))
                    .toList(),
                space.mayPull(state) ? inState(state) : null));
        first = next;
      }
    }
    return rows;
  }

  /** Numbers the states so that those with the same rule have the same number. */
  private int[] kinds() {
    Map<List<Object>, Integer> kinds = new HashMap<>();
    return IntStream.range(0, space.size())
        .map(
            state ->
                kinds.computeIfAbsent(
                    List.of(space.mayPull(state), DoubleBuffer.wrap(inState(state).cells())),
                    unused -> kinds.size()))
        .toArray();
  }

  /** Leaves out each variable, the last first, without which the others still tell the rule. */
  private List<Integer> mattering(int[] kinds) {
    List<Integer> kept = IntStream.range(0, space.variables().list().size()).boxed().toList();
    for (int variable = kept.size() - 1; variable >= 0; variable--) {
      List<Integer> others = new ArrayList<>(kept);
      others.remove(Integer.valueOf(variable));
      Map<List<Integer>, Integer> seen = new HashMap<>();
      if (IntStream.range(0, kinds.length)
          .allMatch(
              state ->
                  seen.computeIfAbsent(valuesOf(state, others), unused -> kinds[state])
                      == kinds[state])) {
        kept = others;
      }
    }
    return kept;
  }

  private List<Integer> valuesOf(int state, List<Integer> variables) {
    return variables.stream().map(variable -> space.value(state, variable)).toList();
  }

  private static int compare(List<Integer> one, List<Integer> other) {
    return Arrays.compare(one.toArray(Integer[]::new), other.toArray(Integer[]::new));
  }

  private static String range(int first, int last) {
    return first == last ? "" + first : first + " to " + last;
  }
}
