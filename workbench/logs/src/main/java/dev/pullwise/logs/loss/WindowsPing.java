package dev.pullwise.logs.loss;

import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The ping of Windows, which prints a line for each request. Lines are told apart by their shape,
 * so any language and code page will do.
 */
final class WindowsPing implements ToolLog {
  private static final Pattern TTL = Pattern.compile("TTL=\\d");
  private static final Pattern ROUND_TRIP = Pattern.compile(".*[=<] ?\\d+ ?[^\\d\\s,=]{1,4}");
  private static final Pattern THREE =
      Pattern.compile("[^=]*= ?(\\d{1,9})[^=]*= ?(\\d{1,9})[^=]*= ?(\\d{1,9})[^=]*");
  private static final Pattern ADDRESS =
      Pattern.compile("\\d+\\.\\d+\\.\\d+\\.\\d+|[\\da-f]*:[\\da-f]*:");
  private static final Pattern ASIDE =
      Pattern.compile("(?i)\\(.*%.*|#.*|(control|ctrl|strg)[-+].*|\\^C.*|.*:\\\\.*>.*");

  private final Losses losses;
  private boolean counting;
  private boolean afterHeading;
  private boolean afterTotals;
  private int runs;
  private long sent;
  private long replies;

  /** Answers from a router, which the totals count as received. */
  private long refusals;

  /** Lines after some totals. They are losses if the run goes on, as it does after Ctrl-Break. */
  private long doubtful;

  /** A log without its opening line counts from the start. */
  WindowsPing(Losses losses, List<String> head) {
    this.losses = losses;
    counting = head.stream().takeWhile(line -> !isReply(line)).noneMatch(WindowsPing::isHeading);
  }

  static boolean recognizes(String line) {
    return (TTL.matcher(line).find() && line.matches(".*: .*[=<] ?\\d.* TTL=\\d+"))
        || line.matches("(?i).*(reply from|request timed out).*|.*ping.* \\d+ (bytes?|octets).*:")
        || (totalsIn(line).isPresent() && line.matches(".*:.*[,，£].*"));
  }

  @Override
  public void take(String line) {
    Optional<Matcher> totals = totalsIn(line);
    if (isHeading(line)) {
      afterHeading = true;
    } else if (totals.isPresent()) {
      check(Long.parseLong(totals.get().group(1)), Long.parseLong(totals.get().group(2)));
    } else if (THREE.matcher(line).matches() && !TTL.matcher(line).find()) {
      afterHeading = false;
    } else if (!ASIDE.matcher(line).matches()) {
      request(line);
    }
  }

  @Override
  public String end() {
    return "ping output of Windows" + (runs > 1 ? ", " + runs + " runs" : "");
  }

  private void request(String line) {
    if (afterHeading) {
      counting = true;
      afterHeading = false;
      afterTotals = false;
      runs++;
      sent = 0;
      replies = 0;
      refusals = 0;
      doubtful = 0;
    }
    if (counting && isReply(line)) {
      commitDoubtful();
      afterTotals = false;
      losses.add(false);
      sent++;
      replies++;
    } else if (counting) {
      doubtful++;
      refusals += ADDRESS.matcher(line).find() ? 1 : 0;
      if (!afterTotals) {
        commitDoubtful();
      }
    }
  }

  private void check(long totalSent, long totalReceived) {
    commitDoubtful();
    afterHeading = false;
    afterTotals = true;
    if (sent == 0) {
      losses.addTotals(totalSent, totalSent - totalReceived);
    } else if (totalSent == sent + 1
        && totalReceived <= replies + refusals
        && totalReceived >= replies) {
      // Ctrl-C came while a request was out.
      losses.add(true);
      sent++;
    } else if (totalSent != sent || totalReceived < replies || totalReceived > replies + refusals) {
      throw losses.disagreement(sent, replies, totalSent, totalReceived);
    }
  }

  private void commitDoubtful() {
    losses.extend(doubtful);
    sent += doubtful;
    doubtful = 0;
  }

  private static boolean isReply(String line) {
    return TTL.matcher(line).find()
        || (ROUND_TRIP.matcher(line).matches() && !THREE.matcher(line).matches());
  }

  /**
   * The opening line and those above the totals end in a colon, which East Asian code pages spell
   * in two bytes.
   */
  private static boolean isHeading(String line) {
    return line.endsWith(":") || line.endsWith("：") || line.endsWith("£º");
  }

  /**
   * Three numbers, of which the first is the sum of the others. The round trips' least, greatest
   * and mean never are.
   */
  private static Optional<Matcher> totalsIn(String line) {
    Matcher three = THREE.matcher(line);
    return Optional.of(three)
        .filter(Matcher::matches)
        .filter(unused -> !TTL.matcher(line).find())
        .filter(
            found ->
                Long.parseLong(found.group(1)) > 0
                    && Long.parseLong(found.group(1))
                        == Long.parseLong(found.group(2)) + Long.parseLong(found.group(3)));
  }
}
