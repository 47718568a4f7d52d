package dev.pullwise.experiment.export;

import static java.util.stream.Collectors.joining;

import dev.pullwise.files.Text;
import dev.pullwise.model.wait.LinkModel;
import dev.pullwise.model.wait.WaitTable;
import java.util.ArrayList;
import java.util.List;

/**
 * A table's retry rule as a person would say it. It follows the queries from the first one on, and
 * so leaves out the states that never come about.
 */
public final class RetryWords {
  private static final int MOST_STEPS = 5;

  private RetryWords() {}

  /** A line for each run of neighbouring levels that retry alike. */
  public static List<String> of(WaitTable table, LinkModel link, LevelNames names) {
    List<String> lines = new ArrayList<>();
    int levels = table.first().levels();
    for (int first = 0, next = 1; next <= levels; next++) {
      if (next == levels || !of(table, link, next).equals(of(table, link, first))) {
        String held =
            levels == 1
                ? "After"
                : "Holding "
                    + names.kind()
                    + " "
                    + names.of(first)
                    + (next - 1 == first ? "" : " to " + names.of(next - 1))
                    + ": after";
        lines.add(held + " a loss, try again in " + of(table, link, first) + ".");
        first = next;
      }
    }
    return lines;
  }

  private static String of(WaitTable table, LinkModel link, int level) {
    int maxAge = table.first().maxAge();
    int age = link.minDelaySlots() + 1;
    while (age < maxAge && table.first().pullProbability(age, level) == 0) {
      age++;
    }
    List<Integer> waits = new ArrayList<>();
    for (; age < maxAge; age += waits.get(waits.size() - 1)) {
      waits.add(table.retrySlots(age, level));
    }
    int last = table.retrySlots(maxAge, level);
    while (!waits.isEmpty() && waits.get(waits.size() - 1) == last) {
      waits.remove(waits.size() - 1);
    }
    if (waits.isEmpty()) {
      return Text.count(last, "slot") + ", and so on";
    }
    return Text.count(waits.get(0), "slot")
        + waits.stream().limit(MOST_STEPS).skip(1).map(wait -> ", then " + wait).collect(joining())
        + (waits.size() > MOST_STEPS ? ", and in the end every " : ", then every ")
        + last;
  }
}
