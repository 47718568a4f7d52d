package dev.pullwise.node.metrics;

import java.util.HashMap;
import java.util.Map;

/** The value of one gauge at one moment. */
public record Sample(String name, String help, double value, Map<String, String> labels) {
  Sample with(String label, String text) {
    Map<String, String> more = new HashMap<>(labels);
    more.put(label, text);
    return new Sample(name, help, value, more);
  }
}
