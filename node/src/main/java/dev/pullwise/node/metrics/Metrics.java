package dev.pullwise.node.metrics;

import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import java.util.function.DoubleSupplier;
import org.jspecify.annotations.Nullable;

/**
 * One process's Micrometer meters, each labelled with its role. They are bound to the counts that
 * the roles keep, and read on the scraper's thread. The registry is made by the first scrape, so
 * that no slot waits for it.
 */
public final class Metrics {
  private final Role role;
  private final Queue<Consumer<Registry>> unbound = new ConcurrentLinkedQueue<>();
  private final List<Consumer<Registry>> beforeEachScrape = new CopyOnWriteArrayList<>();
  private @Nullable Registry registry;

  public Metrics(Role role) {
    this.role = role;
  }

  /**
   * Adds a gauge, or a counter if the name ends in {@code _total}. Labels come as a name and then
   * its value.
   */
  public void add(String name, String help, DoubleSupplier value, String... labels) {
    bind(meters -> meters.add(name, help, value, labels));
  }

  /** In Prometheus's text format. */
  public synchronized String scrape() {
    Registry meters = registry();
    beforeEachScrape.forEach(refresh -> refresh.accept(meters));
    return meters.scrape();
  }

  void bind(Consumer<Registry> binder) {
    unbound.add(binder);
  }

  /** For meters that come and go. */
  void beforeEachScrape(Consumer<Registry> refresh) {
    beforeEachScrape.add(refresh);
  }

  synchronized Registry registry() {
    if (registry == null) {
      registry = new Registry(Protocol.name(role));
      JvmMeters.bindTo(registry);
      registry.add(
          "pullwise_build_info",
          "Always 1. Its labels give the versions.",
          () -> 1,
          "version",
          Protocol.release(),
          "protocol",
          String.valueOf(Protocol.VERSION));
    }
    for (var binder = unbound.poll(); binder != null; binder = unbound.poll()) {
      binder.accept(registry);
    }
    return registry;
  }
}
