package dev.pullwise.experiment.policies;

import static java.util.stream.Collectors.joining;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.function.Predicate;

/**
 * What a policy's entry in {@link Policies} means for a scenario or a command, in the user's words.
 */
public record Capabilities(PolicyKind kind) {
  /** What a solver's model of the source or the link can fall short of. */
  private static final Set<Trait> BEYOND_THE_MODEL =
      Set.of(Trait.REPLAYED_SOURCE, Trait.REPLAYED_LOSS, Trait.BURSTS, Trait.DELAY);

  /** Refuses a use that the policy doesn't support, such as {@link Trait#POLL}. */
  public void require(Trait trait) {
    if (support(trait) == Support.REFUSED) {
      PolicyEntry.Refusal refusal = refusal(trait);
      throw new ModelException(
          trait.key(), "The policy is " + kind + ", " + refusal.reason() + ". " + refusal.cure());
    }
  }

  /** The note for a comparison that goes on without the policy. Empty if it can run here. */
  public Optional<String> leftOutOf(Scenario scenario) {
    return Trait.of(scenario)
        .filter(trait -> support(trait) == Support.REFUSED)
        .findFirst()
        .map(trait -> "Left out: " + kind + ", " + refusal(trait).reason() + ".");
  }

  /** The policy that {@code solve} shows: this one, or another in its place. */
  public PolicyKind solvedAs() {
    require(Trait.SOLVE);
    return support(Trait.SOLVE) == Support.BY_THE_OPTIMUM ? PolicyKind.EFFECT_AWARE : kind;
  }

  /** Whether a device's readings must be given their levels for it. */
  public boolean needsLevels(NamedMeasure aim) {
    return Policies.of(kind).needsLevels(aim);
  }

  /** What to try beside it. Empty for a policy that makes no claim to beat a timer. */
  public List<PolicyKind> alternatives() {
    return Policies.of(kind).alternatives();
  }

  /**
   * What the plan is not the optimum for, such as "the replayed source and the delay". Behind a
   * delay even an exact table is only the best of those that wait for each answer.
   */
  public Optional<String> unsolvedIn(Plan plan) {
    return Trait.of(plan.scenario())
        .filter(BEYOND_THE_MODEL::contains)
        .filter(
            trait ->
                trait == Trait.DELAY
                    || !support(trait).mayBeExact()
                    || !plan.models().stream().allMatch(model -> model.link().exact()))
        .map(trait -> "the " + trait.noun)
        .reduce((some, another) -> some + " and " + another);
  }

  /** Whether it runs as if some of the scenario's traits weren't there. */
  public boolean ignoresPartOf(Scenario scenario) {
    return !gapsIn(scenario).isEmpty();
  }

  /** Plans, and takes from the plan any claim to be exact that the entry doesn't make. */
  Plan plan(Planning planning) {
    Scenario scenario = planning.scenario();
    Trait.of(scenario).forEach(this::require);
    Plan plan = Policies.of(kind).planner.apply(planning);
    // Figures under a cap are still those of the tables alone, and Plan.predicts allows for that.
    String leftOut =
        Trait.of(scenario)
            .filter(trait -> trait != Trait.CAP && !support(trait).mayBeExact())
            .map(trait -> trait.noun)
            .collect(joining(" and the "));
    Plan checked =
        plan.forecast().exact() && !leftOut.isEmpty()
            ? plan.inexactBecause("its model leaves out the " + leftOut)
            : plan;
    return MaxAgeWarning.addedTo(notSolvedFor(scenario).map(checked::warning).orElse(checked));
  }

  /** It names every policy with the same gaps, so that a comparison gives the warning once. */
  private Optional<String> notSolvedFor(Scenario scenario) {
    List<Trait> gaps = gapsIn(scenario);
    if (gaps.isEmpty()) {
      return Optional.empty();
    }
    String alike =
        names(other -> other.kind.pushes() == kind.pushes() && other.gapsIn(scenario).equals(gaps));
    boolean alone = alike.equals(kind.toString());
    return Optional.of(
        (alone ? "The model of " : "The models of ")
            + alike.replaceFirst(", ([^,]*)$", " and $1")
            + (alone ? " has no " : " have no ")
            + gaps.stream().map(trait -> trait.noun).collect(joining(" and no "))
            + (alone ? ". It plans" : ". They plan")
            + " on source.transitions and the mean loss"
            + (scenario.isFleet()
                ? ""
                : " of " + Text.rounded(scenario.sensors().get(0).problem(0).loss(), 4))
            + ", so there is no exact prediction.");
  }

  private List<Trait> gapsIn(Scenario scenario) {
    return Trait.of(scenario).filter(trait -> support(trait) == Support.NOT_SOLVED).toList();
  }

  private PolicyEntry.Refusal refusal(Trait trait) {
    return Policies.of(kind)
        .ownRefusal(trait)
        .orElseGet(
            () ->
                new PolicyEntry.Refusal(
                    "which has no meaning for a " + trait.noun,
                    "Use one of " + names(other -> other.support(trait) != Support.REFUSED) + "."));
  }

  private Support support(Trait trait) {
    return Policies.of(kind).support(trait);
  }

  private static String names(Predicate<Capabilities> chosen) {
    return PolicyKind.named().stream()
        .filter(kind -> chosen.test(new Capabilities(kind)))
        .map(PolicyKind::toString)
        .collect(joining(", "));
  }
}
