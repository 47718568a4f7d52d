package dev.pullwise.report.text;

import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.push.OnChange;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The fixed settings of on-change, in the words of the devices that have that rule.
 *
 * @param slot zero if the length of a slot is unknown
 * @param unit of the readings; empty if unknown
 */
public record DeviceSettings(OnChange rule, Duration slot, String unit) {
  public static DeviceSettings of(Plan plan, OnChange rule, int group) {
    return new DeviceSettings(
        rule, plan.scenario().slotLength(), plan.scenario().entries().get(group).unit());
  }

  /** Such as "sends on a change of 0.5 °C, ...". */
  public String inWords() {
    return "sends when the reading has changed by "
        + step()
        + (unit.isEmpty() ? "" : " " + unit)
        + (rule.alarm() == null
            ? ""
            : " or has crossed " + Text.rounded(rule.alarm().threshold(), 8))
        + ", at least every "
        + time(rule.maxGap())
        + (rule.minGap() == 1 ? "" : ", and at most every " + time(rule.minGap()))
        + (rule.acknowledged()
            ? ". It tries again until an update is acknowledged."
            : ". It expects no acks.");
  }

  /** What to type, a row for each kind of device. */
  public Listing typed() {
    String least = Long.toString(seconds(rule.minGap()));
    // Devices take a longest interval of 0 to mean none.
    String most = Long.toString(Math.max(1, seconds(rule.maxGap())));
    Truth.Alarm alarm = rule.alarm();
    return new Listing(
        List.of(
            List.of("Device", "Settings"),
            List.of(
                "Zigbee",
                "minimum_report_interval "
                    + least
                    + ", maximum_report_interval "
                    + most
                    + ", reportable_change "
                    + step()),
            List.of(
                "LwM2M",
                "pmin="
                    + least
                    + "&pmax="
                    + most
                    + "&st="
                    + step()
                    + (alarm == null
                        ? ""
                        : (alarm.above() ? "&gt=" : "&lt=") + Text.rounded(alarm.threshold(), 8))),
            List.of(
                "ESPHome",
                "filters: [throttle: "
                    + least
                    + "s, or: [delta: "
                    + step()
                    + ", throttle: "
                    + most
                    + "s]]")));
  }

  /** What else one must know to use those, a sentence each. */
  public List<String> notes() {
    List<String> notes = new ArrayList<>();
    if (slot.isZero()) {
      notes.add(
          "Those times take a slot to be one second. Set slot_duration to your sensor's own.");
    }
    notes.add(
        "Zigbee counts the change in the attribute's own unit: for a temperature, in hundredths of"
            + " a degree.");
    if (rule.maxGap() * slotSeconds() > 65_534) {
      notes.add("Zigbee's longest interval is 65,534 s, so write that in place of a longer one.");
    }
    if (rule.alarm() != null) {
      notes.add("Of the three, only LwM2M also sends on crossing the alarm's threshold.");
    }
    return notes;
  }

  private String time(int slots) {
    return slot.isZero()
        ? Text.count(slots, "slot")
        : Durations.rough(1000.0 * slots * slotSeconds());
  }

  private String step() {
    return Text.rounded(rule.delta(), 6);
  }

  private long seconds(int slots) {
    return Math.round(slots * slotSeconds());
  }

  private double slotSeconds() {
    return slot.isZero() ? 1 : slot.toNanos() / 1e9;
  }
}
