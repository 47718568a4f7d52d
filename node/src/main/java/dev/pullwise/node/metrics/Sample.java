package dev.pullwise.node.metrics;

import java.util.Map;

/** The value of one gauge at one moment. */
public record Sample(String name, String help, double value, Map<String, String> labels) {}
