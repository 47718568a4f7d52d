package dev.pullwise.model.internal.variables;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Transitions;
import dev.pullwise.model.algebra.Matrices;
import dev.pullwise.model.measure.BestGuess;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.measure.SlotEnd;
import dev.pullwise.model.measure.Truth;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.IntToDoubleFunction;
import org.apiguardian.api.API;

/**
 * What any measure is expected to be in a slot, given what the receiver knows. The mean is over the
 * truth.
 */
@API(status = INTERNAL)
public final class MeanScores {
  /** Keeps sums of squares finite. */
  private static final double LARGEST = 1e99;

  private static final int MOST_TAIL_CELLS = 1_000_000;

  private final Truth truth;
  private final Transitions transitions;
  private final double[][] step;
  private final StateSpace space;
  private final int group;
  private final int levels;

  /** The group is the sensor's place in its scenario. */
  public MeanScores(Truth truth, Transitions transitions, StateSpace space, int group) {
    this.truth = truth;
    this.transitions = transitions;
    this.space = space;
    this.group = group;
    step = transitions.matrix();
    levels = step.length;
  }

  /** Takes the age and the source as they are at the last age, at all greater ones too. */
  public Rewards upTo(int ages, NamedMeasure measure) {
    int columns = space.size() * levels;
    var rewards =
        new Rewards(new double[ages * columns], new double[ages * columns], new double[columns]);
    var slot = new Slot(measure);
    for (int level = 0; level < levels; level++) {
      for (slot.hold(level); slot.age <= ages; slot.growOlder()) {
        for (int state = 0; state < space.size(); state++) {
          int cell = (slot.age - 1) * columns + state * levels + level;
          rewards.silent()[cell] = slot.mean(state, Outcome.SILENT);
          rewards.lost()[cell] = slot.mean(state, Outcome.LOST);
          if (slot.age == 1) {
            rewards.delivered()[cell] = slot.mean(state, Outcome.DELIVERED);
          }
        }
      }
    }
    return rewards;
  }

  /**
   * For a sensor without variables: the same, with the last age scored so that it makes up for all
   * greater ones. Empty if their mean is not finite.
   *
   * @param pull for each level, the chance of a pull from the last age on
   */
  public Optional<Rewards> withTail(
      int ages, NamedMeasure measure, IntToDoubleFunction pull, double loss) {
    Rewards rewards = upTo(ages, measure);
    var slot = new Slot(measure);
    for (int level = 0; level < levels; level++) {
      double stay = 1 - pull.applyAsDouble(level) * (1 - loss);
      double pulled = stay == 0 ? 1 : pull.applyAsDouble(level) * loss / stay;
      slot.hold(level);
      while (slot.age < ages) {
        slot.growOlder();
      }
      double atLastAge = slot.meanWhileWaiting(pulled);
      double more = tail(slot, stay, pulled) - atLastAge;
      if (Double.isNaN(more)) {
        return Optional.empty();
      }
      int cell = (ages - 1) * levels + level;
      if (ages == 1) {
        // Every slot then has the last age's score, however it ends.
        rewards.silent()[cell] = rewards.delivered()[level] + more;
        rewards.delivered()[level] += more;
      } else {
        rewards.silent()[cell] += more;
        rewards.lost()[cell] += more;
      }
    }
    return Optional.of(rewards);
  }

  /**
   * For a sensor without variables that is asked whatever it holds: the mean at each age from 1.
   * Empty if one is too large.
   */
  public Optional<double[]> byAge(int ages, NamedMeasure measure) {
    double[] stationary = transitions.stationary();
    double[] means = new double[ages];
    var slot = new Slot(measure);
    for (int level = 0; level < levels; level++) {
      for (slot.hold(level); slot.age <= ages; slot.growOlder()) {
        means[slot.age - 1] += stationary[level] * slot.meanWhileWaiting(0);
      }
    }
    return Optional.of(means).filter(all -> Math.abs(all[ages - 1]) < LARGEST / 2);
  }

  /**
   * The mean over this age and all greater ones, each reached with the chance {@code stay}. NaN if
   * it is not finite.
   */
  private double tail(Slot slot, double stay, double pulled) {
    double sum = 0;
    double reach = 1;
    for (int last = slot.age + MOST_TAIL_CELLS / levels;
        slot.age < last;
        slot.growOlder(), reach *= stay) {
      double score = slot.meanWhileWaiting(pulled);
      if (Math.abs(score) > LARGEST / 2) {
        return Double.NaN;
      }
      sum += reach * (1 - stay) * score;
      if (reach < 1e-16 && Math.abs(reach * score) <= 1e-13 * Math.abs(sum)) {
        return sum;
      }
    }
    return sum + reach * slot.meanWhileWaiting(pulled);
  }

  /** A slot that ends with one level held, at each age in turn. */
  private final class Slot implements SlotEnd {
    private final NamedMeasure measure;
    private final BestGuess guess = new BestGuess(transitions, truth);
    private double[] law = new double[levels];
    private boolean settled;
    private int age;
    private int level;
    private int trueLevel;
    private int state;
    private int outcome;

    Slot(NamedMeasure measure) {
      this.measure = measure;
    }

    void hold(int held) {
      age = 1;
      level = held;
      law = new double[levels];
      law[held] = 1;
      settled = !measure.needsTruth();
    }

    void growOlder() {
      age++;
      if (!settled) {
        double[] next = Matrices.blend(law, step);
        settled = Arrays.equals(next, law);
        law = next;
      }
    }

    /** Of a slot without a newer update, in which a pull has this chance. */
    double meanWhileWaiting(double pulled) {
      return age == 1
          ? mean(0, Outcome.DELIVERED)
          : pulled * mean(0, Outcome.LOST) + (1 - pulled) * mean(0, Outcome.SILENT);
    }

    /** A formula need give no number for a slot that can't be, which then counts as 0. */
    double mean(int inState, int afterOutcome) {
      state = inState;
      outcome = afterOutcome;
      double sum = 0;
      for (trueLevel = 0; trueLevel < levels; trueLevel++) {
        sum += law[trueLevel] == 0 ? 0 : law[trueLevel] * measure.score(this);
      }
      return Double.isNaN(sum) ? 0 : Math.max(-LARGEST, Math.min(LARGEST, sum));
    }

    @Override
    public int age() {
      return age;
    }

    @Override
    public int level() {
      return level;
    }

    @Override
    public int trueLevel() {
      return trueLevel;
    }

    @Override
    public int group() {
      return group;
    }

    @Override
    public int state() {
      return state;
    }

    @Override
    public boolean pulled() {
      return Outcome.pulled(outcome) == 1;
    }

    @Override
    public boolean delivered() {
      return Outcome.delivered(outcome) == 1;
    }

    @Override
    public double truth() {
      return truth.readings().get(trueLevel);
    }

    @Override
    public double held() {
      return truth.readings().get(level);
    }

    @Override
    public double estimate() {
      return guess.at(age, level);
    }

    /** Only whether it is wrong is known here. {@link TruthLaw} has the mean length of a spell. */
    @Override
    public int wrongSlots() {
      return level == trueLevel ? 0 : 1;
    }

    @Override
    public Truth rules() {
      return truth;
    }
  }
}
