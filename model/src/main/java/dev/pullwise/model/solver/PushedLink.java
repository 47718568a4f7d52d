package dev.pullwise.model.solver;

import dev.pullwise.model.Objective;
import dev.pullwise.model.Scored;
import dev.pullwise.model.Scores;
import dev.pullwise.model.Table;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.wait.WaitTable;
import java.util.Arrays;

/**
 * A sensor that pushes over independent loss, and hears of each arrival. For each level held this
 * is a stopping problem, and a delivery renews the link as it does under pull.
 *
 * <p>Its cells are the chances of a send by age, level held and level seen. Where the aim is AoII,
 * the slots wrong stand in place of the age, and coming right by itself renews the link too.
 */
final class PushedLink extends RenewingLink {
  private static final double UNREACHED = 1e-17;

  /** Retries after max_age are followed this far at most, which is exact for a loss up to 0.998. */
  private static final int MOST_RETRIES = 20_000;

  private final double[] stationary;
  private final SparseStep step;
  private final double loss;
  private final int maxAge;
  private final int horizon;
  private final PushScores aim;

  PushedLink(
      Transitions transitions, double loss, int maxAge, PushScores aim, Objective objective) {
    super(sizeOf(aim), objective);
    this.loss = loss;
    this.maxAge = maxAge;
    this.aim = aim;
    stationary = transitions.stationary();
    step = new SparseStep(transitions.matrix());
    horizon =
        maxAge + (int) Math.min(MOST_RETRIES, Math.ceil(Math.log(UNREACHED) / Math.log(loss)));
  }

  /** Scores of the aim's size, against which ties are judged. */
  private static Scores sizeOf(PushScores aim) {
    double[] worst =
        Arrays.stream(aim.byPair())
            .mapToDouble(row -> Arrays.stream(row).map(Math::abs).max().orElseThrow())
            .toArray();
    return Arrays.stream(worst).allMatch(size -> size == 0)
        ? aim.byAge()
        : new Scores(worst, worst.length, Scored.EVERY_SLOT, 0);
  }

  @Override
  double[] laziestCells() {
    double[] cells = new double[maxAge * levels * levels];
    for (int cell = 0; cell < levels * levels; cell++) {
      cells[cells.length - levels * levels + cell] =
          renewsByItself(cell / levels, cell % levels) ? 0 : 1;
    }
    return cells;
  }

  @Override
  Cycles cycles(double[] cells, Scores unused) {
    return cycles(cells, aim);
  }

  Cycles cycles(double[] cells, PushScores scored) {
    var cycles = new Cycles(levels);
    for (int held = 0; held < levels; held++) {
      follow(cells, scored, held, cycles);
    }
    return cycles;
  }

  @Override
  double[] firstDelivery() {
    return stationary;
  }

  @Override
  WaitTable table(double[] cells) {
    return new WaitTable(new Table(cells, levels * levels), null);
  }

  @Override
  boolean improve(double[] cells, double price, double gain, double[] bias) {
    double[] delivered = new double[levels];
    Arrays.setAll(delivered, seen -> aim.byAge().of(objective, 1, seen, 1) + bias[seen]);
    boolean changed = false;
    for (int held = 0; held < levels; held++) {
      double[] onward = delivered;
      for (int age = horizon; age >= 1; age--) {
        double[] worth = new double[levels];
        changed |= choose(cells, age, held, price, gain, delivered, onward, worth);
        onward = step.back(worth);
      }
    }
    return changed;
  }

  /** Takes the better action for each level seen, and fills in what that is worth. */
  private boolean choose(
      double[] cells,
      int age,
      int held,
      double price,
      double gain,
      double[] delivered,
      double[] onward,
      double[] worth) {
    int first = firstCell(age, held);
    double ifSilent = aim.byAge().of(objective, age + 1, held, 0);
    double ifLost = aim.byAge().of(objective, age + 1, held, 1);
    double[] pair = aim.byPair()[held];
    double times = aim.perWrongSlot() ? age : 1;
    boolean changed = false;
    for (int seen = 0; seen < levels; seen++) {
      double undelivered = onward[seen] + (seen == held ? aim.within(age + 1) : times * pair[seen]);
      double silent = ifSilent + undelivered;
      double send = loss * (ifLost + undelivered) + (1 - loss) * delivered[seen] - price;
      if (renewsByItself(held, seen)) {
        worth[seen] = delivered[seen] - gain;
        continue;
      }
      double advantage = cells[first + seen] == 1 ? silent - send : send - silent;
      if (age < maxAge && advantage > TIE * (scale + Math.abs(silent) + price)) {
        cells[first + seen] = 1 - cells[first + seen];
        changed = true;
      }
      worth[seen] = (cells[first + seen] == 1 ? send : silent) - gain;
    }
    return changed;
  }

  /** Follows the chance of each level seen, with nothing delivered yet, age by age. */
  private void follow(double[] cells, PushScores scored, int held, Cycles cycles) {
    double[] mass = new double[levels];
    mass[held] = 1;
    // That chance, times the slots in a row for which the held level has been wrong.
    double[] spells = new double[levels];
    double[] next = cycles.next[held];
    double[] pair = scored.byPair()[held];
    double reach = 1;
    for (int age = 1; reach > UNREACHED; age++) {
      mass = step.forward(mass);
      spells = scored.perWrongSlot() ? step.forward(spells) : mass;
      int first = firstCell(age, held);
      double sent = 0;
      double lost = 0;
      double ofPairs = 0;
      cycles.slots[held] += reach;
      reach = 0;
      for (int seen = 0; seen < levels; seen++) {
        double chance = cells[first + seen];
        double stays = age == horizon || renewsByItself(held, seen) ? 0 : 1 - chance * (1 - loss);
        double here = mass[seen];
        sent += here * chance;
        lost += stays == 0 ? 0 : here * chance * loss;
        next[seen] += here * (1 - stays);
        mass[seen] = here * stays;
        reach += mass[seen];
        if (scored.perWrongSlot()) {
          spells[seen] = seen == held ? 0 : (spells[seen] + here) * stays;
        }
        ofPairs += spells[seen] * pair[seen];
      }
      Scores byAge = scored.byAge();
      cycles.queries[held] += sent;
      cycles.ages[held] += reach * (age + 1);
      cycles.goe[held] +=
          ofPairs
              + mass[held] * scored.within(age + 1)
              + lost * byAge.goe(age + 1, held, 1)
              + (reach - lost) * byAge.goe(age + 1, held, 0);
      cycles.ngoe[held] +=
          lost * byAge.ngoe(age + 1, held, 1) + (reach - lost) * byAge.ngoe(age + 1, held, 0);
    }
    cycles.addDeliveries(scored.byAge(), held);
  }

  private boolean renewsByItself(int held, int seen) {
    return aim.perWrongSlot() && held == seen;
  }

  private int firstCell(int age, int held) {
    return ((Math.min(age, maxAge) - 1) * levels + held) * levels;
  }

  /** Under AoII a level may be held all but for ever, and rounding then swamps the step. */
  @Override
  boolean improvesExactly() {
    return !aim.perWrongSlot();
  }
}
