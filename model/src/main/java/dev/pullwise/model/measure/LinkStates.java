package dev.pullwise.model.measure;

import dev.pullwise.model.fleet.FleetLinks;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;

/**
 * What is true and what is held on every link, as columns. It is also the view of one link at a
 * time, so that scoring a slot makes no object.
 */
final class LinkStates implements SlotEnd {
  final double[] trueReading;
  final double[] heldReading;
  final double[] estimate;

  private final Truth[] rules;
  private final double[][] typical;
  private final int[] heldSlot;
  private final int[] heldLevel;
  private final int[] trueLevel;
  private final int[] groups;
  private final int[] wrongSlots;
  private final int[] pulledIn;
  private final int[] deliveredIn;
  private int[] states = new int[0];
  private int slot;
  private int link;

  LinkStates(List<Truth> perGroup, FleetLinks links) {
    rules = links.perLink(perGroup, Truth[]::new);
    typical =
        links.perLink(
            perGroup.stream()
                .map(truth -> truth.readings().stream().mapToDouble(reading -> reading).toArray())
                .toList(),
            double[][]::new);
    trueReading = new double[rules.length];
    heldReading = Arrays.stream(typical).mapToDouble(readings -> readings[0]).toArray();
    estimate = new double[rules.length];
    Arrays.fill(estimate, Double.NaN);
    heldSlot = new int[rules.length];
    heldLevel = new int[rules.length];
    trueLevel = new int[rules.length];
    groups = IntStream.range(0, rules.length).map(links::groupOf).toArray();
    wrongSlots = new int[rules.length];
    pulledIn = new int[rules.length];
    deliveredIn = new int[rules.length];
  }

  void noteStates(int[] ofLinks) {
    states = ofLinks;
  }

  void notePull(int of) {
    pulledIn[of] = slot + 1;
  }

  /** Returns whether the update is newer than the one held, and so takes its place. */
  boolean take(int of, int sampledSlot, int level, double reading) {
    deliveredIn[of] = slot + 1;
    if (sampledSlot <= heldSlot[of]) {
      return false;
    }
    heldSlot[of] = sampledSlot;
    heldLevel[of] = level;
    heldReading[of] = Double.isNaN(reading) ? typical[of][level] : reading;
    return true;
  }

  /** Returns the number of the slot that has ended, counted from 1. */
  int endSlot(Referee.Sources sources) {
    for (int each = 0; each < rules.length; each++) {
      int level = sources.level(each);
      trueLevel[each] = level;
      double reading = sources.reading(each);
      trueReading[each] = Double.isNaN(reading) ? typical[each][level] : reading;
      // Arithmetic in place of a branch, which the processor would mispredict here.
      wrongSlots[each] = (wrongSlots[each] + 1) & (-(level ^ heldLevel[each]) >> 31);
    }
    return ++slot;
  }

  /** Moves the view to a link. */
  LinkStates at(int viewed) {
    link = viewed;
    return this;
  }

  @Override
  public int age() {
    return slot - heldSlot[link] + 1;
  }

  @Override
  public int level() {
    return heldLevel[link];
  }

  @Override
  public int trueLevel() {
    return trueLevel[link];
  }

  @Override
  public int group() {
    return groups[link];
  }

  @Override
  public int state() {
    return states.length == 0 ? 0 : states[link];
  }

  @Override
  public boolean pulled() {
    return pulledIn[link] == slot;
  }

  @Override
  public boolean delivered() {
    return deliveredIn[link] == slot;
  }

  @Override
  public double truth() {
    return trueReading[link];
  }

  @Override
  public double held() {
    return heldReading[link];
  }

  @Override
  public double estimate() {
    return estimate[link];
  }

  @Override
  public int wrongSlots() {
    return wrongSlots[link];
  }

  @Override
  public Truth rules() {
    return rules[link];
  }
}
