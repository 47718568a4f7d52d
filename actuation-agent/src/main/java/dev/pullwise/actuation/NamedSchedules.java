package dev.pullwise.actuation;

import dev.pullwise.model.plan.RetrySchedule;
import dev.pullwise.model.schedule.Schedule;
import dev.pullwise.node.Codecs;
import dev.pullwise.proto.ActuationSetup;
import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * The schedules that cross the wire as a name and a row of numbers for each group of sensors. The
 * name is also the feature that an agent must offer.
 */
final class NamedSchedules {
  private record Form<S extends Schedule>(
      String name,
      Class<S> type,
      int width,
      Function<S, Stream<double[]>> toRows,
      Function<Stream<double[]>, S> ofRows) {
    Stream<double[]> rowsOf(Schedule schedule) {
      return toRows.apply(type.cast(schedule));
    }
  }

  private static final List<Form<?>> FORMS =
      List.of(
          new Form<>(
              "periodic-retry",
              RetrySchedule.class,
              2,
              schedule ->
                  schedule.timers().stream()
                      .map(timer -> new double[] {timer.turnRate(), timer.retrySlots()}),
              rows ->
                  new RetrySchedule(
                      rows.map(row -> new RetrySchedule.Timer(row[0], (int) row[1])).toList())));

  private NamedSchedules() {}

  static List<String> names() {
    return FORMS.stream().map(Form::name).toList();
  }

  static ActuationSetup.Named encode(Schedule schedule) {
    Form<?> form =
        FORMS.stream()
            .filter(each -> each.type().isInstance(schedule))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        schedule.getClass() + " has no form on the wire."));
    return ActuationSetup.Named.newBuilder()
        .setName(form.name())
        .addAllGroups(form.rowsOf(schedule).map(ScheduleCodec::cells).toList())
        .build();
  }

  static Schedule decode(ActuationSetup.Named message) {
    Form<?> form =
        FORMS.stream()
            .filter(each -> each.name().equals(message.getName()))
            .findFirst()
            .orElseThrow(
                () ->
                    new IllegalArgumentException(
                        "The setup names no policy that this agent knows."));
    if (message.getGroupsList().stream().anyMatch(row -> row.getCellsCount() != form.width())) {
      throw new IllegalArgumentException(
          form.name() + " needs " + form.width() + " numbers for each group.");
    }
    return form.ofRows()
        .apply(message.getGroupsList().stream().map(row -> Codecs.array(row.getCellsList())));
  }
}
