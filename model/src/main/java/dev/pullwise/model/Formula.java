package dev.pullwise.model;

/** The GoE of holding an update, from its age and its value. */
@FunctionalInterface
public interface Formula {
  double at(int age, double value);

  /** Reads arithmetic on {@code age} and {@code value}, such as {@code value / age}. */
  static Formula parse(String text) {
    if (text.length() > Limits.FORMULA_LENGTH) {
      throw new ModelException(
          "goe.formula",
          "goe.formula has "
              + text.length()
              + " characters, over the limit of "
              + Limits.FORMULA_LENGTH
              + ". Shorten it.");
    }
    try {
      return Arithmetic.of(text);
    } catch (RuntimeException e) {
      throw new ModelException(
          "goe.formula",
          "goe.formula is \""
              + text
              + "\", which doesn't parse. Use age, value, numbers, + - * / ^, matching brackets and"
              + " functions such as exp, log, sqrt, min and max, as in value * exp(-0.3 * age).");
    }
  }
}
