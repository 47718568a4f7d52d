package dev.pullwise.model.internal.variables;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.algebra.Expression;
import dev.pullwise.model.measure.SlotEnd;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/**
 * One measure's formula for one sensor, worked out beforehand for every way that a slot can end.
 * What the formula doesn't read takes no room. Only an age beyond the table, or a real reading that
 * is no level's typical one, is worked out in its slot.
 */
final class MeasureTable {
  private static final int MOST_AGES = 1024;
  private static final int MOST_CELLS = 1_000_000;

  final Expression formula;
  private final String key;
  private final StateSpace space;
  private final double[] values;
  private final double[] readings;

  /** States that differ only in variables that the formula doesn't read are of one kind. */
  private final int[] kindOf;

  private final int[] firstOfKind;

  // How many of each the table tells apart: 1, or all.
  private final int outcomes;
  private final int levels;
  private final int truths;
  private final int ages;
  private final boolean readsAge;
  private final boolean readsReadings;
  private final double[] cells;

  MeasureTable(String key, String text, FormulaMeasure.Subject sensor) {
    this.key = key;
    space = sensor.space();
    values = sensor.values().stream().mapToDouble(value -> value).toArray();
    readings = sensor.readings().stream().mapToDouble(reading -> reading).toArray();
    formula = Expression.of(key, text, formulaNames(), "age > 5");
    List<String> names = space.variables().names();
    Map<List<Integer>, Integer> kinds = new HashMap<>();
    int[] read =
        IntStream.range(0, names.size())
            .filter(variable -> formula.uses(names.get(variable)))
            .toArray();
    kindOf = new int[space.size()];
    Arrays.setAll(
        kindOf,
        state ->
            kinds.computeIfAbsent(
                Arrays.stream(read).mapToObj(variable -> space.value(state, variable)).toList(),
                unused -> kinds.size()));
    firstOfKind = new int[kinds.size()];
    for (int state = kindOf.length - 1; state >= 0; state--) {
      firstOfKind[kindOf[state]] = state;
    }
    readsAge = formula.uses("age");
    readsReadings = formula.uses("held") || formula.uses("truth");
    outcomes = formula.uses("pulled") || formula.uses("delivered") ? Outcome.COUNT : 1;
    levels =
        formula.uses("level") || formula.uses("value") || formula.uses("held") ? values.length : 1;
    truths = formula.uses("truth") ? values.length : 1;
    long perAge = (long) firstOfKind.length * outcomes * levels * truths;
    ages = (int) Math.min(readsAge ? MOST_AGES : 1, MOST_CELLS / perAge);
    cells = new double[(int) (ages * perAge)];
    Arrays.setAll(
        cells,
        cell -> {
          int way = cell / truths / levels;
          int level = cell / truths % levels;
          return at(
              way / outcomes / firstOfKind.length + 1,
              firstOfKind[way / outcomes % firstOfKind.length],
              way % outcomes,
              level,
              readings[level],
              readings[cell % truths]);
        });
  }

  double score(SlotEnd slot) {
    int age = readsAge ? slot.age() : 1;
    int outcome = outcomes == 1 ? 0 : Outcome.of(slot.pulled() ? 1 : 0, slot.delivered() ? 1 : 0);
    if (age > ages
        || (readsReadings
            && (slot.held() != readings[slot.level()]
                || slot.truth() != readings[slot.trueLevel()]))) {
      return at(age, slot.state(), outcome, slot.level(), slot.held(), slot.truth());
    }
    int way = ((age - 1) * firstOfKind.length + kindOf[slot.state()]) * outcomes + outcome;
    return cells[
        (way * levels + (levels == 1 ? 0 : slot.level())) * truths
            + (truths == 1 ? 0 : slot.trueLevel())];
  }

  /** Refuses a formula that gives no number in some slot that ends by this age. */
  void check(int maxAge) {
    var checked = new BitSet();
    for (int state = 0; state < kindOf.length; state++) {
      int kind = 2 * kindOf[state] + (space.mayPull(state) ? 1 : 0);
      for (int age = 1; !checked.get(kind) && age <= (readsAge ? Math.max(2, maxAge) : 2); age++) {
        if (age > 1) {
          check(age, state, Outcome.SILENT);
        }
        if (space.mayPull(state)) {
          check(age, state, age == 1 ? Outcome.DELIVERED : Outcome.LOST);
        }
      }
      checked.set(kind);
    }
  }

  private void check(int age, int state, int outcome) {
    for (int pair = 0; pair < levels * truths; pair++) {
      int level = pair / truths;
      int truth = age == 1 && levels > 1 ? level : pair % truths;
      double score = at(age, state, outcome, level, readings[level], readings[truth]);
      if (!(Math.abs(score) < 1e100)) {
        double[] numbers = numbers(age, state, outcome, level, readings[level], readings[truth]);
        List<String> names = formulaNames();
        String where =
            IntStream.range(0, numbers.length)
                .filter(at -> formula.uses(names.get(at)))
                .mapToObj(at -> names.get(at) + " = " + StateFormulas.shown(numbers[at]))
                .collect(Collectors.joining(", "));
        throw new ModelException(
            key,
            key
                + " is \""
                + formula.text()
                + "\", which gives "
                + StateFormulas.shown(score)
                + (where.isEmpty() ? "" : " where " + where)
                + ". Change it so that it is finite (within 1e100) in every state, as with if(...)"
                + " or min(...).");
      }
    }
  }

  private double at(int age, int state, int outcome, int level, double held, double truth) {
    return formula.at(numbers(age, state, outcome, level, held, truth));
  }

  /** In the order of {@link #numbers}. */
  private List<String> formulaNames() {
    return space
        .variables()
        .namesAfter("age", "level", "value", "held", "truth", "pulled", "delivered");
  }

  private double[] numbers(int age, int state, int outcome, int level, double held, double truth) {
    return space.numbersAfter(
        state,
        age,
        level,
        values[level],
        held,
        truth,
        Outcome.pulled(outcome),
        Outcome.delivered(outcome));
  }
}
