package dev.pullwise.experiment.step;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.files.Json;
import dev.pullwise.model.Limits;
import java.io.BufferedOutputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Map;

/** Reads requests and writes replies, a line each. */
public final class Lines {
  /** The input has ended, and with it the work. */
  public static final class Closed extends RuntimeException {
    private static final long serialVersionUID = 1;
  }

  private static final int MOST_BYTES = 2 * Limits.LINKS + 100;

  /**
   * It looks for the next request for so long before it sleeps, since waking a core can take longer
   * than a slot's work.
   */
  private static final long POLL_NANOS = 200_000;

  private final InputStream in;
  private final OutputStream out;
  private final boolean binary;
  private final byte[] buffer = new byte[1 << 16];
  private int from;
  private int to;

  /** With {@code binary}, the arrays follow their line as raw bytes. */
  public Lines(InputStream in, OutputStream out, boolean binary) {
    this.in = in;
    this.out = new BufferedOutputStream(out, 1 << 20);
    this.binary = binary;
  }

  public void say(Object reply) {
    send(Json.compact(reply), new byte[0]);
  }

  void refuse(String why) {
    say(Map.of("error", why));
  }

  void say(int slot, boolean truncated, Reply reply) {
    String head = "{\"slot\":" + slot + ",\"truncated\":" + truncated;
    if (binary) {
      send(head + ",\"bytes\":" + reply.bytes().length + "}", reply.bytes());
    } else {
      send(head + "," + Json.compact(reply.lists()).substring(1), new byte[0]);
    }
  }

  /** A line that is too long for any request is cut. */
  String next() {
    var line = new ByteArrayOutputStream();
    while (true) {
      if (from == to && !fill()) {
        if (line.size() == 0) {
          throw new Closed();
        }
        break;
      }
      int end = from;
      while (end < to && buffer[end] != '\n') {
        end++;
      }
      line.write(buffer, from, line.size() > MOST_BYTES ? 0 : end - from);
      from = Math.min(to, end + 1);
      if (end < to) {
        break;
      }
    }
    return line.toString(UTF_8).strip();
  }

  private boolean fill() {
    try {
      awaitBriefly();
      to = Math.max(0, in.read(buffer));
    } catch (IOException e) {
      to = 0;
    }
    from = 0;
    return to > 0;
  }

  // No result depends on the scheduler, only the speed.
  @SuppressWarnings("ThreadPriorityCheck")
  private void awaitBriefly() throws IOException {
    for (long end = System.nanoTime() + POLL_NANOS;
        in.available() == 0 && end - System.nanoTime() > 0; ) {
      Thread.yield();
    }
  }

  private void send(String line, byte[] after) {
    try {
      out.write((line + "\n").getBytes(UTF_8));
      out.write(after);
      out.flush();
    } catch (IOException e) {
      throw new Closed();
    }
  }
}
