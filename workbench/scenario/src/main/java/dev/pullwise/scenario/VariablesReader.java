package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.Limits;
import dev.pullwise.model.internal.variables.StateSpace;
import dev.pullwise.model.internal.variables.Variables;
import dev.pullwise.scenario.keys.BudgetKeys;
import dev.pullwise.scenario.keys.FleetKeys;
import dev.pullwise.scenario.keys.OwnKeys;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.scenario.yaml.Yaml;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.OptionalInt;
import java.util.TreeMap;

/**
 * Reads a sensor's {@code variables} and the formulas that may read them, and finds their states.
 */
final class VariablesReader {
  /** Where {@code max_age: auto} starts. */
  private static final int LEAST_AUTO_AGE = 8;

  private static final int MOST_VARIABLES = 50;
  private static final int MOST_START = 1_000_000_000;

  private final Origin origin;
  private final List<Variables.Variable> variables = new ArrayList<>();

  VariablesReader(Origin origin) {
    this.origin = origin;
    origin
        .find(OwnKeys.VARIABLES)
        .filter(section -> !Yaml.isEmpty(section.value()))
        .ifPresent(this::readAll);
  }

  /**
   * Whether a loss or a cost is written as a formula. One that reads no variable still needs
   * brackets to be taken for one.
   */
  static boolean isFormula(Setting setting, boolean hasVariables) {
    String text = setting.text();
    return Double.isNaN(Setting.numberIn(text))
        && (text.contains("(") || (hasVariables && !text.matches("[\\d,. %]*")));
  }

  /** The setting's formula, or nothing if it is a number. */
  String formulaIn(Setting setting) {
    return isFormula(setting, !variables.isEmpty()) ? needingVariables(setting) : "";
  }

  /**
   * The sensor's states. Sensors with the same variables and formulas share theirs.
   *
   * @param maxAge empty for auto
   */
  StateSpace states(
      String loss,
      String cost,
      boolean alsoLoses,
      boolean delays,
      int levels,
      OptionalInt maxAge,
      Map<Variables, StateSpace> found) {
    String onlyIf =
        origin
            .find(FleetKeys.OWN_ONLY_IF)
            .or(() -> origin.find(BudgetKeys.ONLY_IF))
            .map(this::needingVariables)
            .orElse("");
    if (variables.isEmpty()) {
      return StateSpace.NONE;
    }
    int most =
        (int) Math.max(1, Limits.VARIABLE_STATES / ((long) levels * maxAge.orElse(LEAST_AUTO_AGE)));
    return found.computeIfAbsent(
        new Variables(List.copyOf(variables), onlyIf, loss, cost, alsoLoses, delays),
        all -> new StateSpace(all, most));
  }

  private String needingVariables(Setting setting) {
    if (variables.isEmpty()) {
      throw setting.error(
          "a formula here reads variables, and "
              + origin.subject()
              + " has none. Declare them, as in variables: {battery: {start: 5, next: \"min(5,"
              + " battery - pulled + chance(0.2))\"}}"
              + (setting.key().endsWith("only_if") ? "." : ", or write a number."));
    }
    return setting.formula("battery >= 1");
  }

  private void readAll(Setting section) {
    if (!(section.value() instanceof Value.Mapping) || section.entries().size() > MOST_VARIABLES) {
      throw section.error(
          "it needs up to "
              + MOST_VARIABLES
              + " names under it, as in request: {next: \"chance(0.3)\"}.");
    }
    for (String name : section.entries().keySet()) {
      Setting declared = section.child(name, "");
      OwnNames.check(name, declared, "variable");
      if (section.entries().keySet().stream().filter(name::equalsIgnoreCase).count() > 1) {
        throw new InputException(
            declared.value().place(),
            "the variable "
                + name
                + " clashes with one whose name differs only in case. Rename one of them.");
      }
      if (declared.child("next").isEmpty()) {
        throw declared.error(
            "a variable needs next, the formula for its value in the next slot. Write one such as"
                + " {start: 0, next: \"chance(0.3)\"}.");
      }
      for (String part : declared.entries().keySet()) {
        if (!part.equals("start") && !part.equals("next")) {
          throw new InputException(
              declared.child(part, "").value().place(),
              declared.key()
                  + " has the key "
                  + Text.quote(part)
                  + ", but a variable has only start and next. Between { and }, put a formula with"
                  + " a comma in quotes.");
        }
      }
      var variable =
          new Variables.Variable(
              name,
              declared.child("start", "0").count(-MOST_START, MOST_START),
              declared.child("next", "").formula("chance(0.3)"));
      variables.add(variable);
      origin.fillUnder(
          OwnKeys.VARIABLES,
          name,
          new TreeMap<>(Map.of("start", variable.start(), "next", variable.next()))
              .descendingMap());
    }
  }
}
