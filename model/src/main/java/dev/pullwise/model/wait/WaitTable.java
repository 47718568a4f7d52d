package dev.pullwise.model.wait;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.Table;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A table over age, level and wait.
 *
 * @param first decides while no query is unanswered
 * @param retry decides while one is; null leaves that to {@code first} too
 * @param timerRate the rate of a timer that asks in the table's place, or negative for none
 */
public record WaitTable(Table first, @Nullable Retry retry, double timerRate) {
  private static final double NO_TIMER = -1;

  /**
   * When to ask again, by the age and level that were held when the last query left. The last age
   * also serves every greater one.
   *
   * @param slots the wait from which to pull, at {@code (age - 1) * levels + level}
   */
  public record Retry(List<Integer> slots, @Nullable Coin coin) {
    public Retry {
      slots = List.copyOf(slots);
    }
  }

  /** In one state of a {@link Retry}, a chance of asking at an earlier wait. */
  public record Coin(int age, int level, int slots, double probability) {}

  public WaitTable(Table first, @Nullable Retry retry) {
    this(first, retry, NO_TIMER);
  }

  /**
   * Asks evenly, whatever is held. A reader that knows no timers finds the same rate as a chance in
   * every state.
   */
  public static WaitTable timer(double rate, int levels) {
    return new WaitTable(Table.of(1, levels, (age, level) -> rate), null, rate);
  }

  public boolean isTimer() {
    return timerRate >= 0;
  }

  public WaitTable {
    if (retry != null
        && (retry.slots().size() != first.maxAge() * first.levels()
            || Collections.min(retry.slots()) < 1)) {
      throw new ModelException(
          "policy", "A retry rule needs a wait of 1 or more for each state of its table.");
    }
    if (retry != null && retry.coin() != null) {
      ModelException.checkProbability("policy", retry.coin().probability());
    }
  }

  /** The wait from which it pulls for certain, after a query that left in this state. */
  public int retrySlots(int age, int level) {
    return requireNonNull(retry)
        .slots()
        .get((Math.min(age, first.maxAge()) - 1) * first.levels() + level);
  }

  /** The coin of this state, if it has one. */
  public @Nullable Coin coinAt(int age, int level) {
    Coin coin = retry == null ? null : retry.coin();
    return coin != null && coin.age() == Math.min(age, first.maxAge()) && coin.level() == level
        ? coin
        : null;
  }

  public double pullProbability(int age, int level, int wait) {
    if (wait == 0 || retry == null) {
      return first.pullProbability(age, level);
    }
    int sentAt = Math.max(1, age - wait);
    Coin coin = coinAt(sentAt, level);
    return wait >= retrySlots(sentAt, level)
        ? 1
        : coin != null && coin.slots() == wait ? coin.probability() : 0;
  }
}
