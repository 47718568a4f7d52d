package dev.pullwise.model.fleet;

import static java.util.stream.Collectors.groupingBy;
import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Limits;
import dev.pullwise.model.ModelException;
import dev.pullwise.model.RandomStream;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntToDoubleFunction;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * The sensors of one replication, in groups of independent copies. Sensors are numbered group by
 * group.
 */
public final class Roster {
  public static final Roster ONE = new Roster(List.of(new Group("", 1, 1, Limits.LEVELS, 0)));

  /**
   * Copies of one sensor.
   *
   * @param luck names the group's random streams; the first copy at 0 has those of a lone sensor
   * @param link the name of the link that it shares with others, or empty
   */
  public record Group(String name, int count, double weight, int levels, long luck, String link) {
    public Group(String name, int count, double weight, int levels, long luck) {
      this(name, count, weight, levels, luck, "");
    }

    /** By the name alone, so that adding, removing or moving another sensor leaves it as it was. */
    public static long luckOf(String name) {
      return RandomStream.bitsOf(name);
    }

    /** Copies are numbered from 1 after the name. */
    public String nameOf(int copy) {
      return count == 1 ? name : name + "-" + (copy + 1);
    }
  }

  private final List<Group> groups;
  private final int[] groupOf;
  private final int[] firstOf;

  /** For each sensor, all those on its link. The first of them leads it. */
  private final int[][] together;

  /** For each sensor, its link's place among the links. */
  private final int[] linkOf;

  private final int links;

  public Roster(List<Group> groups) {
    long sensors = groups.stream().mapToLong(Group::count).sum();
    if (groups.isEmpty()
        || sensors > Limits.LINKS
        || groups.stream().anyMatch(group -> group.count() < 1)) {
      throw new ModelException(
          "sensors",
          "sensors has " + sensors + " sensors. Give it from 1 to " + Limits.LINKS + ".");
    }
    this.groups = List.copyOf(groups);
    groupOf = new int[(int) sensors];
    firstOf = new int[groups.size()];
    for (int group = 0, first = 0; group < groups.size(); group++) {
      firstOf[group] = first;
      first += groups.get(group).count();
      Arrays.fill(groupOf, firstOf[group], first, group);
    }
    Map<String, int[]> named = new HashMap<>();
    IntStream.range(0, groupOf.length)
        .filter(sensor -> !groups.get(groupOf[sensor]).link().isEmpty())
        .boxed()
        .collect(groupingBy(sensor -> groups.get(groupOf[sensor]).link()))
        .forEach(
            (link, members) ->
                named.put(link, members.stream().mapToInt(member -> member).toArray()));
    together = new int[groupOf.length][];
    linkOf = new int[groupOf.length];
    int count = 0;
    for (int sensor = 0; sensor < groupOf.length; sensor++) {
      together[sensor] = named.getOrDefault(groups.get(groupOf[sensor]).link(), new int[] {sensor});
      linkOf[sensor] = leads(sensor) ? count++ : linkOf[leaderOf(sensor)];
    }
    links = count;
  }

  /** Sensors that share a link count as one. */
  public int links() {
    return links;
  }

  public boolean sharesLinks() {
    return links < sensors();
  }

  /** The place of the sensor's link among the links. */
  public int linkOf(int sensor) {
    return linkOf[sensor];
  }

  /** All the sensors on this one's link, in rising order. The array is not to be changed. */
  public int[] onLinkOf(int sensor) {
    return together[sensor];
  }

  /** The groups that have a sensor on this one's link, in rising order. */
  @API(status = INTERNAL)
  public List<Integer> groupsOnLinkOf(int sensor) {
    return Arrays.stream(onLinkOf(sensor)).map(this::groupOf).distinct().boxed().toList();
  }

  /**
   * The first sensor of a link stands for it: the link's messages, cost and random draws are
   * counted as that sensor's.
   */
  public int leaderOf(int sensor) {
    return together[sensor][0];
  }

  public boolean leads(int sensor) {
    return leaderOf(sensor) == sensor;
  }

  /** The first of a group's copies. */
  public int firstOf(int group) {
    return firstOf[group];
  }

  /** How many links this group's sensors lead. */
  public int linksLedBy(int group) {
    return groups.get(group).link().isEmpty()
        ? groups.get(group).count()
        : leads(firstOf[group]) ? 1 : 0;
  }

  /**
   * Adds up a count of messages that every sensor of some replications has, taking each shared
   * link's once.
   */
  public long messages(int[] perSensor, int from, int to) {
    long messages = 0;
    for (int at = from; at < to; at++) {
      messages += links == groupOf.length || leads(at % groupOf.length) ? perSensor[at] : 0;
    }
    return messages;
  }

  public long messages(int[] perSensor) {
    return messages(perSensor, 0, perSensor.length);
  }

  public List<Group> groups() {
    return groups;
  }

  public int sensors() {
    return groupOf.length;
  }

  public int groupOf(int sensor) {
    return groupOf[sensor];
  }

  public String nameOf(int sensor) {
    return groups.get(groupOf[sensor]).nameOf(copyOf(sensor));
  }

  public double weightOf(int sensor) {
    return groups.get(groupOf[sensor]).weight();
  }

  /** The levels of each sensor. */
  public int[] levels() {
    return Arrays.stream(groupOf).map(group -> groups.get(group).levels()).toArray();
  }

  /** Adds up a number of every link, each times its sensor's weight. */
  public double weightedSum(int links, IntToDoubleFunction ofLink) {
    return IntStream.range(0, links)
        .mapToDouble(link -> weightOf(link % sensors()) * ofLink.applyAsDouble(link))
        .sum();
  }

  /** Adds up a number of every link over the replications, for each sensor. */
  public double[] bySensor(int links, IntToDoubleFunction ofLink) {
    double[] sums = new double[sensors()];
    for (int link = 0; link < links; link++) {
      sums[link % sums.length] += ofLink.applyAsDouble(link);
    }
    return sums;
  }

  public double[] bySensor(int[] perLink) {
    return bySensor(perLink.length, link -> perLink[link]);
  }

  private int copyOf(int sensor) {
    return sensor - firstOf[groupOf[sensor]];
  }

  long luckOf(int sensor) {
    return groups.get(groupOf[sensor]).luck() + copyOf(sensor) * 0x9e3779b97f4a7c15L;
  }
}
