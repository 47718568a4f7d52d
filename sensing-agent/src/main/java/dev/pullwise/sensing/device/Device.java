package dev.pullwise.sensing.device;

import java.time.Duration;
import java.util.List;

/**
 * The real sensors that one request reads.
 *
 * @param timeout counted from when the request leaves its server's queue
 * @param minGap the least time between two requests to its server
 */
public record Device(List<String> sensors, Probe probe, Duration timeout, Duration minGap) {
  /**
   * Names the server that the next request goes to, without showing its address, which may be a
   * secret.
   */
  public String server() {
    return probe.server().isEmpty()
        ? sensors.get(0)
        : "server-" + Secret.fingerprint(probe.server());
  }
}
