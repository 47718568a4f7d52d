package dev.pullwise.launcher.release;

import java.util.List;
import java.util.Map;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** What a query relies on in a scrape, which is neither its help, its order nor its numbers. */
public final class Series {
  private static final Pattern TYPE = Pattern.compile("(?m)^# TYPE (\\S+) (\\S+)");
  private static final Pattern LABEL = Pattern.compile("(\\w+)=\"((?:[^\"\\\\]|\\\\.)*)\"");

  private Series() {}

  /** Lines such as "pullwise_sensor_goe gauge [role=actuation-agent, sensor]". */
  public static List<String> in(String scrape) {
    Map<String, String> types =
        TYPE.matcher(scrape)
            .results()
            .collect(Collectors.toMap(type -> type.group(1), type -> type.group(2)));
    return scrape
        .lines()
        .filter(line -> !line.isBlank() && !line.startsWith("#"))
        .map(sample -> describe(sample, types))
        .distinct()
        .sorted()
        .toList();
  }

  private static String describe(String sample, Map<String, String> types) {
    String name = sample.split("[{ ]", 2)[0];
    String family = types.containsKey(name) ? name : name.replaceFirst("_(bucket|count|sum)$", "");
    var labels = new TreeSet<String>();
    LABEL
        .matcher(sample)
        .results()
        .map(label -> label.group(1).equals("role") ? "role=" + label.group(2) : label.group(1))
        .forEach(labels::add);
    return name + " " + types.getOrDefault(family, "untyped") + " " + labels;
  }
}
