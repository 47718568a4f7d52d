package dev.pullwise.logs.cell;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class NumeralTest {
  /** A plus sign changes nothing, but it sends a cell through the general patterns. */
  @Test
  void theUsualSpellingIsReadAsThePatternsReadIt() {
    var random = new Random(1);
    for (int draw = 0; draw < 5000; draw++) {
      String cell = digits(random, random.nextInt(6)) + "." + digits(random, 1 + random.nextInt(4));
      Numeral general = Numeral.parse("+" + cell);

      assertThat(Numeral.parse(cell)).as(cell).isNotNull().isEqualTo(general);
      assertThat(Numeral.parse("-" + cell))
          .as(cell)
          .isEqualTo(new Numeral(-general.value(), general.mark(), ""));
    }
  }

  private static String digits(Random random, int count) {
    return random.ints(count, 0, 10).mapToObj(String::valueOf).collect(Collectors.joining());
  }
}
