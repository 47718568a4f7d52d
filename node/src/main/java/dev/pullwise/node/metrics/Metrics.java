package dev.pullwise.node.metrics;

import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import io.micrometer.core.instrument.FunctionCounter;
import io.micrometer.core.instrument.Gauge;
import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import io.micrometer.prometheusmetrics.PrometheusConfig;
import io.micrometer.prometheusmetrics.PrometheusMeterRegistry;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.DoubleSupplier;

/** One process's meters, each labelled with its role. */
public final class Metrics {
  final PrometheusMeterRegistry registry = new PrometheusMeterRegistry(PrometheusConfig.DEFAULT);
  final String role;

  /**
   * Micrometer holds what it reads weakly, so without this a collection would turn values to NaN.
   */
  private final List<DoubleSupplier> kept = new CopyOnWriteArrayList<>();

  public Metrics(Role role) {
    this.role = Protocol.name(role);
    registry.config().commonTags("role", this.role);
    gauge(
        "pullwise.build.info",
        "Always 1. Its labels give the versions.",
        () -> 1,
        "version",
        Protocol.release(),
        "protocol",
        String.valueOf(Protocol.VERSION));
    new JvmMemoryMetrics().bindTo(registry);
    // Polled, because Micrometer's own GC binder has no series until the first collection.
    for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
      counter(
          "jvm.gc.collections",
          "Garbage collections.",
          () -> (double) collector.getCollectionCount(),
          "gc",
          collector.getName());
      counter(
          "jvm.gc.collection.seconds",
          "Time spent in garbage collections.",
          () -> collector.getCollectionTime() / 1e3,
          "gc",
          collector.getName());
    }
  }

  /** A scrape calls {@code value} from its own thread. */
  public void gauge(String name, String help, DoubleSupplier value, String... tags) {
    kept.add(value);
    Gauge.builder(name, value, DoubleSupplier::getAsDouble)
        .description(help)
        .tags(tags)
        .register(registry);
  }

  /** Like {@link #gauge}, for a value that never goes back. */
  public void counter(String name, String help, DoubleSupplier value, String... tags) {
    kept.add(value);
    FunctionCounter.builder(name, value, DoubleSupplier::getAsDouble)
        .description(help)
        .tags(tags)
        .register(registry);
  }

  public String scrape() {
    return registry.scrape();
  }
}
