package dev.pullwise.node;

import dev.pullwise.model.Limits;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.internal.variables.Variables;
import dev.pullwise.proto.VariablesSetup;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;

/**
 * A sensor's variables on the wire. They travel as formulas, and each agent works out the same
 * states from them.
 */
public final class VariablesCodec {
  private VariablesCodec() {}

  /** One for each group, or none if no group has variables. */
  public static List<VariablesSetup> encode(List<StateSpace> perGroup) {
    return StateSpace.anyIn(perGroup)
        ? perGroup.stream().map(space -> encode(space.variables())).toList()
        : List.of();
  }

  /** One for each of so many groups. */
  public static List<StateSpace> decode(List<VariablesSetup> messages, int groups) {
    if (messages.isEmpty()) {
      return Collections.nCopies(groups, StateSpace.NONE);
    }
    if (messages.size() != groups) {
      throw new IllegalArgumentException(
          "The setup has variables for " + messages.size() + " of " + groups + " groups.");
    }
    Map<VariablesSetup, StateSpace> alike = new HashMap<>();
    return messages.stream()
        .map(message -> alike.computeIfAbsent(message, VariablesCodec::decode))
        .toList();
  }

  private static VariablesSetup encode(Variables variables) {
    var message =
        VariablesSetup.newBuilder()
            .setOnlyIf(variables.onlyIf())
            .setLoss(variables.loss())
            .setQueryCost(variables.cost())
            .setAlsoLoses(variables.alsoLoses())
            .setDelays(variables.delays());
    variables
        .list()
        .forEach(
            variable ->
                message
                    .addVariablesBuilder()
                    .setName(variable.name())
                    .setStart(variable.start())
                    .setNext(variable.next()));
    return message.build();
  }

  private static StateSpace decode(VariablesSetup message) {
    return new StateSpace(
        new Variables(
            message.getVariablesList().stream()
                .map(
                    variable ->
                        new Variables.Variable(
                            variable.getName(), variable.getStart(), variable.getNext()))
                .toList(),
            message.getOnlyIf(),
            message.getLoss(),
            message.getQueryCost(),
            message.getAlsoLoses(),
            message.getDelays()),
        Limits.VARIABLE_STATES);
  }
}
