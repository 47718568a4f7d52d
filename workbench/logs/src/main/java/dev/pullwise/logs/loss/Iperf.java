package dev.pullwise.logs.loss;

import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The UDP reports of iperf 2 and 3. They count losses for each interval, and so give totals alone.
 */
final class Iperf implements ToolLog {
  private static final Pattern INTERVAL =
      Pattern.compile(
          ".*\\[ *(\\d+)](?:\\[\\w+-\\w])? +(\\d+\\.\\d+) ?- ?(\\d+\\.\\d+) +sec .*bits/sec(.*)");
  private static final Pattern COUNTS = Pattern.compile("ms +(-?\\d{1,12})/ *(\\d{1,12}) ");

  /** One stream's intervals so far. */
  private record Flow(double end, long sent, long lost) {}

  private final Losses losses;
  private final Map<String, Flow> streams = new HashMap<>();

  Iperf(Losses losses) {
    this.losses = losses;
  }

  static boolean recognizes(String line) {
    return INTERVAL.matcher(line).matches();
  }

  @Override
  public void take(String line) {
    Matcher interval = INTERVAL.matcher(line);
    Matcher counts = COUNTS.matcher(interval.matches() ? interval.group(4) + " " : "");
    // A sender cannot know what was lost.
    if (!counts.find() || line.endsWith("sender")) {
      return;
    }
    var now =
        new Flow(
            Double.parseDouble(interval.group(3)),
            Long.parseLong(counts.group(2)),
            Long.parseLong(counts.group(1)));
    Flow before = streams.remove(interval.group(1));
    if (before != null && Double.parseDouble(interval.group(2)) > 0) {
      streams.put(
          interval.group(1),
          new Flow(now.end(), before.sent() + now.sent(), before.lost() + now.lost()));
    } else if (before != null && now.end() >= before.end() - 0.5) {
      // The closing line sums up those before it.
      commit(now);
    } else {
      Optional.ofNullable(before).ifPresent(this::commit);
      if (line.endsWith("receiver")) {
        commit(now);
      } else {
        streams.put(interval.group(1), now);
      }
    }
  }

  @Override
  public String end() {
    streams.values().forEach(this::commit);
    if (losses.sent() == 0) {
      throw losses.error(
          "is iperf's output without a count of lost datagrams, as that of TCP or of a sender is."
              + " Run iperf with -u, and give the receiver's report.");
    }
    return "iperf output";
  }

  private void commit(Flow stream) {
    losses.addTotals(stream.sent(), Math.max(0, stream.lost()));
  }
}
