package dev.pullwise.experiment.export;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.Table;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.plan.Sensor;
import java.nio.DoubleBuffer;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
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
    return relevantVariables(kinds()).stream().map(space.variables().names()::get).toList();
  }

  /**
   * In the order of the values. Neighbouring values of a variable that have the same rules are
   * taken together.
   */
  public List<Row> rows() {
    int[] kinds = kinds();
    int[] firstOfKind = new int[kinds.length];
    for (int state = kinds.length - 1; state >= 0; state--) {
      firstOfKind[kinds[state]] = state;
    }
    return merged(
            IntStream.range(0, kinds.length).boxed().toList(), relevantVariables(kinds), kinds)
        .stream()
        .map(
            line ->
                new Row(
                    line.values(),
                    space.mayPull(firstOfKind[line.kind()])
                        ? inState(firstOfKind[line.kind()])
                        : null))
        .toList();
  }

  private record Line(List<String> values, int kind) {}

  /** Parts some states by the first of these variables, and each part by the rest. */
  private List<Line> merged(List<Integer> states, List<Integer> variables, int[] kinds) {
    if (states.stream().allMatch(state -> kinds[state] == kinds[states.get(0)])) {
      return List.of(new Line(Collections.nCopies(variables.size(), "any"), kinds[states.get(0)]));
    }
    Map<Integer, List<Integer>> byValue =
        states.stream()
            .collect(
                Collectors.groupingBy(
                    state -> space.value(state, variables.get(0)),
                    TreeMap::new,
                    Collectors.toList()));
    List<Integer> values = List.copyOf(byValue.keySet());
    List<List<Line>> parts =
        byValue.values().stream()
            .map(part -> merged(part, variables.subList(1, variables.size()), kinds))
            .toList();
    List<Line> lines = new ArrayList<>();
    for (int first = 0, next = 1; next <= parts.size(); next++) {
      if (next == parts.size() || !parts.get(next).equals(parts.get(first))) {
        String range = range(values.get(first), values.get(next - 1));
        parts
            .get(first)
            .forEach(
                line ->
                    lines.add(
                        new Line(
                            Stream.concat(Stream.of(range), line.values().stream()).toList(),
                            line.kind())));
        first = next;
      }
    }
    return lines;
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
  private List<Integer> relevantVariables(int[] kinds) {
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

  private static String range(int first, int last) {
    return first == last ? "" + first : first + " to " + last;
  }
}
