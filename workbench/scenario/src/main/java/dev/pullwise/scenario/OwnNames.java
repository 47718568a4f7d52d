package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.model.algebra.Expression;
import dev.pullwise.model.measure.Measures;
import dev.pullwise.scenario.yaml.Setting;
import java.util.Locale;
import java.util.Set;

/**
 * Refuses a name for a variable or a measure that a formula, a file or an observation could not
 * tell from another.
 */
final class OwnNames {
  private static final String SHAPE = "[A-Za-z][A-Za-z0-9_]{0,59}";

  /** What formulas read, and the columns and fields that stand beside a scenario's own. */
  private static final Set<String> TAKEN =
      Set.of(
          ("level value held truth pulled delivered weight loss wait policy replication sensor slot"
               + " true_level dropped delay_slots pushed true_reading reading estimate spent of"
               + " pull_probability reading_from reading_below timer_rate budget_left reward cost"
               + " slots_left refused truncated bytes summary findings folder slots replications"
               + " seed")
              .split(" ", -1));

  private static final String TAKEN_SHAPES =
      "(queries|updates|acks|alarms)_(sent|received|dropped|delivered|left_in_flight|stale|late|pushed|occurred|noticed|slots_to_notice)|.*_percent";

  private OwnNames() {}

  /** The kind is "variable" or "measure". */
  static void check(String name, Setting declared, String kind) {
    if (!name.matches(SHAPE)) {
      throw new InputException(
          declared.value().place(),
          Text.quote(name)
              + " can't be the name of a "
              + kind
              + ". Use a letter and then letters, digits and _, up to 60 in all, as in"
              + " age_on_request.");
    }
    // A table's header is read back in any case.
    String lower = name.toLowerCase(Locale.ROOT);
    if (TAKEN.contains(lower)
        || lower.matches(TAKEN_SHAPES)
        || Expression.isReserved(name)
        || Measures.BUILT_IN.stream().anyMatch(measure -> measure.key().equals(lower))) {
      throw new InputException(
          declared.value().place(),
          "the "
              + kind
              + " "
              + name
              + " clashes with a name that formulas or results already have. Rename it, for"
              + " instance to my_"
              + name.replace("_percent", "_pct")
              + ".");
    }
  }
}
