package dev.pullwise.model.schedule;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.internal.variables.LinkVariables;
import dev.pullwise.model.internal.variables.Spaces;
import dev.pullwise.model.internal.variables.StateSpace;
import java.util.List;
import org.junit.jupiter.api.Test;

class VariableAllowanceTest {
  @Test
  void chargesALinkItsOwnCostAndAGroupTheGreatest() {
    List<StateSpace> spaces = List.of(Spaces.of("", "", "1 + 2 * dear", "dear = 0; 1 - dear"));
    var links = new FleetLinks(1, 0, 1, Roster.ONE);
    var rules = new SpendingRules(List.of(3.0), 1.25, 4, SpendingRules.NO_CAP);
    var allowance =
        new VariableAllowance(spaces, new LinkVariables(spaces, rules.costs(), links), rules, 8, 1);
    allowance.window().step();

    assertThat(
            List.of(
                allowance.pay(links, 0),
                allowance.take(0, 0),
                allowance.take(0, 0),
                allowance.expires()))
        .containsExactly(true, true, false, true);
    assertThat(List.of(allowance.affordable(0), allowance.slotsLeft())).containsExactly(0.25, 4.0);
  }
}
