package dev.pullwise.model.internal.slot;

import static org.assertj.core.api.Assertions.assertThat;

import dev.pullwise.model.RandomStream;
import dev.pullwise.model.Streams;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import java.util.Arrays;
import java.util.List;
import org.apache.commons.rng.UniformRandomProvider;
import org.junit.jupiter.api.Test;

class GeneratorsTest {
  private static final FleetLinks LINKS =
      new FleetLinks(
          7,
          3,
          20,
          new Roster(
              List.of(
                  new Roster.Group("a", 2, 1, 2, 0, "hub"), new Roster.Group("b", 1, 1, 2, 99))));

  @Test
  void drawsWhatEachLinksOwnGeneratorWould() {
    Generators all = Generators.ofSensors(RandomStream.SOURCE, LINKS);
    UniformRandomProvider[] each = LINKS.streams(Streams.SOURCE);
    for (int slot = 0; slot < 100; slot++) {
      assertThat(all.next())
          .containsExactly(
              Arrays.stream(each).mapToLong(UniformRandomProvider::nextLong).toArray());
    }
  }

  @Test
  void sensorsOnOneLinkDrawAlike() {
    long[] bits = Generators.ofLinks(RandomStream.LOSS, LINKS).next();
    assertThat(bits[1]).isEqualTo(bits[0]).isNotEqualTo(bits[2]);
  }

  @Test
  void aDrawIsUnderTheBarJustWhenItsFractionIs() {
    long half = Long.MIN_VALUE;
    assertThat(Generators.isUnder(half, Generators.threshold(0.5))).isZero();
    assertThat(Generators.isUnder(half - 1, Generators.threshold(0.5))).isOne();
    assertThat(Generators.isUnder(0, Generators.threshold(0))).isZero();
    assertThat(Generators.isUnder(-1, Generators.threshold(1))).isOne();
  }
}
