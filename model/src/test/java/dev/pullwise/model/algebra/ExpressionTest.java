package dev.pullwise.model.algebra;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ExpressionTest {
  private static Expression of(String text) {
    return Expression.of("key", text, List.of("x"), "x + 1");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "x < 2; 1 0 0",
        "x <= 2; 1 1 0",
        "x > 2; 0 0 1",
        "x >= 2; 0 1 1",
        "x == 2; 0 1 0",
        "x != 2; 1 0 1",
        "x + 1 > 2 * 1; 0 1 1",
        "x>-1; 1 1 1",
        "if(x - 2, 7, 8); 7 8 7",
        "if(x == 2, 5, 1 / (x - 2)); -1 5 1",
        "(x - 2) % 2; -1 0 1",
        "(x > 1) * (x < 3); 0 1 0",
        "(x > 1) == (x > 2); 1 0 1",
        "max(x < 2, x > 2); 1 0 1"
      })
  void givesAtOneTwoAndThree(String text, String expected) {
    assertThat(IntStream.of(1, 2, 3).mapToObj(x -> "" + (int) of(text).at(x)))
        .containsExactly(expected.split(" ", -1));
  }

  @Test
  void aTestOfNoNumberGivesNoNumber() {
    assertThat(
            Stream.of("sqrt(x) > 0", "0 < sqrt(x)", "if(sqrt(x), 1, 2)")
                .map(text -> of(text).at(-1)))
        .allMatch(result -> result.isNaN());
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "y + 1; The name y is unknown",
        "x2; The name x2 is unknown",
        "x = 1; write ==",
        "1 < x < 3; Two comparisons in a row",
        "(1 < (x) < 3); Two comparisons in a row",
        "x && 1; multiply two tests",
        "x and 1; multiply two tests",
        "chance(0.5); only in a variable's next",
        "if(x, 1); parse. Use x, numbers"
      })
  void namesTheMistake(String text, String said) {
    assertThatThrownBy(() -> of(text)).hasMessageContainingAll("key is \"" + text + "\"", said);
  }

  @Test
  void numbersItsChancesAndKnowsWhatItReads() {
    Expression expression =
        Expression.withChance("key", "10 * chance(x / 4) + chance(1e-3)", List.of("x", "y"), "");

    assertThat(expression.given((place, probability) -> place + probability, new double[] {1, 0}))
        .isEqualTo(2.5 + 1.001);
    assertThat(List.of(expression.chances(), expression.uses("x"), expression.uses("y")))
        .containsExactly(2, true, false);
    assertThat(Stream.of("pi", "if", "log", "not", "battery").map(Expression::isReserved))
        .containsExactly(true, true, true, true, false);
  }
}
