package dev.pullwise.node;

import dev.pullwise.model.Signal;
import dev.pullwise.model.Transitions;
import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.proto.Column;
import dev.pullwise.proto.Group;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.TruthSetup;
import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The forms on the wire of what several roles are told. */
public final class Codecs {
  private Codecs() {}

  /** A lone sensor of weight 1 needs no groups, and so no agent that knows of fleets. */
  public static List<Group> encode(Roster roster) {
    return roster.sensors() == 1 && roster.weightOf(0) == 1
        ? List.of()
        : roster.groups().stream()
            .map(
                group ->
                    Group.newBuilder()
                        .setName(group.name())
                        .setCount(group.count())
                        .setWeight(group.weight())
                        .setLevels(group.levels())
                        .setLuck(group.luck())
                        .setLink(group.link())
                        .build())
            .toList();
  }

  public static FleetLinks links(Setup setup) {
    List<Roster.Group> groups =
        setup.getGroupsCount() == 0
            ? List.of(new Roster.Group("", 1, 1, setup.getLevels(), 0))
            : setup.getGroupsList().stream()
                .map(
                    group ->
                        new Roster.Group(
                            group.getName(),
                            group.getCount(),
                            group.getWeight(),
                            group.getLevels(),
                            group.getLuck(),
                            group.getLink()))
                .toList();
    return new FleetLinks(setup.getSeed(), 0, setup.getReplications(), new Roster(groups));
  }

  /** A role's part for each group. */
  public static <T> List<T> parts(T first, List<T> others) {
    return Stream.concat(Stream.of(first), others.stream()).toList();
  }

  public static TruthSetup encode(Truth truth) {
    var message =
        TruthSetup.newBuilder()
            .addAllReadings(truth.readings())
            .setError(truth.errorText())
            .setSignal(encode(truth.signal()));
    Truth.Alarm alarm = truth.alarm();
    if (alarm != null) {
      message
          .getAlarmBuilder()
          .setAbove(alarm.above())
          .setThreshold(alarm.threshold())
          .setMissWeight(alarm.missWeight());
    }
    return message.build();
  }

  public static Truth decode(TruthSetup message) {
    TruthSetup.Alarm alarm = message.getAlarm();
    return Truth.of(
            message.getReadingsList(),
            message.getError(),
            message.hasAlarm()
                ? new Truth.Alarm(alarm.getAbove(), alarm.getThreshold(), alarm.getMissWeight())
                : null)
        .withSignal(signal(message.getSignal()));
  }

  public static String encode(Signal signal) {
    return signal == Signal.LEVEL ? "" : signal.toString();
  }

  public static Signal signal(String name) {
    return Stream.of(Signal.values())
        .filter(signal -> encode(signal).equals(name))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "The setup names a signal that this agent doesn't know."));
  }

  /** Row by row. */
  public static List<Double> encode(Transitions transitions) {
    return Arrays.stream(transitions.matrix()).flatMapToDouble(Arrays::stream).boxed().toList();
  }

  public static Transitions transitions(List<Double> cells, int levels) {
    if ((long) levels * levels != cells.size()) {
      throw new IllegalArgumentException("The transitions are no matrix of " + levels + " levels.");
    }
    return Transitions.of(
        IntStream.range(0, levels)
            .mapToObj(row -> array(cells.subList(row * levels, (row + 1) * levels)))
            .toArray(double[][]::new));
  }

  public static Column column(String name, double... values) {
    var column = Column.newBuilder().setName(name);
    Arrays.stream(values).forEach(column::addValues);
    return column.build();
  }

  public static double[] array(List<Double> numbers) {
    return numbers.stream().mapToDouble(number -> number).toArray();
  }
}
