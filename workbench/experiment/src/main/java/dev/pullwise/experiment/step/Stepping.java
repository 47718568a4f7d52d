package dev.pullwise.experiment.step;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.annotation.JsonInclude;
import dev.pullwise.experiment.plan.Outside;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.policies.Planner;
import dev.pullwise.files.Text;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.link.SlotLoop;
import dev.pullwise.model.link.Tally;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.math.BigInteger;
import java.util.Arrays;
import java.util.Collection;
import java.util.IntSummaryStatistics;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/** The protocol of {@code pullwise step}, which docs/python.md describes. */
public final class Stepping {
  private static final int PROTOCOL = 1;
  private static final Pattern RESET = Pattern.compile("reset(?:\\s+(-?\\d{1,19}))?");

  /** Ends the episode under way. */
  private static final class Reset extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  /** The first line. */
  private record Greeting(
      int protocol,
      String version,
      int slots,
      int replications,
      String aim,
      double budgetPerSlot,
      boolean hardBudget,
      List<SensorInfo> sensors,
      List<List<String>> links,
      List<FieldLayout> fields,
      List<String> warnings,
      @JsonInclude(JsonInclude.Include.NON_EMPTY) List<Range> variables) {}

  /** The values that a variable takes, over all sensors. One that lacks it shows 0. */
  private record Range(String name, int least, int most) {}

  private record SensorInfo(String name, int levels, int maxAge, double queryCost) {}

  private record FieldLayout(String name, String type, List<Integer> shape) {}

  private final Lines lines;
  private final Scenario scenario;
  private final boolean compares;
  private long seed;
  private int nextReplication;
  private boolean stopped;

  /** A policy that is compared runs once, on the scenario's own seed, and gets no reward. */
  public Stepping(Lines lines, Scenario scenario, boolean compares) {
    this.lines = lines;
    this.scenario = scenario;
    this.compares = compares;
    seed = scenario.seed();
  }

  /** For a comparison, as the schedule of the policy with this name. */
  public Outside schedule(String name) {
    return new Outside(name, polling -> new ExternalScheduler(this, scenario, polling, null));
  }

  /** Says what will be stepped, and waits for the first reset. */
  public void greet(Plan plan, Collection<String> warnings) {
    Roster roster = scenario.roster();
    int replications = scenario.replications();
    lines.say(
        new Greeting(
            PROTOCOL,
            Protocol.release(),
            scenario.slots(),
            replications,
            plan.aim().key(),
            scenario.budget().perSlot(),
            scenario.budget().isHard(),
            IntStream.range(0, roster.sensors())
                .mapToObj(
                    sensor -> {
                      int group = roster.groupOf(sensor);
                      return new SensorInfo(
                          roster.nameOf(sensor),
                          roster.groups().get(group).levels(),
                          plan.models().get(group).sensor().goe().maxAge(),
                          scenario.budget().costs().get(group));
                    })
                .toList(),
            IntStream.range(0, roster.sensors())
                .filter(roster::leads)
                .mapToObj(
                    sensor ->
                        Arrays.stream(roster.onLinkOf(sensor)).mapToObj(roster::nameOf).toList())
                .toList(),
            fields().stream()
                .map(
                    field ->
                        new FieldLayout(
                            field.key(),
                            field.type(),
                            field.width() == Field.Width.ONE
                                ? List.of(replications)
                                : List.of(replications, field.width().in(roster))))
                .toList(),
            List.copyOf(warnings),
            scenario.variableNames().stream().map(this::rangeOf).toList()));
    while (!resets(lines.next())) {
      lines.refuse(
          "No episode is under way. Send reset" + (compares ? "." : ", or reset and a seed."));
    }
  }

  /** Runs episode after episode, until the input ends. The scenario is to have no warm-up. */
  public void serve() {
    var roles = new AtomicReference<SlotLoop>();
    Plan plan =
        new Planner(
                scenario,
                List.of(
                    new Outside(
                        PolicyKind.OWN.toString(),
                        polling ->
                            new ExternalScheduler(
                                this,
                                scenario,
                                polling,
                                rewards -> take(requireNonNull(roles.get()), rewards)))))
            .plan(PolicyKind.OWN);
    greet(plan, plan.warnings());
    while (true) {
      roles.set(
          plan.trial(plan.aim().needsTruth()).join(seed, nextReplication, scenario.replications()));
      nextReplication = (nextReplication + scenario.replications()) % (1 << 30);
      try {
        // The slot after the last only opens, to say how the episode ended.
        requireNonNull(roles.get()).runSlots(scenario.slots() + 1);
      } catch (Reset asked) {
        // The next episode starts.
      }
    }
  }

  private Range rangeOf(String name) {
    IntSummaryStatistics values =
        scenario.states().stream()
            .flatMapToInt(space -> Arrays.stream(space.valuesOf(name)))
            .summaryStatistics();
    return new Range(name, values.getMin(), values.getMax());
  }

  List<Field> fields() {
    return Field.all(scenario.variableNames())
        .filter(field -> !(compares && field.tellsTruth()))
        .toList();
  }

  /**
   * Says what is known after so many slots, and returns once {@code wanted} holds the next action.
   */
  void exchange(int slot, Reply reply, byte[] wanted) {
    try {
      awaitAction(slot, reply, wanted);
    } catch (Lines.Closed closed) {
      stopped = true;
      throw compares && slot > 0 ? new Outside.Stopped(slot) : closed;
    }
  }

  /** Whether the other side went away within an episode. */
  public boolean hasStopped() {
    return stopped;
  }

  private void awaitAction(int slot, Reply reply, byte[] wanted) {
    lines.say(slot, slot == scenario.slots(), reply);
    while (true) {
      String request = lines.next();
      if (!request.startsWith("step")) {
        if (!compares && resets(request)) {
          throw new Reset();
        }
        lines.refuse(
            Text.quote(request)
                + " is no request here. Send step and a 0 or 1 for each link"
                + (compares ? "." : ", or reset and perhaps a whole number as its seed."));
      } else if (slot == scenario.slots()) {
        lines.refuse("The episode has ended after " + Text.count(slot, "slot") + ". Send reset.");
      } else if (parses(request, wanted)) {
        return;
      } else {
        lines.refuse(
            "step needs "
                + Text.count(wanted.length, "digit")
                + ": a 0 or 1 for each of "
                + Text.count(scenario.roster().links(), "link")
                + " in each of "
                + Text.count(scenario.replications(), "replication")
                + ". It got "
                + Text.quote(request.substring("step".length()).strip())
                + ".");
      }
    }
  }

  private static boolean parses(String request, byte[] wanted) {
    int count = 0;
    for (int at = "step".length(); at < request.length(); at++) {
      int digit = request.charAt(at) - '0';
      if ((digit & ~1) == 0 && count < wanted.length) {
        wanted[count++] = (byte) digit;
      } else if (request.charAt(at) != ' ') {
        return false;
      }
    }
    return count == wanted.length;
  }

  /** A seed starts again from the first replications. Without one, the next ones follow. */
  private boolean resets(String request) {
    Matcher reset = RESET.matcher(request);
    if (!reset.matches()
        || (reset.group(1) != null
            && (compares || new BigInteger(reset.group(1)).bitLength() >= Long.SIZE))) {
      return false;
    }
    if (reset.group(1) != null) {
      seed = Long.parseLong(reset.group(1));
      nextReplication = 0;
    }
    return true;
  }

  /** Emptying the sums after each slot leaves just that slot's score in them, to the bit. */
  private void take(SlotLoop roles, double[] rewards) {
    NamedMeasure aim = scenario.policy().aim();
    Tally tally = roles.actuation().tally();
    double[] sums =
        roles
            .channel()
            .refereed()
            .getOrDefault(
                aim.key(),
                aim == Measure.AGE
                    ? Arrays.stream(tally.ageSum).asDoubleStream().toArray()
                    : aim == Measure.NGOE ? tally.ngoeSum : tally.goeSum);
    Roster roster = scenario.roster();
    Arrays.fill(rewards, 0);
    for (int sensor = 0; sensor < roster.sensors(); sensor++) {
      double share = aim.direction() * aim.shareOf(roster.weightOf(sensor), roster.sensors());
      for (int replication = 0; replication < rewards.length; replication++) {
        rewards[replication] += share * sums[replication * roster.sensors() + sensor];
      }
    }
    Arrays.fill(sums, 0);
    Arrays.fill(tally.ageSum, 0);
  }
}
