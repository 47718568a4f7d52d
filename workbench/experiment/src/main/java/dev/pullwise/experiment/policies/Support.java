package dev.pullwise.experiment.policies;

/** How well a policy serves a {@link Trait}. */
enum Support {
  /** It runs, and its prediction stays exact. */
  EXACT("exact"),
  /** It runs, and its planner says whether its model is all there is to the link. */
  EXACT_IF_MODELLED("exact¹"),
  /** It runs, with no exact prediction. */
  RUNS("yes"),
  /** It runs as if the trait weren't there, and the user is warned. */
  NOT_SOLVED("not solved"),
  /** The command works on {@code effect-aware} in its place. */
  BY_THE_OPTIMUM("yes²"),
  REFUSED("no");

  /** As the manual's table has it. */
  final String cell;

  Support(String cell) {
    this.cell = cell;
  }

  boolean mayBeExact() {
    return this == EXACT || this == EXACT_IF_MODELLED;
  }
}
