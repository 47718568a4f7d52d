package dev.pullwise.experiment.policies;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * One policy's entry in {@link Policies}: its planner, and what it supports. Any trait that it
 * doesn't name is refused.
 */
final class PolicyEntry {
  /**
   * Why a policy can't serve a trait.
   *
   * @param reason a clause to follow the policy's name and a comma
   */
  record Refusal(String reason, String cure) {}

  final Function<Planning, Plan> planner;
  private final Map<Trait, Support> supports = new EnumMap<>(Trait.class);
  private final Map<Trait, Refusal> refusals = new EnumMap<>(Trait.class);
  private Predicate<NamedMeasure> needsLevels = aim -> false;

  private List<PolicyKind> alternatives = List.of();

  PolicyEntry(Function<Planning, Plan> planner) {
    this.planner = planner;
  }

  /** A later call overrides an earlier one. */
  PolicyEntry with(Support support, Trait... traits) {
    Stream.of(traits).forEach(trait -> supports.put(trait, support));
    return this;
  }

  /** For a refusal that has more to say than that the policy has no meaning there. */
  PolicyEntry refusing(Trait trait, String reason, String cure) {
    refusals.put(trait, new Refusal(reason, cure));
    if (trait == Trait.VARIABLES) {
      refusing(Trait.VARIABLES_BEHIND_WAITS, reason, cure);
    }
    return with(Support.REFUSED, trait);
  }

  /** Under these aims it plans on levels, so a device's readings must be given theirs. */
  PolicyEntry needingLevels(Predicate<NamedMeasure> aims) {
    needsLevels = aims;
    return this;
  }

  /** It is held to the timers, and where one of them does better, these are tried as well. */
  PolicyEntry checkedBeside(PolicyKind... others) {
    alternatives = List.of(others);
    return this;
  }

  List<PolicyKind> alternatives() {
    return alternatives;
  }

  Support support(Trait trait) {
    return supports.getOrDefault(trait, Support.REFUSED);
  }

  Optional<Refusal> ownRefusal(Trait trait) {
    return Optional.ofNullable(refusals.get(trait));
  }

  boolean needsLevels(NamedMeasure aim) {
    return needsLevels.test(aim);
  }
}
