package dev.pullwise.poll.quota;

import static java.util.Objects.requireNonNull;

import dev.pullwise.sensing.device.Device;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Says which quotas a request counts against, also after the scenario has been edited. It goes by
 * the server that the request went to.
 */
final class Coverage {
  /** Stands for the server of every command, since nothing tells whom a command asks. */
  private static final String COMMAND = "command";

  /**
   * Where a request went.
   *
   * @param link the first sensor that it read
   * @param server that of the device's own address, wherever a redirect led. Formats 1 and 2 name
   *     none, and may name no link.
   */
  record Target(String link, String server) {
    /** What a {@code min_gap} holds for. */
    String spaced() {
      return server.equals(COMMAND) ? link : server;
    }
  }

  private record Covered(Target target, List<Quota> quotas) {}

  private final List<Quota> quotas;
  private final Map<String, Covered> bySensor = new HashMap<>();
  private final Map<String, Set<Quota>> byServer = new HashMap<>();

  Coverage(List<Quota> quotas, List<Device> devices) {
    this.quotas = quotas;
    for (Device device : devices) {
      var covered =
          new Covered(
              new Target(
                  device.sensors().get(0),
                  device.probe().server().isEmpty() ? COMMAND : device.server()),
              quotas.stream().filter(quota -> quota.covers(device)).toList());
      device.sensors().forEach(sensor -> bySensor.put(sensor, covered));
      byServer
          .computeIfAbsent(covered.target().server(), unused -> new HashSet<>())
          .addAll(covered.quotas());
    }
  }

  Target targetOf(Device device) {
    return coveredOf(device).target();
  }

  List<Quota> quotasOf(Device device) {
    return coveredOf(device).quotas();
  }

  /**
   * Those of its sensor, if that still asks the same server. Else all that cover the server, since
   * the sensor may have been renamed. A request to an unknown server counts against every quota.
   */
  Collection<Quota> quotasOf(Target target) {
    Covered now = bySensor.get(target.link());
    if (now != null
        && (target.server().isEmpty() || target.server().equals(now.target().server()))) {
      return now.quotas();
    }
    return target.server().isEmpty() ? quotas : byServer.getOrDefault(target.server(), Set.of());
  }

  private Covered coveredOf(Device device) {
    return requireNonNull(bySensor.get(device.sensors().get(0)));
  }
}
