package dev.pullwise.node.metrics;

import io.micrometer.core.instrument.binder.jvm.JvmMemoryMetrics;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;

/** The JVM's memory and collections. */
final class JvmMeters {
  private JvmMeters() {}

  /**
   * Micrometer's binder for collections listens to each one, and misses those before it is bound.
   * The JVM's own totals miss none.
   */
  static void bindTo(Registry registry) {
    new JvmMemoryMetrics().bindTo(registry);
    for (GarbageCollectorMXBean collector : ManagementFactory.getGarbageCollectorMXBeans()) {
      // A collector that keeps no count gives -1, which no counter may be.
      registry.add(
          "jvm_gc_collections_total",
          "Garbage collections.",
          () -> Math.max(0, (double) collector.getCollectionCount()),
          "gc",
          collector.getName());
      registry.add(
          "jvm_gc_collection_seconds_total",
          "Time spent in garbage collections.",
          () -> Math.max(0, collector.getCollectionTime() / 1e3),
          "gc",
          collector.getName());
    }
  }
}
