package dev.pullwise.model.schedule;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.variables.LinkVariables;
import dev.pullwise.model.internal.variables.StateSpace;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * An allowance that refuses a pull where {@code budget.only_if} is 0, and charges what a query
 * costs in this slot.
 */
@API(status = INTERNAL)
public final class VariableAllowance implements Allowance {
  private final LinkVariables variables;

  /** Every cost that a query can have, rising. The window takes each for that of a group. */
  private final double[] costs;

  private final WindowAllowance window;

  public VariableAllowance(
      List<StateSpace> perGroup,
      LinkVariables variables,
      SpendingRules rules,
      int slots,
      int replications) {
    this.variables = variables;
    costs =
        IntStream.range(0, perGroup.size())
            .boxed()
            .flatMapToDouble(
                group ->
                    IntStream.range(0, perGroup.get(group).size())
                        .mapToDouble(
                            state -> perGroup.get(group).cost(state, rules.costs().get(group))))
            .distinct()
            .sorted()
            .toArray();
    window =
        new WindowAllowance(
            new SpendingRules(
                Arrays.stream(costs).boxed().toList(),
                rules.perSlot(),
                rules.windowSlots(),
                rules.queriesPerSlot()),
            slots,
            replications);
  }

  /** The budget behind it, which its owner moves to each next slot. */
  public WindowAllowance window() {
    return window;
  }

  @Override
  public boolean pay(FleetLinks links, int link) {
    return variables.mayPull(link)
        && (!window.mayRefuse()
            || window.take(
                link / links.sensors(), Arrays.binarySearch(costs, variables.cost(link))));
  }

  /** A group alone doesn't say what its query costs now, so it is charged the most. */
  @Override
  public boolean take(int replication, int group) {
    return window.take(replication, costs.length - 1);
  }

  @Override
  public double affordable(int replication) {
    return window.affordable(replication);
  }

  @Override
  public double slotsLeft() {
    return window.slotsLeft();
  }

  @Override
  public boolean expires() {
    return window.expires();
  }
}
