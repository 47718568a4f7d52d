package dev.pullwise.node.metrics;

import io.prometheus.metrics.model.snapshots.Labels;
import java.lang.management.BufferPoolMXBean;
import java.lang.management.GarbageCollectorMXBean;
import java.lang.management.ManagementFactory;
import java.lang.management.MemoryPoolMXBean;
import java.lang.management.MemoryType;
import java.lang.management.MemoryUsage;
import java.util.ArrayList;
import java.util.List;

/** The JVM's memory and collections, under the names that dashboards for Micrometer know. */
final class JvmSamples {
  private final List<Sample> samples = new ArrayList<>();

  private JvmSamples() {}

  static List<Sample> now() {
    var jvm = new JvmSamples();
    ManagementFactory.getMemoryPoolMXBeans().forEach(jvm::memory);
    ManagementFactory.getPlatformMXBeans(BufferPoolMXBean.class).forEach(jvm::buffers);
    ManagementFactory.getGarbageCollectorMXBeans().forEach(jvm::collections);
    return jvm.samples;
  }

  private void memory(MemoryPoolMXBean pool) {
    Labels labels =
        Labels.of(
            "area", pool.getType() == MemoryType.HEAP ? "heap" : "nonheap", "id", pool.getName());
    MemoryUsage usage = pool.getUsage();
    add("jvm_memory_used_bytes", "Memory in use.", (double) usage.getUsed(), labels);
    add(
        "jvm_memory_committed_bytes",
        "Memory taken from the system.",
        (double) usage.getCommitted(),
        labels);
    add(
        "jvm_memory_max_bytes",
        "The most that the pool may take, or -1.",
        (double) usage.getMax(),
        labels);
    MemoryUsage collected = pool.getCollectionUsage();
    if (collected != null) {
      add(
          "jvm_memory_used_after_last_gc_bytes",
          "Memory in use after the last collection.",
          (double) collected.getUsed(),
          labels);
    }
  }

  private void buffers(BufferPoolMXBean pool) {
    Labels labels = Labels.of("id", pool.getName());
    add("jvm_buffer_count_buffers", "Buffers outside the heap.", (double) pool.getCount(), labels);
    add(
        "jvm_buffer_memory_used_bytes",
        "The memory that they use.",
        (double) pool.getMemoryUsed(),
        labels);
    add(
        "jvm_buffer_total_capacity_bytes",
        "Their capacity.",
        (double) pool.getTotalCapacity(),
        labels);
  }

  /** A collector that keeps no count gives -1, which no counter may be. */
  private void collections(GarbageCollectorMXBean collector) {
    Labels labels = Labels.of("gc", collector.getName());
    add(
        "jvm_gc_collections_total",
        "Garbage collections.",
        Math.max(0, (double) collector.getCollectionCount()),
        labels);
    add(
        "jvm_gc_collection_seconds_total",
        "Time spent in garbage collections.",
        Math.max(0, collector.getCollectionTime() / 1e3),
        labels);
  }

  private void add(String name, String help, double value, Labels labels) {
    samples.add(new Sample(name, help, value, labels));
  }
}
