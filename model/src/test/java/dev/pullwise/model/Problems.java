package dev.pullwise.model;

import java.util.Arrays;
import java.util.List;
import java.util.Random;

/** The problems that tests share. */
public final class Problems {
  private Problems() {}

  public static Problem of(
      Source source, double loss, String formula, int maxAge, double cost, double perSlot) {
    return new Problem(
        source,
        loss,
        new Goe(Formula.parse(formula), maxAge, Scored.EVERY_SLOT),
        new Budget(cost, perSlot));
  }

  public static Problem paper(double cost) {
    return of(Source.evenlySpaced(Transitions.uniform(10)), 0.2, "value / age", 10, cost, 0.4);
  }

  public static Problem sticky() {
    return of(Source.evenlySpaced(Transitions.sticky(10, 0.9)), 0.2, "value / age", 60, 0.5, 0.1);
  }

  public static Problem ageAlone(double rate) {
    return of(Source.evenlySpaced(Transitions.uniform(1)), 0.2, "-age", 40, 1, rate);
  }

  /** A small problem with a binding or slack budget. Its source may be sparse or a pure cycle. */
  public static Problem random(Random random) {
    int levels = 1 + random.nextInt(6);
    double density = random.nextInt(3) / 2.0;
    double[][] rows = new double[levels][levels];
    for (int from = 0; from < levels; from++) {
      double[] row = rows[from];
      Arrays.setAll(
          row, to -> random.nextDouble() < density ? Math.pow(random.nextDouble(), 3) : 0);
      row[(from + 1) % levels] += 0.05;
      double sum = Arrays.stream(row).sum();
      Arrays.setAll(row, to -> row[to] / sum);
    }
    var source = new Source(random.doubles(levels).boxed().toList(), Transitions.of(rows));
    List<String> formulas =
        List.of(
            "value / age",
            "-age",
            "exp(-value * age)",
            "value - 0.1 * age",
            "1",
            "value",
            "value * sin(age)");
    double loss = random.nextInt(4) == 0 ? 0 : 0.9 * random.nextDouble();
    int maxAge = 1 + random.nextInt(14);
    double least = 1 / ((1 - loss) * maxAge + loss);
    var goe =
        new Goe(
            Formula.parse(formulas.get(random.nextInt(formulas.size()))),
            maxAge,
            random.nextBoolean() ? Scored.EVERY_SLOT : Scored.QUERY_SLOTS);
    return new Problem(
        source, loss, goe, new Budget(1, least + (1 - least) * Math.pow(random.nextDouble(), 2)));
  }
}
