package dev.pullwise.experiment.export;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.annotation.JsonUnwrapped;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Csv;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.PushTable;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** What the sensors of a pushing plan run, as JSON and as CSV. */
record PushExport(Plan plan, Decision.Pusher pusher) {
  /** One sensor's rule: a table at {@code [age - 1][held][seen]}, or the settings of on-change. */
  @JsonInclude(JsonInclude.Include.NON_NULL)
  record OfSensor(
      int maxAge,
      List<Double> values,
      List<Double> edges,
      @Nullable List<List<List<Double>>> table,
      @Nullable String ageCounts,
      @JsonUnwrapped @Nullable Settings settings) {}

  record Settings(double delta, int minGap, int maxGap, boolean acknowledged) {}

  OfSensor ofSensor(int group) {
    Sensor sensor = plan.models().get(group).sensor();
    PushRule rule = pusher.settled().get(group);
    return new OfSensor(
        sensor.goe().maxAge(),
        sensor.source().values(),
        plan.scenario().entries().get(group).edges(),
        rule instanceof PushTable table ? rows(table) : null,
        rule instanceof PushTable table
            ? table.states().countsWrongSlots() ? "slots-wrong" : "slots-since-update"
            : null,
        rule instanceof OnChange change
            ? new Settings(change.delta(), change.minGap(), change.maxGap(), change.acknowledged())
            : null);
  }

  /** A row for each state of a table, or for each sensor's settings. */
  String csv() {
    boolean named = plan.scenario().isFleet();
    var csv =
        new StringBuilder(named ? "sensor," : "")
            .append(
                plan.kind() == PolicyKind.PUSH
                    ? "age,held,seen,send_probability\n"
                    : "delta,min_gap,max_gap,acknowledged\n");
    for (int group = 0; group < plan.models().size(); group++) {
      String start =
          named ? Csv.cells(List.of(plan.models().get(group).sensor().name())) + "," : "";
      PushRule rule = pusher.settled().get(group);
      if (rule instanceof OnChange change) {
        csv.append(
            start
                + change.delta()
                + ","
                + change.minGap()
                + ","
                + change.maxGap()
                + ","
                + change.acknowledged()
                + "\n");
      } else if (rule instanceof PushTable table) {
        int levels = table.states().levels();
        double[] cells = table.chances().cells();
        for (int cell = 0; cell < cells.length; cell++) {
          csv.append(
              start
                  + (cell / levels / levels + 1)
                  + ","
                  + cell / levels % levels
                  + ","
                  + cell % levels
                  + ","
                  + cells[cell]
                  + "\n");
        }
      }
    }
    return csv.toString();
  }

  private static List<List<List<Double>>> rows(PushTable table) {
    int levels = table.states().levels();
    return table.chances().rows().stream()
        .map(
            row ->
                IntStream.range(0, levels)
                    .mapToObj(held -> row.subList(held * levels, (held + 1) * levels))
                    .toList())
        .toList();
  }
}
