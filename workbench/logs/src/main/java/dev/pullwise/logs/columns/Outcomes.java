package dev.pullwise.logs.columns;

import dev.pullwise.logs.table.ColumnNames;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The words with which a loss log tells a packet's fate. */
public final class Outcomes {
  private static final Pattern ARRIVED =
      Pattern.compile(
          "received|receive|recv|rx|ok|success(ful)?|succeeded|delivered|arrived|ack|acked|reply|replied|up|alive|reachable|pass|passed|online|true|yes");
  private static final Pattern LOST =
      Pattern.compile(
          "lost|loss|drop|dropped|fail|failed|failure|timeout|timed|down|error|unreachable|missed|missing|dead|offline|nack|no|not|false");

  private Outcomes() {}

  /**
   * Whether a cell or a column's name speaks of an arrival, or else of a loss; null for neither. A
   * word of loss outweighs the others, as in "no reply".
   */
  public static @Nullable Boolean of(String text) {
    List<String> words = ColumnNames.words(text);
    return words.stream().anyMatch(LOST.asMatchPredicate())
        ? Boolean.FALSE
        : words.stream().anyMatch(ARRIVED.asMatchPredicate()) ? Boolean.TRUE : null;
  }
}
