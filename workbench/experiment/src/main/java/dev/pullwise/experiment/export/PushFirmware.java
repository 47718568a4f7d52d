package dev.pullwise.experiment.export;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.model.Signal;
import dev.pullwise.model.internal.budget.Reserve;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.push.OnChange;
import dev.pullwise.model.push.PushLadder;
import dev.pullwise.model.push.PushOrders;
import dev.pullwise.model.push.Share;
import dev.pullwise.model.wait.IndexTable;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * The controller of a sensor that pushes. It makes the same decisions as the rule does in a run
 * under a hard budget.
 */
final class PushFirmware {
  private static final int RAM_BYTES = 36;
  private static final int NEVER = 255;

  private final Plan plan;
  private final Map<String, Object> fields = new HashMap<>();
  private int flashBytes;

  PushFirmware(Plan plan) {
    this.plan = plan;
    PushOrders orders = plan.pushes().get(0);
    Share share = orders.share();
    fields.putAll(
        Map.of(
            "window",
            share.windowSlots(),
            "sends",
            share.sends(),
            "reserved",
            share.reserved(),
            "evenRate",
            Header.single((float) share.sends() / (float) share.windowSlots()),
            "onChange",
            orders.rule() instanceof OnChange));
    if (orders.rule() instanceof OnChange change) {
      add(change);
      fields.put("moves", change.growth() > 1 && share.sends() > 0);
    } else {
      add((PushLadder) orders.rule());
    }
  }

  Header header() {
    return new Header(Header.filled("push", plan, fields), flashBytes, RAM_BYTES);
  }

  private void add(OnChange rule) {
    Truth.Alarm alarm = rule.alarm();
    fields.put("angle", rule.signal() == Signal.ANGLE);
    fields.put("switch", rule.signal() == Signal.SWITCH);
    fields.putAll(
        Map.of(
            "minGap",
            rule.minGap(),
            "maxGap",
            rule.maxGap(),
            "firstStep",
            Header.single(rule.firstStep()),
            "growth",
            Header.single(rule.growth()),
            "mostFactor",
            Header.single(OnChange.MOST_FACTOR),
            "mostPull",
            Header.single(OnChange.MOST_PULL),
            "origin",
            rule.origin(),
            "acknowledged",
            rule.acknowledged(),
            "alarm",
            alarm == null
                ? List.of()
                : List.of(
                    (alarm.above() ? "> " : "< ")
                        + Header.single(alarm.threshold() - rule.origin()))));
  }

  private void add(PushLadder rule) {
    IndexTable firstRungs = rule.firstRungs();
    List<Integer> cells =
        Arrays.stream(firstRungs.first()).mapToObj(rung -> (int) Math.min(NEVER, -rung)).toList();
    fields.putAll(
        Map.of(
            "minGap", rule.states().ackSlots() + 1,
            "maxAge", firstRungs.maxAge(),
            "rungs", rule.rates().length,
            "rates",
                Header.joined(
                    IntStream.range(0, rule.rates().length)
                        .mapToObj(rung -> Header.single(rule.rates()[rung]))),
            "first", Header.rows(cells, firstRungs.levels()),
            "reservedRate", Header.single(rule.reservedRate()),
            "slowing", Header.single(rule.reservedRate() == 0 ? 1 : Reserve.SLOWING),
            "mostRate", Header.single(rule.mostRate()),
            "countsWrongSlots", rule.states().countsWrongSlots(),
            "levelOf",
                plan.scenario().entries().get(0).edges().isEmpty()
                    ? "pullwise_nearest_level"
                    : "pullwise_level"));
    flashBytes = cells.size() + 4 * (rule.rates().length + rule.states().levels());
  }
}
