package dev.pullwise.logs.loss;

import dev.pullwise.files.Text;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The output of fping: a numbered line for each request, a row of round trips with dashes for
 * losses, or totals.
 */
final class Fping implements ToolLog {
  private static final Pattern LINE =
      Pattern.compile(
          "(?:\\[[\\d.]+] )?(\\S+) +: (?:(?:duplicate for )?\\[(\\d{1,9})], (.*)|xmt/rcv/%loss ="
              + " (\\d{1,9})/(\\d{1,9})/.*|((?:(?:-|\\d++\\.\\d++) ?+){2,}+))");

  private final Losses losses;
  private final @Nullable String wanted;
  private final Set<String> hosts = new LinkedHashSet<>();
  private int offset = -1;
  private int highest = -1;
  private long replies;

  /** Takes the host to pick, if the user has named one. */
  Fping(Losses losses, @Nullable String wanted) {
    this.losses = losses;
    this.wanted = wanted;
  }

  static boolean recognizes(String line) {
    return LINE.matcher(line).matches();
  }

  @Override
  public void take(String text) {
    Matcher line = LINE.matcher(text);
    if (!line.matches()) {
      return;
    }
    hosts.add(line.group(1));
    if (!line.group(1).equals(wanted != null ? wanted : hosts.iterator().next())) {
      return;
    }
    if (line.group(2) != null) {
      request(Integer.parseInt(line.group(2)), line.group(3).contains("bytes"));
    } else if (line.group(4) != null) {
      totals(Long.parseLong(line.group(4)), Long.parseLong(line.group(5)));
    } else {
      List<String> trips = List.of(line.group(6).strip().split(" ", -1));
      if (highest < 0) {
        trips.forEach(trip -> losses.add(trip.equals("-")));
      } else {
        totals(trips.size(), trips.stream().filter(trip -> !trip.equals("-")).count());
      }
    }
  }

  @Override
  public String end() {
    if (wanted == null ? hosts.size() > 1 : !hosts.contains(wanted)) {
      throw losses.error(
          "has the hosts "
              + Text.some(hosts.stream().map(Text::quote).toList())
              + ". Pick one with --loss-where "
              + Text.shellWord(Text.printable("host=" + hosts.iterator().next()))
              + ".");
    }
    return "fping output";
  }

  private void request(int number, boolean answered) {
    if (highest < 0 || (number == 0 && highest > 2)) {
      offset = losses.extend(0) - number;
      highest = number - 1;
      replies = 0;
    }
    losses.extend(Math.max(0, number - highest));
    highest = Math.max(highest, number);
    replies += answered && offset + number >= 0 && losses.arrive(offset + number) ? 1 : 0;
  }

  private void totals(long sent, long received) {
    if (highest < 0) {
      losses.addTotals(sent, sent - received);
    } else if (sent <= highest || received != replies) {
      throw losses.disagreement(highest + 1L, replies, sent, received);
    } else {
      losses.extend(sent - highest - 1);
    }
    highest = -1;
  }
}
