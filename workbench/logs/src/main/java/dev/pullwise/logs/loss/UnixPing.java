package dev.pullwise.logs.loss;

import java.util.BitSet;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The ping of Linux, macOS and BusyBox, which numbers its replies. Its totals are found by their
 * place, in any language.
 */
final class UnixPing implements ToolLog {
  private static final Pattern NUMBERED =
      Pattern.compile("\\b(?:icmp_[sr]eq|seq)[= ](\\d{1,9})\\b");
  private static final Pattern ROUND_TRIP =
      Pattern.compile("[=<] ?\\d[\\d.,]* ?(ms|мс)|\\bttl=", Pattern.CASE_INSENSITIVE);
  private static final Pattern START = Pattern.compile("\\bPING6?[ (]");
  private static final Pattern RULE = Pattern.compile(".*--- .*(?i:ping).* ---");
  private static final Pattern TOTALS =
      Pattern.compile("(?:\\[[\\d.]+] )?\\D*(\\d{1,9})\\D+(\\d{1,9})\\D.*%.*");
  private static final Pattern TRANSMITTED =
      Pattern.compile("(\\d{1,9}) packets transmitted, (\\d{1,9})");
  private static final long WRAP = 1 << 16;

  private final Losses losses;

  /** The requests of the current run that were answered. */
  private final BitSet answered = new BitSet();

  private long lowest = Long.MAX_VALUE;
  private long highest = -1;
  private long first = -1;
  private boolean totalsAreNext;
  private int runs;

  UnixPing(Losses losses) {
    this.losses = losses;
  }

  static boolean recognizes(String line) {
    return (NUMBERED.matcher(line).find() && line.matches("(?i).*(icmp|bytes from).*"))
        || TRANSMITTED.matcher(line).find()
        || RULE.matcher(line).matches();
  }

  @Override
  public void take(String line) {
    Matcher numbered = NUMBERED.matcher(line);
    Matcher transmitted = TRANSMITTED.matcher(line);
    Matcher totals = transmitted.find() ? transmitted : totalsAreNext ? TOTALS.matcher(line) : null;
    totalsAreNext = RULE.matcher(line).matches();
    if (totals != null && totals.find(0)) {
      endRun(Long.parseLong(totals.group(1)), Long.parseLong(totals.group(2)));
    } else if (START.matcher(line).find()) {
      endRun(0, -1);
      // macOS and BusyBox count from 0, and Linux from 1.
      first = line.matches(".*: \\d+ data bytes|.*PING6\\(.*") ? 0 : 1;
    } else if (numbered.find()) {
      request(Long.parseLong(numbered.group(1)), ROUND_TRIP.matcher(line).find());
    }
  }

  @Override
  public String end() {
    endRun(0, -1);
    return "ping output of Linux or macOS" + (runs > 1 ? ", " + runs + " runs" : "");
  }

  /** An error from a router on the way names the request too, and is no answer. */
  private void request(long typed, boolean isAnswer) {
    long number =
        highest < 0 || typed >= WRAP
            ? typed
            : Math.max(typed, typed + WRAP * Math.round((double) (highest - typed) / WRAP));
    lowest = Math.min(lowest, number);
    highest = Math.max(highest, number);
    losses.checkRoom(number);
    if (isAnswer) {
      answered.set((int) number);
    }
  }

  /** Only the totals tell of losses after the last reply. Without them, {@code received} is -1. */
  private void endRun(long transmitted, long received) {
    if (received > 0 && answered.isEmpty()) {
      losses.addTotals(transmitted, transmitted - received);
      runs++;
    } else if (highest >= 0 || transmitted > 0) {
      long from =
          first >= 0
              ? Math.min(first, lowest)
              : highest < 0
                  ? 0
                  : transmitted > 0 && highest <= transmitted ? Math.min(1, lowest) : lowest;
      long packets = Math.max(highest - from + 1, transmitted);
      if (received >= 0 && (packets != transmitted || answered.cardinality() != received)) {
        throw losses.disagreement(packets, answered.cardinality(), transmitted, received);
      }
      int offset = losses.extend(packets);
      answered.stream().forEach(number -> losses.arrive(offset + (int) (number - from)));
      runs++;
    }
    answered.clear();
    lowest = Long.MAX_VALUE;
    highest = -1;
    first = -1;
  }
}
