package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Table;
import org.apache.commons.rng.UniformRandomProvider;
import org.apiguardian.api.API;

/**
 * The optimum under a mean budget.
 *
 * @param chances of a send, with the cells of {@code states} as its levels
 */
@API(status = INTERNAL)
public record PushTable(PushStates states, Table chances) implements PushRule {
  public double chance(int age, int held, int seen) {
    return chances.pullProbability(age, states.cell(held, seen));
  }

  @Override
  public boolean acknowledged() {
    return true;
  }

  @Override
  public Sender start(PushAllowance budget, UniformRandomProvider coins) {
    return states.follow(0, (age, cell) -> chances.shouldPull(age, cell, coins.nextDouble()));
  }
}
