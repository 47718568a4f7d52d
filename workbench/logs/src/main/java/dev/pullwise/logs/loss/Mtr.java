package dev.pullwise.logs.loss;

import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * The reports of mtr. Only the last hop's line tells of the whole path, and it has totals alone.
 */
final class Mtr implements ToolLog {
  private static final Pattern HOP =
      Pattern.compile("\\d+\\.(?:\\|--)? +(.*?) +(\\d{1,3}[.,]\\d)%? +(\\d{1,9}) .*");

  private final Losses losses;
  private @Nullable MatchResult lastHop;

  Mtr(Losses losses) {
    this.losses = losses;
  }

  static boolean recognizes(String line) {
    return line.matches("HOST:.*Loss% +Snt.*");
  }

  @Override
  public void take(String line) {
    Matcher hop = HOP.matcher(line);
    if (hop.matches()) {
      lastHop = hop.toMatchResult();
    } else if (recognizes(line)) {
      endReport();
    }
  }

  @Override
  public String end() {
    endReport();
    return "mtr output, of which the last hop counts";
  }

  private void endReport() {
    if (lastHop == null) {
      return;
    }
    if (lastHop.group(1).contains("???")) {
      throw losses.error(
          "is a report of mtr whose last hop never answered, so it doesn't show the link's loss."
              + " Measure to a host that answers.");
    }
    long sent = Long.parseLong(lastHop.group(3));
    losses.addTotals(
        sent, Math.round(sent * Double.parseDouble(lastHop.group(2).replace(',', '.')) / 100));
    lastHop = null;
  }
}
