package dev.pullwise.model.rank;

import dev.pullwise.model.Streams;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.model.wait.WaitTable;
import java.util.List;
import java.util.stream.IntStream;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A fixed table or a timer for each group of sensors. Where more want a query than may have one,
 * the oldest go first.
 */
public record TableSchedule(List<WaitTable> tables) implements Schedule {
  @Override
  public Scheduler start(Polling polling) {
    WaitTable[] byLink = polling.links().perLink(tables, WaitTable[]::new);
    UniformRandomProvider[] coins = polling.links().streams(Streams.POLICY);
    double[] phases =
        IntStream.range(0, byLink.length).mapToDouble(polling.links()::phaseOf).toArray();
    Knowledge known = polling.known();
    return new RankedScheduler(
        polling,
        (link, group) -> {
          WaitTable table = byLink[link];
          boolean pulls =
              table.isTimer()
                  ? isDue(table.timerRate(), phases[link], known.slot())
                  : coins[link].nextDouble()
                      < table.pullProbability(
                          known.age(link), known.column(link), known.waitOf(link));
          return pulls ? Ranking.MUST : Ranking.NEVER;
        },
        Pace.FREE);
  }

  private static boolean isDue(double rate, double phase, int slot) {
    return (long) (slot * rate + phase) > (long) ((slot - 1) * rate + phase);
  }
}
