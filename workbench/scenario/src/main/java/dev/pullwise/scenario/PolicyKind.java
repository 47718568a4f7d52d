package dev.pullwise.scenario;

import dev.pullwise.files.Text;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;

/** The policies that a scenario can name. */
public enum PolicyKind {
  EFFECT_AWARE,
  ALGORITHM_1,
  QAOI_AWARE,
  VOI_AWARE,
  PERIODIC,
  BINOMIAL,
  MARKOVIAN,
  TABLE;

  /** Reads a name from {@code --policies}. */
  public static PolicyKind parse(String name) {
    return new Setting("a policy", new Value.Scalar("--policies", name.strip()))
        .choice(PolicyKind.class);
  }

  /** Whether it pulls at a given rate, blind to what it holds. */
  public boolean isBaseline() {
    return this == PERIODIC || this == BINOMIAL || this == MARKOVIAN;
  }

  @Override
  public String toString() {
    return Text.word(this);
  }
}
