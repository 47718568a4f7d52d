package dev.pullwise.node.metrics;

import io.prometheus.metrics.model.snapshots.Labels;

/**
 * One series at one moment. As in Prometheus, a name that ends in {@code _total} is a counter's.
 */
record Sample(String name, String help, double value, Labels labels) {}
