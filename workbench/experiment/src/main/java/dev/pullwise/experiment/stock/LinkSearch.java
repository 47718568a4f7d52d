package dev.pullwise.experiment.stock;

import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.plan.StepSearch;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.StockRule;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Finds the stock settings with which one link keeps within a rate, on the readings that were
 * fitted. Sensors that share the link get the same gaps, and steps in proportion to how fast they
 * change.
 */
final class LinkSearch {
  /** The gaps that are tried, in mean waits between sends. */
  private static final double[] MIN_GAPS = {0, 0.25, 0.5, 0.75, 1};

  private static final double[] MAX_GAPS = {4, 8, 2, 1.4, 1};
  private static final int HALVINGS = 11;

  /** A sensor on the link. */
  record Member(StepSearch readings, StepScale scale, double weight, Truth.@Nullable Alarm alarm) {}

  /** A rule for each member, with its loss. */
  record Found(List<StockRule> rules, double rate, List<Double> losses, double weightedLoss) {}

  /** All that tells one system's search from another's, so that two alike share one. */
  private record Abilities(StockRule.Logic logic, int longestGap, boolean watchesAlarms) {}

  private final List<Member> members;
  private final Scenario.OnChangeKeys given;
  private final double rate;
  private final double slotSeconds;
  private final double[][] readings;
  private final double[] changes;
  private final int slots;
  private final Map<Abilities, Found> found = new HashMap<>();

  LinkSearch(List<Member> members, Scenario.OnChangeKeys given, double rate, double slotSeconds) {
    this.members = members;
    this.given = given;
    this.rate = rate;
    this.slotSeconds = slotSeconds;
    readings =
        members.stream().map(member -> member.readings().readings()).toArray(double[][]::new);
    slots = Arrays.stream(readings).mapToInt(each -> each.length).min().orElseThrow();
    changes = members.stream().mapToDouble(member -> member.scale().changeOver(gap(1))).toArray();
  }

  synchronized Found best(StockDevice device) {
    int wanted =
        Math.max(
            gaps(MAX_GAPS, given.maxGap()).max().orElseThrow(),
            gaps(MIN_GAPS, given.minGap()).max().orElseThrow());
    return found.computeIfAbsent(
        new Abilities(
            device.logic,
            (int) Math.min(wanted, device.longestSeconds / slotSeconds),
            device == StockDevice.LWM2M
                && members.stream().anyMatch(member -> member.alarm() != null)),
        this::search);
  }

  /** It settles the least gap first, and then the heartbeat. */
  private Found search(Abilities can) {
    // A heartbeat that is too slow for the system gives way to none, or to the slowest that it has.
    int[] maxGaps =
        gaps(MAX_GAPS, given.maxGap())
            .flatMap(
                gap ->
                    gap <= can.longestGap()
                        ? IntStream.of(gap)
                        : IntStream.of(StockRule.NEVER, can.longestGap()))
            .filter(gap -> gap > 0)
            .distinct()
            .toArray();
    Found first =
        gaps(MIN_GAPS, given.minGap())
            .map(gap -> Math.max(1, Math.min(gap, Math.min(maxGaps[0], can.longestGap()))))
            .distinct()
            .mapToObj(minGap -> spending(can, minGap, maxGaps[0]))
            .reduce(this::better)
            .orElseThrow();
    int minGap = first.rules().get(0).minGap();
    return Arrays.stream(maxGaps)
        .skip(1)
        .filter(maxGap -> maxGap >= minGap)
        .mapToObj(maxGap -> spending(can, minGap, maxGap))
        .reduce(first, this::better);
  }

  private IntStream gaps(double[] waits, @Nullable Integer fixed) {
    return (fixed != null ? IntStream.of(fixed) : Arrays.stream(waits).mapToInt(this::gap))
        .map(this::inWholeSeconds);
  }

  private int gap(double waits) {
    return (int) Math.max(1, Math.min(1e9, Math.ceil(waits / rate - 1e-6)));
  }

  /** The gap that a device keeps, since it is told in whole seconds. */
  private int inWholeSeconds(int gap) {
    return slotSeconds >= 1
        ? gap
        : (int) Math.ceil(Math.ceil(gap * slotSeconds - 1e-6) / slotSeconds - 1e-6);
  }

  /** The smallest steps that keep within the rate, or else the largest that can fire. */
  private Found spending(Abilities can, int minGap, int maxGap) {
    double tooSmall = 1e-3;
    double enough = 1e3;
    for (int halving = 0; halving < HALVINGS && given.delta() == null; halving++) {
      double middle = Math.sqrt(tooSmall * enough);
      if (keepsTheRate(
          sends(rules(can, middle, minGap, maxGap), true).cardinality() / (double) slots)) {
        enough = middle;
      } else {
        tooSmall = middle;
      }
    }
    List<StockRule> rules = rules(can, enough, minGap, maxGap);
    BitSet sends = sends(rules, false);
    List<Double> losses =
        members.stream().map(member -> member.readings().played(sending(sends)).loss()).toList();
    return new Found(
        rules,
        sends.cardinality() / (double) slots,
        losses,
        IntStream.range(0, members.size())
            .mapToDouble(at -> members.get(at).weight() * losses.get(at))
            .sum());
  }

  private List<StockRule> rules(Abilities can, double times, int minGap, int maxGap) {
    List<StockRule> rules = new ArrayList<>();
    for (int at = 0; at < members.size(); at++) {
      Member member = members.get(at);
      Double fixed = given.delta();
      double step = fixed != null ? fixed : Math.min(times * changes[at], member.scale().largest());
      rules.add(
          new StockRule(
              can.logic(),
              member.scale().typed(step),
              minGap,
              maxGap,
              can.watchesAlarms() ? member.alarm() : null));
    }
    return rules;
  }

  /** The slots in which the link sends. Without acks, they don't depend on what is lost. */
  private BitSet sends(List<StockRule> rules, boolean stopsOverTheRate) {
    PushRule.Sender[] senders =
        rules.stream().map(StockRule::start).toArray(PushRule.Sender[]::new);
    var sends = new BitSet(slots);
    double most = stopsOverTheRate ? rate * slots + 2 : slots;
    for (int slot = 0, count = 0; slot < slots && count <= most; slot++) {
      boolean wanted = false;
      for (int at = 0; at < senders.length; at++) {
        wanted |= senders[at].wants(slot + 1, 0, readings[at][slot]);
      }
      count += wanted ? 1 : 0;
      for (int at = 0; wanted && at < senders.length; at++) {
        senders[at].sent(slot + 1, readings[at][slot]);
        sends.set(slot);
      }
    }
    return sends;
  }

  private PushRule.Sender sending(BitSet sends) {
    return new PushRule.Sender() {
      @Override
      public boolean wants(int slot, int level, double reading) {
        return sends.get((slot - 1) % slots);
      }

      @Override
      public void sent(int slot, double reading) {}

      @Override
      public void acked(int sampledSlot, int level, double reading) {}
    };
  }

  /** The first send is free, as every device makes it. */
  private boolean keepsTheRate(double sent) {
    return sent <= rate + 1.0 / slots;
  }

  private Found better(Found best, Found other) {
    boolean wins =
        keepsTheRate(best.rate())
            ? keepsTheRate(other.rate()) && other.weightedLoss() < best.weightedLoss()
            : other.rate() < best.rate();
    return wins ? other : best;
  }
}
