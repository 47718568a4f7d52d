package dev.pullwise.model.internal.slot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class BatchTest {
  @Test
  void growsWithoutLosingAMessage() {
    var updates = new Updates();
    IntStream.range(0, 100).forEach(link -> updates.add(link, 7, link + 2, link + 0.5));
    var odd = new Updates();
    odd.addFailure(500, 1);
    var lost = new Messages();

    // Odd links pass. Of the even ones, every other is lost, and the rest are delayed.
    odd.addPassing(
        updates,
        7,
        IntStream.range(0, 100).map(link -> link % 2 == 1 ? 0 : link % 4 - 1).toArray(),
        lost);

    assertThat(List.of(odd.size(), lost.size(), lost.link(24), lost.slot(24)))
        .containsExactly(51, 25, 96, 7);
    assertThat(List.<Number>of(odd.link(50), odd.slot(50), odd.level(50), odd.reading(50)))
        .containsExactly(99, 7, 101, 99.5);
    assertThat(List.of(odd.anyFailed(), odd.failed(0), odd.failed(1), updates.anyFailed()))
        .containsExactly(true, true, false, false);
    odd.removeReadings();
    assertThat(odd.reading(50)).isNaN();
  }

  @Test
  void updatesWithoutAReadingStaySoBesideOneThatHasOne() {
    var updates = new Updates();
    updates.add(0, 1, 0, 20.5);
    updates.clear();
    updates.add(0, 2, 0, Double.NaN);
    updates.add(1, 2, 0, 21.5);

    assertThat(List.of(updates.reading(0), updates.reading(1))).containsExactly(Double.NaN, 21.5);
  }

  @Test
  void aResetLeavesNothingOfTheLastSlot() {
    var batch = new Batch();
    List<Messages> kinds = List.of(batch.queries(), batch.acks(), batch.updates(), batch.pushed());
    kinds.forEach(kind -> kind.add(1, 1));
    batch.updates().addFailure(1, 1);
    batch.truth().start(1, 0);
    batch.setTick(1, 3);
    assertThat(batch.truth().isPresent()).isTrue();

    batch.reset(2);

    assertThat(kinds).allMatch(kind -> kind.size() == 0);
    assertThat(List.of(batch.tick(), batch.ticksMissing())).containsExactly(2, 0);
    assertThat(List.of(batch.truth().isPresent(), batch.updates().anyFailed(), batch.isClosing()))
        .containsOnly(false);
  }

  @Test
  void aSharedLinksEntriesAreOneMessageThatCountsForEachOfItsSensors() {
    var roster =
        new Roster(
            List.of(new Roster.Group("a", 2, 1, 2, 0, "hub"), new Roster.Group("b", 1, 1, 2, 9)));
    var traffic = new Traffic(new FleetLinks(1, 0, 2, roster));
    var queries = new Messages();
    queries.addAll(new int[] {0, 1, 3, 4, 5}, 5, 1);

    traffic.of(Flow.QUERIES_SENT).add(queries);

    Map<Flow, Long> totals = new HashMap<>();
    traffic.forEachTotal(totals::put);
    assertThat(totals).isEqualTo(Map.of(Flow.QUERIES_SENT, 3L));
    assertThat(traffic.bySensor().get("queries_sent")).containsExactly(2, 2, 1);
    assertThat(new Traffic(new FleetLinks(1, 0, 2, Roster.ONE)).bySensor()).isEmpty();
  }
}
