package dev.pullwise.model.internal.variables;

import dev.pullwise.model.Formula;
import dev.pullwise.model.Goe;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Source;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.link.Delay;
import dev.pullwise.model.link.Loss;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.plan.Sensor;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Variables and sensors for tests. */
public final class Spaces {
  private Spaces() {}

  /** Each variable is written as "name = start; next". */
  public static List<Variables.Variable> declare(String... variables) {
    return Stream.of(variables)
        .map(text -> text.split(" = |; ", 3))
        .map(parts -> new Variables.Variable(parts[0], Integer.parseInt(parts[1]), parts[2]))
        .toList();
  }

  public static StateSpace of(String onlyIf, String loss, String cost, String... variables) {
    return new StateSpace(
        new Variables(declare(variables), onlyIf, loss, cost, loss.isEmpty(), false), 1000);
  }

  /**
   * Its readings are the squares of its levels, and its loss is 0 unless the variables give one.
   */
  public static Sensor sensor(StateSpace space, Transitions transitions, String goe, int maxAge) {
    return new Sensor(
        "",
        1,
        1,
        space.variables().cost().isEmpty() ? 1 : space.maxCost(),
        Source.evenlySpaced(transitions),
        new Truth(
            IntStream.range(0, transitions.levels())
                .mapToObj(level -> (double) level * level)
                .toList(),
            null,
            null),
        new Loss.Independent(space.meanLoss()),
        new Delay(0, 0),
        new Goe(
            space.hasVariables() ? StateGoe.parse(goe, space) : Formula.parse(goe),
            maxAge,
            Scored.EVERY_SLOT),
        "",
        0,
        space);
  }

  public static FormulaMeasure measure(String formula, Sensor sensor) {
    return new FormulaMeasure("own", formula, false, List.of(sensor.asSubject()));
  }
}
