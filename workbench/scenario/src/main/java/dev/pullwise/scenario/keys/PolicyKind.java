package dev.pullwise.scenario.keys;

import dev.pullwise.files.Text;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.util.List;
import java.util.stream.Stream;

/**
 * The policies that a scenario can name, with the keys that each reads. How each is planned, and
 * what it supports, is in the experiment module's registry.
 */
public enum PolicyKind {
  EFFECT_AWARE(0, Listed.BY_DEFAULT, Listed.BY_DEFAULT),
  ALGORITHM_1(4, Listed.BY_DEFAULT, Listed.IF_NAMED, "eta", "discount"),
  QAOI_AWARE(5, Listed.BY_DEFAULT, Listed.IF_NAMED),
  VOI_AWARE(6, Listed.BY_DEFAULT, Listed.IF_NAMED),
  PERIODIC(1, Listed.BY_DEFAULT, Listed.BY_DEFAULT, "rate", "period"),
  PERIODIC_RETRY(7, Listed.IF_NAMED, Listed.IF_NAMED, "rate", "period"),
  BINOMIAL(2, Listed.BY_DEFAULT, Listed.BY_DEFAULT, "rate", "period"),
  MARKOVIAN(3, Listed.BY_DEFAULT, Listed.IF_NAMED, "rate", "period"),
  TABLE(7, Listed.IF_GIVEN, Listed.IF_GIVEN, "pull_from_age", "file"),
  OLDEST_FIRST(3, Listed.IF_NAMED, Listed.BY_DEFAULT, "rate", "period"),
  MAX_WEIGHT(4, Listed.IF_NAMED, Listed.BY_DEFAULT, "rate", "period"),
  INDEX(5, Listed.IF_NAMED, Listed.IF_GIVEN, "index", "rate", "period"),
  ADAPTIVE(8, Listed.IF_NAMED, Listed.IF_NAMED, "prior"),
  PUSH(9, Listed.IF_NAMED, Listed.IF_NAMED),
  ON_CHANGE(10, Listed.IF_NAMED, Listed.IF_NAMED, "delta", "min_gap", "max_gap", "acknowledged"),
  /** A policy of the user's own, which {@code pullwise step} serves. */
  OWN(11, Listed.IF_NAMED, Listed.IF_NAMED);

  /** When {@code compare} runs a policy, besides when it is the scenario's own. */
  public enum Listed {
    BY_DEFAULT,
    /** If the scenario sets one of the keys that only this policy reads. */
    IF_GIVEN,
    IF_NAMED
  }

  private final int colour;
  private final Listed alone;
  private final Listed inFleet;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> keys;

  PolicyKind(int colour, Listed alone, Listed inFleet, String... keys) {
    this.colour = colour;
    this.alone = alone;
    this.inFleet = inFleet;
    this.keys = Stream.of(keys).map(key -> "policy." + key).toList();
  }

  /** Reads a name from {@code --policies}. */
  public static PolicyKind parse(String name) {
    return new Setting("a policy", new Value.Scalar("--policies", name.strip())).choice(named());
  }

  /** Those that a scenario or an option can name. */
  public static List<PolicyKind> named() {
    return Stream.of(values()).filter(kind -> kind != OWN).toList();
  }

  /** Its place in the charts' palette. */
  public int colour() {
    return colour;
  }

  public Listed listed(boolean fleet) {
    return fleet ? inFleet : alone;
  }

  /** The keys that it reads, of those that not every policy does. */
  public List<String> keys() {
    return keys;
  }

  /** Whether the sensor decides when to send. */
  public boolean pushes() {
    return this == PUSH || this == ON_CHANGE;
  }

  /** Whether it is one of the paper's solvers, whose model has independent loss and no delay. */
  public boolean isThePapersOwn() {
    return this == ALGORITHM_1 || this == QAOI_AWARE || this == VOI_AWARE;
  }

  /** Whether it is told how often to ask, and so can be given another policy's rate. */
  public boolean isBaseline() {
    return keys.contains("policy.rate");
  }

  @Override
  public String toString() {
    return Text.word(this);
  }
}
