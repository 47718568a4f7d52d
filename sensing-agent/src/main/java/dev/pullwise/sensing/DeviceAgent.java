package dev.pullwise.sensing;

import dev.pullwise.node.Agent;
import dev.pullwise.node.Feature;
import dev.pullwise.node.Session;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.Servers;
import java.util.List;
import java.util.Set;

/**
 * Answers each query by asking a real device. The devices come from a local file, and a launcher
 * can only pick among them by name.
 */
public final class DeviceAgent implements Agent {
  private final List<Device> devices;

  /** Their pauses outlast a run. */
  private final Servers servers;

  public DeviceAgent(List<Device> devices) {
    this.devices = devices;
    servers = new Servers(devices, () -> Math.floorDiv(System.nanoTime(), 1_000_000));
  }

  @Override
  public Role role() {
    return Role.SENSING_AGENT;
  }

  @Override
  public Set<Feature> features() {
    return Set.of(
        Feature.FLEET, Feature.READINGS, Feature.DEVICES, Feature.LEVEL_ORDER, Feature.LINKS);
  }

  @Override
  public boolean traces() {
    return false;
  }

  @Override
  public Run begin(Setup setup, Session session) {
    return new DeviceRun(setup, session, devices, servers);
  }
}
