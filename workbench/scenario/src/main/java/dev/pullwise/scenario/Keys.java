package dev.pullwise.scenario;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.scenario.yaml.Yaml;
import java.util.List;
import java.util.Set;

/** Every key that a scenario may hold. */
final class Keys {
  static final List<String> ALL =
      List.of(
          "slots",
          "replications",
          "seed",
          "slot_duration",
          "source",
          "source.levels",
          "source.values",
          "source.edges",
          "source.transitions",
          "source.transitions.sticky",
          "source.transitions.walk",
          "source.transitions.file",
          "source.replay",
          "channel",
          "channel.loss",
          "channel.loss.good_to_bad",
          "channel.loss.bad_to_good",
          "channel.loss.when_good",
          "channel.loss.when_bad",
          "channel.loss.replay",
          "channel.delay_slots",
          "channel.delay_slots.min",
          "channel.delay_slots.max",
          "goe",
          "goe.formula",
          "goe.max_age",
          "goe.scored",
          "budget",
          "budget.query_cost",
          "budget.per_slot",
          "budget.enforce",
          "policy",
          "policy.kind",
          "policy.maximize",
          "policy.rate",
          "policy.period",
          "policy.pull_from_age",
          "policy.file",
          "policy.eta",
          "policy.discount");

  /** Keys that say the same thing in other ways. An override of one takes the others out. */
  private static final List<Set<String>> RIVALS =
      List.of(
          Set.of("source.levels", "source.values"),
          Set.of("source.transitions.sticky", "source.transitions.walk", "source.transitions.file"),
          Set.of("channel.loss.replay", "channel.loss.good_to_bad"),
          Set.of("channel.loss.replay", "channel.loss.bad_to_good"),
          Set.of("channel.loss.replay", "channel.loss.when_good"),
          Set.of("channel.loss.replay", "channel.loss.when_bad"),
          Set.of("policy.rate", "policy.period"),
          Set.of("policy.pull_from_age", "policy.file"));

  private Keys() {}

  static boolean areRivals(String one, String other) {
    return !one.equals(other)
        && RIVALS.stream().anyMatch(rivals -> rivals.contains(one) && rivals.contains(other));
  }

  static String child(String parent, String name) {
    return parent.isEmpty() ? name : parent + "." + name;
  }

  static void check(String key, String place) {
    if (!ALL.contains(key)) {
      String name = key.substring(key.lastIndexOf('.') + 1);
      // A key at the wrong indent is likelier than a misspelt one.
      String nearest =
          ALL.stream()
              .filter(known -> ("." + known).endsWith("." + name))
              .findFirst()
              .orElseGet(() -> Text.nearest(key, ALL));
      throw new InputException(
          place, "the key " + Text.quote(key) + " is unknown. Did you mean " + nearest + "?");
    }
  }

  /** Refuses the first unknown key at or under {@code key}. */
  static void checkAll(String key, Value value) {
    if (value instanceof Value.Mapping mapping) {
      mapping
          .entries()
          .forEach(
              (name, inner) -> {
                if (name.contains(".") && ALL.contains(child(key, name))) {
                  throw new InputException(
                      inner.place(),
                      "the key "
                          + Text.quote(name)
                          + " has a dot, which only --set takes. In a file, indent each part under"
                          + " the one before.");
                }
                check(child(key, name), inner.place());
                checkAll(child(key, name), inner);
              });
    } else if (!key.contains(".") && !Yaml.isEmpty(value)) {
      ALL.stream()
          .filter(known -> key.isEmpty() || known.startsWith(key + "."))
          .findFirst()
          .ifPresent(
              first -> {
                throw new Setting(key.isEmpty() ? "the scenario" : key, value)
                    .error(
                        "it needs keys under it, each with a colon and a space, as in "
                            + first.substring(first.indexOf('.') + 1)
                            + ": ...");
              });
    }
  }
}
