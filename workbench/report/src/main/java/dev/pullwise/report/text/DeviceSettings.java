package dev.pullwise.report.text;

import dev.pullwise.experiment.stock.StockDevice;
import dev.pullwise.experiment.stock.StockSettings;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.model.Signal;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.scenario.Scenario;
import java.util.ArrayList;
import java.util.List;

/**
 * One sensor's fixed settings, in the words of the systems that have them.
 *
 * @param systems in the order of {@link StockDevice}
 */
record DeviceSettings(Scenario scenario, int group, List<StockSettings> systems) {
  /** What to type, a line for each system. */
  String typed() {
    return new Listing(
            systems.stream()
                .map(system -> List.of(system.device().label(), system.typed()))
                .toList())
        .text();
  }

  /** What else one must know to use those, a sentence or two each. */
  List<String> notes() {
    List<String> notes = new ArrayList<>(List.of(zigbeeUnit()));
    Truth truth = scenario.sensors().get(group).truth();
    if (truth.signal() == Signal.SWITCH) {
      notes.add(
          "These treat the switch as a number. For a true on/off value, leave out the step, since"
              + " every change counts. An ESPHome binary_sensor doesn't take these filters.");
    } else if (truth.signal() == Signal.ANGLE) {
      notes.add(
          "A stock device takes 359° to lie far from 0°, and sends when the reading crosses north."
              + " The figures count that.");
    }
    if (!of(StockDevice.ZIGBEE).hasHeartbeat()) {
      notes.add(
          "Zigbee's intervals end at 65,534 s, which is too short here. The 0 turns its heartbeat"
              + " off.");
    }
    notes.addAll(notesForAny());
    return notes;
  }

  /** The same for a fleet, whose sensors' units may differ. */
  List<String> notesForAll() {
    List<String> notes =
        new ArrayList<>(
            List.of(
                "Zigbee's reportable_change is a whole number in the attribute's own unit, such as"
                    + " hundredths of a degree. Check it against LwM2M's st, which is in the log's"
                    + " unit."));
    notes.addAll(notesForAny());
    return notes;
  }

  private List<String> notesForAny() {
    List<String> notes = new ArrayList<>();
    notes.add(
        scenario.slotLength().isZero()
            ? "Those times take a slot to be one second, since its length is unknown. Give it with"
                + " slot_duration in a scenario, or with --slot for a log."
            : "The device is taken to read its sensor every "
                + Durations.format(scenario.slotLength())
                + "; in ESPHome, that is update_interval.");
    if (of(StockDevice.LWM2M).rule().alarm() != null) {
      notes.add("Of the three, only LwM2M also sends on crossing the alarm's threshold.");
    }
    notes.add(
        "They keep no budget, so livelier readings make them send more. A message that is lost for"
            + " good is not sent again.");
    return notes;
  }

  private String zigbeeUnit() {
    StockSettings zigbee = of(StockDevice.ZIGBEE);
    String unit = scenario.entries().get(group).unit();
    double units = zigbee.zigbeeUnits();
    return "Zigbee's reportable_change is a whole number in the attribute's own unit. This one"
        + " counts "
        + (units == 1
            ? "whole units"
            : units == 100
                ? "hundredths, as for a temperature or a humidity"
                : units < 100 ? "hundredths of a °C" : "units of " + Text.rounded(1 / units, 3))
        + ". If yours differs, convert "
        + Text.rounded(zigbee.rule().step(), 6)
        + (unit.isEmpty() ? "" : " " + unit)
        + " and round up.";
  }

  private StockSettings of(StockDevice device) {
    return systems.stream().filter(system -> system.device() == device).findFirst().orElseThrow();
  }
}
