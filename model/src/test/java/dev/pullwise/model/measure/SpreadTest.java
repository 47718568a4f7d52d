package dev.pullwise.model.measure;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class SpreadTest {
  @Test
  void givesAScoreThatOccurredAndIsNeverTooLow() {
    var odd = new Spread();
    var even = new Spread();
    IntStream.rangeClosed(1, 100_000).forEach(score -> (score % 2 == 0 ? even : odd).add(score));
    odd.addAll(even);

    assertThat(odd.quantile(0.95)).isBetween(95_000.0, 95_000 * 1.004);
    assertThat(odd.quantile(1)).isEqualTo(100_000);
    assertThat(new Spread().quantile(1)).isNaN();
  }

  @Test
  void theRefereeWeighsEachErrorAndLeavesOutTheWarmUp() {
    var roster = new Roster(List.of(new Roster.Group("", 1, 0.5, 2, 0)));
    var referee =
        new Referee(
            List.of(new Truth(List.of(0.0, 1.0), null, null)), new FleetLinks(1, 0, 1, roster), 1);
    Map<NamedMeasure, Spread> spreads = referee.keepSpreads();
    for (double reading : new double[] {100, 0, 0, 2, 6}) {
      referee.score(
          new Referee.Sources() {
            @Override
            public int level(int link) {
              return 0;
            }

            @Override
            public double reading(int link) {
              return reading;
            }
          });
    }

    assertThat(spreads)
        .hasEntrySatisfying(
            Measure.ERROR,
            spread ->
                assertThat(List.of(spread.quantile(0.5), spread.quantile(0.75), spread.quantile(1)))
                    .containsExactly(0.0, 1.0, 3.0));
  }
}
