package dev.pullwise.model.push;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.internal.budget.Reserve;
import dev.pullwise.model.internal.budget.RungChoice;
import dev.pullwise.model.wait.IndexTable;
import org.apache.commons.rng.UniformRandomProvider;
import org.apiguardian.api.API;

/**
 * The optimum under a hard budget: tables for rising rates, of which each slot takes the one that
 * would use up just what is left. It works in floats, so that a microcontroller makes the same
 * decisions. Such a one may have been restarted, so it sends until it has had an ack.
 *
 * @param rates the sends a slot at each rung
 * @param firstRungs for each state, minus the first rung at which it sends
 * @param mostRate it aims at no higher rate, however much is left
 * @param reservedRate it slows down as what is left nears this rate
 */
@API(status = INTERNAL)
@SuppressWarnings("ArrayRecordComponent")
public record PushLadder(
    PushStates states, float[] rates, IndexTable firstRungs, float mostRate, float reservedRate)
    implements PushRule {

  @Override
  public boolean acknowledged() {
    return true;
  }

  @Override
  public Sender start(PushAllowance budget, UniformRandomProvider coins) {
    Reserve reserve = Reserve.forPush(reservedRate);
    var choice =
        new RungChoice(
            rates.length, (rung, level, slotsLeft) -> (rates[rung] + rates[rung + 1]) / 2);
    return states.follow(
        PushStates.UNKNOWN,
        (age, cell) -> {
          float target = Math.min(mostRate, (float) reserve.target(budget.affordable(0)));
          return firstRungs.at(age, cell, 0) >= -choice.nearest(0, target, 0, budget.slotsLeft());
        });
  }
}
