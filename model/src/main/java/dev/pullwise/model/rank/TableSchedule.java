package dev.pullwise.model.rank;

import dev.pullwise.model.Streams;
import dev.pullwise.model.schedule.Knowledge;
import dev.pullwise.model.schedule.Polling;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.model.schedule.Scheduler;
import dev.pullwise.model.wait.WaitTable;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;

/**
 * A fixed table for each group of sensors. Where more want a query than may have one, the oldest go
 * first.
 */
public record TableSchedule(List<WaitTable> tables) implements Schedule {
  @Override
  public Scheduler start(Polling polling) {
    WaitTable[] byLink = polling.links().perLink(tables, WaitTable[]::new);
    UniformRandomProvider[] coins = polling.links().streams(Streams.POLICY);
    Knowledge known = polling.known();
    return new RankedScheduler(
        polling,
        (link, group) ->
            coins[link].nextDouble()
                    < byLink[link].pullProbability(
                        known.age(link), known.level(link), known.waitOf(link))
                ? Ranking.MUST
                : Ranking.NEVER,
        Pace.FREE);
  }
}
