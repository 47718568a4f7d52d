package dev.pullwise.model.schedule;

import dev.pullwise.model.ModelException;
import dev.pullwise.model.RandomStream;
import dev.pullwise.model.Streams;
import dev.pullwise.model.Table;
import dev.pullwise.model.internal.slot.Generators;
import dev.pullwise.model.policy.PacedPolicy;
import dev.pullwise.model.policy.Policy;
import dev.pullwise.model.policy.TablePolicy;
import java.util.Arrays;

/** A {@link Policy} for a lone sensor, behind the scheduler's interface. */
public record PolicySchedule(Policy policy) implements Schedule {
  @Override
  public Scheduler start(Polling polling) {
    if (polling.links().sensors() > 1) {
      throw new ModelException("policy.kind", "This policy serves one sensor, and no fleet.");
    }
    Scheduler wanting =
        policy instanceof TablePolicy plain
            ? lookingUp(plain.table(), polling)
            : linkByLink(polling);
    return polling.allowance().mayRefuse()
        ? chosen -> paidFor(polling, chosen, wanting.choose(chosen))
        : wanting;
  }

  private Scheduler linkByLink(Polling polling) {
    Policy.Controller[] controllers =
        Arrays.stream(polling.links().streams(Streams.POLICY))
            .map(policy instanceof PacedPolicy paced ? paced.starter() : policy::start)
            .toArray(Policy.Controller[]::new);
    return chosen -> wanted(controllers, polling.known(), chosen);
  }

  /** Decides as the table's controllers would, with all links' coins drawn at once. */
  private static Scheduler lookingUp(Table table, Polling polling) {
    Generators coins = Generators.ofSensors(RandomStream.POLICY, polling.links());
    long[] thresholds = Arrays.stream(table.cells()).mapToLong(Generators::threshold).toArray();
    int[] states = new int[polling.links().count()];
    return chosen -> {
      polling.known().fillStates(states, 0, states.length, 0, table.maxAge(), table.levels());
      long[] bits = coins.next();
      int count = 0;
      for (int link = 0; link < bits.length; link++) {

        chosen[count] = link;
        count += Generators.isUnder(bits[link], thresholds[states[link]]);
      }
      return count;
    };
  }

  private static int wanted(Policy.Controller[] controllers, Knowledge known, int[] chosen) {
    int slot = known.slot();
    int count = 0;
    for (int link = 0; link < controllers.length; link++) {
      // Arithmetic in place of a branch, which the processor could not foresee here.
      chosen[count] = link;
      count +=
          controllers[link].queries(slot, known.age(link), known.level(link), known.queries(link));
    }
    return count;
  }

  private static int paidFor(Polling polling, int[] chosen, int wanted) {
    int count = 0;
    for (int index = 0; index < wanted; index++) {
      chosen[count] = chosen[index];
      count += polling.allowance().pay(polling.links(), chosen[index]) ? 1 : 0;
    }
    return count;
  }
}
