/** Counts and gauges, as Prometheus scrapes them. */
package dev.pullwise.node.metrics;
