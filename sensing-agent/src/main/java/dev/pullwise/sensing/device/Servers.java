package dev.pullwise.sensing.device;

import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongSupplier;

/** Sends each device's requests through its server's queue. */
public final class Servers {
  private final Map<String, Server> byName = new ConcurrentHashMap<>();
  private final LongSupplier millis;

  /** Takes a clock that never jumps. */
  public Servers(List<Device> devices, LongSupplier millis) {
    this.millis = millis;
    devices.forEach(this::of);
  }

  /** The answer always comes, and never as an exception. Cancelling it gives the request up. */
  public CompletableFuture<Answer> read(Device device) {
    return of(device).read(device);
  }

  /** The longest until a request is answered or given up, behind so many others. */
  public Duration longestWait(Device device, int ahead) {
    return of(device).longestWait(device, ahead);
  }

  private Server of(Device device) {
    return byName.computeIfAbsent(device.server(), name -> new Server(millis)).serving(device);
  }
}
