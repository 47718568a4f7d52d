package dev.pullwise.experiment.export;

import static dev.pullwise.experiment.export.Header.joined;
import static dev.pullwise.experiment.export.Header.rows;
import static dev.pullwise.experiment.export.Header.single;
import static java.util.stream.Collectors.toMap;

import dev.pullwise.experiment.plan.Firmware;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.Outlook;
import dev.pullwise.model.Table;
import dev.pullwise.model.internal.budget.Reserve;
import dev.pullwise.model.plan.SensorModel;
import dev.pullwise.model.rank.IndexSchedule;
import dev.pullwise.model.rank.Pacer;
import dev.pullwise.model.wait.IndexTable;
import dev.pullwise.model.wait.WaitTable;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The table and the controller of a poller that asks one sensor. */
final class PullFirmware {
  /** The size of {@code pullwise_t}, at most. */
  private static final int RAM_BYTES = 28;

  private static final int NEVER = 255;

  private final Plan plan;
  private final SensorModel model;
  private final WaitTable table;
  private final Map<String, Object> fields = new HashMap<>();
  private int flashBytes;

  PullFirmware(Firmware firmware) {
    plan = firmware.plan();
    model = plan.models().get(0);
    table = plan.decision().tables().get(0);
    addTable();
    addRetry();
    addBudget();
    IndexSchedule index = firmware.index();
    boolean paces = index != null;
    fields.putAll(
        Map.of("paces", paces, "timer", table.isTimer(), "fixed", !paces && !table.isTimer()));
    if (index != null) {
      // The tables above are then for direct use alone, and a compiler leaves them out.
      flashBytes = 0;
      addIndex(index, firmware.costOfAQuery());
    }
  }

  Header header() {
    return new Header(
        Header.filled("table", plan, fields),
        flashBytes
            + 4
                * (table.first().levels()
                    - (plan.scenario().entries().get(0).edges().isEmpty() ? 0 : 1)),
        RAM_BYTES);
  }

  private void addTable() {
    Table first = table.first();
    List<List<Double>> rows = first.trimmed().rows();
    // Nearly every state is 0 or 1, so the table holds a byte for each, and the few chances stand
    // apart.
    List<Double> chances =
        Stream.concat(Stream.of(0.0, 1.0), Arrays.stream(first.cells()).boxed())
            .distinct()
            .toList();
    Map<Double, Integer> indices =
        IntStream.range(0, chances.size()).boxed().collect(toMap(chances::get, index -> index));
    fields.putAll(
        Map.of(
            "maxAge",
            table.isTimer() ? model.sensor().goe().maxAge() : first.maxAge(),
            "ages",
            rows.size(),
            "cell",
            chances.size() <= 256 ? "unsigned char" : "unsigned long",
            "chances",
            joined(chances.stream()),
            "rows",
            rows.stream().map(row -> joined(row.stream().map(indices::get))).toList()));
    flashBytes +=
        rows.size() * first.levels() * (chances.size() <= 256 ? 1 : 4) + 4 * chances.size();
  }

  private void addRetry() {
    WaitTable.Retry retry = table.retry();
    fields.put("retries", retry != null);
    fields.put("delay", model.link().plannedDelaySlots());
    if (retry != null) {
      boolean small = Collections.max(retry.slots()) < 1 << 16;
      fields.putAll(
          Map.of(
              "retryWords",
              RetryWords.of(table, model.link(), LevelNames.of(plan, 0)),
              "retryCell",
              small ? "uint16_t" : "uint32_t",
              "retryRows",
              rows(retry.slots(), table.first().levels())));
      flashBytes += retry.slots().size() * (small ? 2 : 4);
    }
  }

  private void addBudget() {
    Scenario scenario = plan.scenario();
    int window = scenario.hasWindows() ? scenario.budget().windowSlots() : scenario.slots();
    fields.putAll(
        Map.of(
            "window",
            window,
            "queries",
            Math.min(
                scenario.budget().budgetOf(0).queriesOver(window),
                table.isTimer() ? (long) (table.timerRate() * window + 1e-6) : window),
            "haste",
            scenario.hasWindows() ? Math.min(1, Pacer.MAX_CATCH_UP * scenario.evenRate()) : 1.0));
  }

  /** Each state gets the first rung at which it pulls, so the controller needs no prices. */
  private void addIndex(IndexSchedule schedule, double cost) {
    double[] rates = schedule.rungs().rates();
    List<Integer> kept = new ArrayList<>(List.of(0));
    for (int rung = 1; rung < rates.length; rung++) {
      // Flash is scarce, so rungs lie close only where a run spends its time.
      double spacing =
          rates[rung] / cost < plan.scenario().evenRate() / 4
              ? 1.5
              : rates[rung] / cost > 16 * plan.scenario().evenRate() ? 1.25 : 1.05;
      if (rung == rates.length - 1 || rates[rung] > spacing * rates[kept.get(kept.size() - 1)]) {
        kept.add(rung);
      }
    }
    Function<double[], List<Integer>> rungs =
        indices ->
            Arrays.stream(indices)
                .mapToObj(
                    index ->
                        IntStream.range(0, kept.size())
                            .filter(rung -> index >= schedule.prices()[kept.get(rung)])
                            .findFirst()
                            .orElse(NEVER))
                .toList();
    Function<ToDoubleFunction<Outlook>, List<String>> outlooks =
        part ->
            kept.stream()
                .map(
                    rung ->
                        joined(
                            schedule.rungs().outlooks().get(rung).stream()
                                .map(outlook -> single(part.applyAsDouble(outlook)))))
                .toList();
    IndexTable index = schedule.indices().get(0);
    fields.putAll(
        Map.of(
            "reserves",
            schedule.keepsReserve(),
            "reserveShare",
            Reserve.SHARE,
            "slowing",
            Reserve.SLOWING,
            "leastTarget",
            Reserve.LEAST_TARGET));
    fields.putAll(
        Map.of(
            "rungs",
            kept.size(),
            "rates",
            joined(kept.stream().map(rung -> single(rates[rung] / cost))),
            "extra",
            outlooks.apply(outlook -> outlook.extraQueries() / cost),
            "halfway",
            outlooks.apply(Outlook::halfwaySlots),
            "first",
            rows(rungs.apply(index.first()), index.levels()),
            "again",
            rows(rungs.apply(index.retry()), index.levels()),
            "leastWait",
            index.leastWait(),
            "side",
            IndexTable.side(index.maxAge()),
            "coarse",
            IndexTable.COARSE_BITS));
    flashBytes +=
        index.first().length + index.retry().length + 4 * kept.size() * (1 + 2 * index.levels());
  }
}
