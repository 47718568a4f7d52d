package dev.pullwise.report.text;

import dev.pullwise.experiment.export.Export;
import dev.pullwise.experiment.export.LevelNames;
import dev.pullwise.experiment.export.StateRule;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.experiment.stock.StockDevice;
import dev.pullwise.experiment.stock.StockPlanner;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.model.measure.NamedMeasure;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.model.push.PushRule;
import dev.pullwise.model.push.PushTable;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.keys.PolicyKind;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apache.commons.lang3.StringUtils;

/** What {@code solve} found, for a terminal. */
public record SolveFindings(Export export) {
  private static final int MOST_SENSORS = 20;

  /** A lone sensor's table, or how a fleet's budget is split. */
  public String text() {
    Plan plan = export.plan();
    return (plan.decision() instanceof Decision.Timer timer
            ? timerText("each sensor", timer.rate())
            : plan.scenario().isFleet() ? split() : drawing(0))
        + "\n"
        + figures(plan.planned(), true)
        + (plan.scenario().isWeighted()
            ? "\n" + Words.weightedSum(plan.scenario().roster().sensors()) + "\n"
            : "")
        + footnote();
  }

  /** One sensor's table within a fleet. */
  public String text(int group) {
    return drawing(group) + "\n" + figures(export.plan().forecast().planned().get(group), false);
  }

  private String drawing(int group) {
    Plan plan = export.plan();
    Sensor sensor = plan.models().get(group).sensor();
    if (plan.decision() instanceof Decision.Pusher pusher) {
      return pushing(pusher.settled().get(group), group);
    }
    if (plan.decision() instanceof Decision.Tuned tuned) {
      return plan.kind()
          + " "
          + tuned.inWords()
          + ".\n\n"
          + Listing.of(
                  List.of(
                      "Setting", plan.scenario().isFleet() ? Text.quote(sensor.name()) : "Value"),
                  tuned.settings().get(group).entrySet().stream()
                      .map(setting -> List.of(setting.getKey(), number(setting.getValue()))))
              .text();
    }
    WaitTable table = plan.decision().tables().get(group);
    if (table.isTimer()) {
      return timerText(Text.quote(sensor.name()), table.timerRate());
    }
    String opening =
        plan.kind()
            + " pulls "
            + (plan.scenario().isFleet() ? Text.quote(sensor.name()) + " " : "")
            + "like this, with max_age "
            + sensor.goe().maxAge();
    if (sensor.states().hasVariables()) {
      return opening
          + ":\n\n"
          + new StateDrawing(StateRule.of(plan, group), LevelNames.of(plan, group)).text();
    }
    List<String> retry = export.retryInWords(group);
    return opening
        + (retry.isEmpty() ? "" : ", while no query is unanswered")
        + ":\n\n"
        + new TableDrawing(table.first(), LevelNames.of(plan, group)).text()
        + (retry.isEmpty()
            ? ""
            : "\n"
                + String.join("\n", retry)
                + "\n"
                + (sensor.delay().maxSlots() > 0
                    ? "Those slots count from when the lost query left.\n"
                    : ""));
  }

  private String pushing(PushRule rule, int group) {
    Plan plan = export.plan();
    Sensor sensor = plan.models().get(group).sensor();
    String subject =
        "Under "
            + plan.kind()
            + ", "
            + (plan.scenario().isFleet() ? Text.quote(sensor.name()) : "the sensor")
            + " ";
    if (rule instanceof PushTable table) {
      return subject
          + "sends like this, with max_age "
          + sensor.goe().maxAge()
          + ".\n"
          + new PushDrawing(table, LevelNames.of(plan, group)).text();
    }
    return subject + inWords((OnChange) rule, group) + "\n\n" + stock(group);
  }

  private String inWords(OnChange rule, int group) {
    Scenario scenario = export.plan().scenario();
    String unit = scenario.entries().get(group).unit();
    IntFunction<String> time =
        slots ->
            scenario.slotLength().isZero()
                ? Text.count(slots, "slot")
                : Durations.rough(slots * (scenario.slotLength().toNanos() / 1e6));
    return "sends when the reading has changed by "
        + Text.rounded(rule.delta(), 6)
        + (unit.isEmpty() ? "" : " " + unit)
        + (rule.alarm() == null
            ? ""
            : " or has crossed " + Text.rounded(rule.alarm().threshold(), 8))
        + ", at least every "
        + time.apply(rule.maxGap())
        + (rule.minGap() == 1 ? "" : ", and at most every " + time.apply(rule.minGap()))
        + (rule.acknowledged()
            ? ". It tries again until an update is acknowledged."
            : ". It expects no acks.");
  }

  private String stock(int group) {
    Plan plan = export.plan();
    var planner = new StockPlanner(plan);
    var settings =
        new DeviceSettings(
            plan.scenario(),
            group,
            Stream.of(StockDevice.values())
                .map(device -> planner.settings(device, group))
                .toList());
    return "Stock devices have rules of their own, with no acks. These settings are chosen for"
        + " each:\n\n"
        + settings.typed()
        + "\n"
        + Listing.of(
                List.of("With those", Measure.QUERY_RATE.label(), plan.aim().label()),
                settings.systems().stream()
                    .map(
                        system ->
                            List.of(
                                system.device().label(),
                                Text.figure(system.rate()),
                                Text.figure(-plan.aim().direction() * system.loss()))))
            .text()
        + "\n"
        + String.join("\n", settings.notes())
        + "\n";
  }

  private static String number(Number setting) {
    return Double.isFinite(setting.doubleValue()) ? Text.rounded(setting.doubleValue(), 4) : "none";
  }

  private String timerText(String asked, double rate) {
    Plan plan = export.plan();
    return plan.kind()
        + " runs a timer, which asks "
        + (plan.scenario().isFleet() ? asked : "the sensor")
        + " every "
        + Text.rounded(1 / rate, 4)
        + " slots.\n";
  }

  private String split() {
    Plan plan = export.plan();
    IntFunction<Sensor> sensor = group -> plan.models().get(group).sensor();
    Map<String, Function<Integer, String>> columns = new LinkedHashMap<>();
    columns.put(
        "Sensor",
        group ->
            StringUtils.abbreviate(sensor.apply(group).name(), 40)
                + (sensor.apply(group).count() > 1
                    ? " × " + Text.count(sensor.apply(group).count())
                    : ""));
    if (plan.decision().tables().stream().anyMatch(WaitTable::isTimer)) {
      columns.put(
          "Asked by", group -> plan.decision().tables().get(group).isTimer() ? "timer" : "table");
    }
    columns.put("Weight", group -> Text.rounded(sensor.apply(group).weight(), 3));
    if (plan.decision() instanceof Decision.Pusher pusher && plan.kind() == PolicyKind.ON_CHANGE) {
      IntFunction<OnChange> rule = group -> (OnChange) pusher.settled().get(group);
      columns.put("delta", group -> Text.rounded(rule.apply(group).delta(), 6));
      columns.put("min_gap", group -> Text.count(rule.apply(group).minGap()));
      columns.put("max_gap", group -> Text.count(rule.apply(group).maxGap()));
    }
    if (plan.decision() instanceof Decision.Tuned tuned) {
      for (String name : tuned.settings().get(0).keySet()) {
        columns.put(
            name, group -> number(tuned.settings().get(group).getOrDefault(name, Double.NaN)));
      }
    }
    columns.put(
        "Query cost",
        group ->
            (sensor.apply(group).states().costsVary() ? "up to " : "")
                + Text.rounded(sensor.apply(group).queryCost(), 4));
    columns.put(
        "Of the budget", group -> Text.percent(plan.plannedCost(group) / plan.rules().perSlot()));
    Stream.of(Measure.QUERY_RATE, Measure.AGE, plan.aim())
        .filter(
            measure ->
                plan.forecast().planned().stream()
                    .anyMatch(figures -> figures.containsKey(measure)))
        .forEach(
            measure ->
                columns.put(
                    measure.label(),
                    group ->
                        Text.figure(
                            plan.forecast()
                                .planned()
                                .get(group)
                                .getOrDefault(measure, Double.NaN))));
    int groups = plan.models().size();
    double price = plan.forecast().queryPrice();
    return plan.kind()
        + " splits the budget over "
        + Text.count(plan.scenario().roster().sensors(), "sensor")
        + " like this:\n\n"
        + Listing.of(
                columns,
                IntStream.range(0, groups)
                    .boxed()
                    .sorted(Comparator.comparingDouble(group -> -plan.plannedCost(group)))
                    .limit(MOST_SENSORS)
                    .toList())
            .text()
        + (groups > MOST_SENSORS
            ? "and " + Text.count(groups - MOST_SENSORS) + " more, which --json gives\n"
            : "")
        + "\n"
        + (Double.isNaN(price)
            ? ""
            : (plan.scenario().costsAreAlike()
                    ? "The price of a query is " + Text.rounded(price, 4)
                    : "The price of a unit of cost is "
                        + Text.rounded(
                            price
                                * plan.scenario().roster().links()
                                / plan.rules().costOfAll(plan.scenario().roster()),
                            4))
                + ": what one more in each slot would "
                + (plan.aim().direction() > 0 ? "add to" : "take off")
                + " the fleet's "
                + Words.noun(plan.aim(), plan.scenario().isWeighted())
                + ".\n")
        + "--sensor NAME shows what one sensor does.\n";
  }

  private String figures(Map<NamedMeasure, Double> planned, boolean whole) {
    if (planned.isEmpty()) {
      return "It has no long-run figures: it can stop hearing from the sensor for good, or was made"
          + " for another kind of link.\n";
    }
    Scenario scenario = export.plan().scenario();
    boolean alike = whole && scenario.costsAreAlike();
    String allowed =
        alike
            ? " of " + Text.figure(scenario.evenRate() * scenario.roster().links()) + " allowed"
            : "";
    return Listing.of(
            List.of(
                !export.bound().isEmpty()
                    ? "At the bound"
                    : export.isExact() ? "Predicted" : "Planned",
                "per slot"),
            Stream.concat(
                planned.entrySet().stream()
                    .map(
                        figure ->
                            List.of(
                                figure.getKey().label().replace(" (slots)", ""),
                                Text.figure(figure.getValue())
                                    + (figure.getKey() == Measure.QUERY_RATE ? allowed : ""))),
                Stream.of(
                        List.of(
                            "Cost",
                            Text.figure(export.plan().plannedCost())
                                + " of "
                                + Text.figure(scenario.budget().perSlot())
                                + " allowed"))
                    .filter(row -> whole && scenario.costsVary())))
        .text();
  }

  private String footnote() {
    Plan plan = export.plan();
    String inexact =
        plan.forecast().exact()
            ? ""
            : "\nThere is no exact prediction, since " + plan.forecast().inexactBecause() + ".\n";
    if (plan.decision() instanceof Decision.Index) {
      return inexact
          + (plan.rules().isCapped()
              ? "\n"
                  + (plan.scenario().hasVariables()
                      ? "These tables ignore the cap."
                      : "These tables keep the cap on average.")
                  + " A run keeps it in every slot, by"
                  + " asking the sensors whose query is worth most.\n"
              : "\n"
                  + "A run also counts its queries, and asks more or less often to spend what is"
                  + " left. "
                  + (plan.scenario().hasVariables()
                      ? "The table alone does not.\n"
                      : "So does the controller in a .h export; the table alone does not.\n"));
    }
    return inexact
        + (plan.rules().isHard()
            ? "\nA run also counts its messages, and stops when the budget is spent.\n"
            : "");
  }
}
