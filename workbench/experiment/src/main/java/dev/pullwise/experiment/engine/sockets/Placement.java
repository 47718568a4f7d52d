package dev.pullwise.experiment.engine.sockets;

import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import java.time.Duration;
import java.util.Map;

/**
 * Where the agents run, and how they are reached.
 *
 * @param attached the agents that were started by hand; the others are spawned
 * @param trustedCertificates in PEM, to vouch for the attached agents; empty for no TLS
 * @param metricsPort the launcher's, which spawned agents count on from; 0 for free ports
 */
public record Placement(
    Map<Role, Address> attached,
    String secret,
    String trustedCertificates,
    Duration timeout,
    int metricsPort) {
  /** Where an agent or a launcher looks for the shared secret, if no file is named. */
  public static final String SECRET_VARIABLE = "PULLWISE_SECRET";

  public int metricsPortOf(Role role) {
    return metricsPort == 0 ? 0 : metricsPort + 1 + Protocol.AGENTS.indexOf(role);
  }

  /** Leaves the secret out. */
  @Override
  public String toString() {
    return attached.toString();
  }
}
