package dev.pullwise.experiment.stock;

import dev.pullwise.files.Text;
import dev.pullwise.model.measure.Truth;
import dev.pullwise.model.push.StockRule;
import java.util.ArrayList;
import java.util.List;

/**
 * One sensor's settings on one system, and how they did where they were chosen.
 *
 * @param slotSeconds 1 if the length of a slot is unknown
 * @param zigbeeUnits how many of a Zigbee attribute's units make one of the readings'
 * @param rate its link's sends in a slot
 * @param loss the aim's mean, negated where more is better
 */
public record StockSettings(
    StockDevice device,
    StockRule rule,
    double slotSeconds,
    double zigbeeUnits,
    double rate,
    double loss) {
  /** What to type. */
  public String typed() {
    return switch (device) {
      case ZIGBEE -> zigbee();
      case LWM2M -> lwm2m();
      case ESPHOME -> esphome();
    };
  }

  public boolean hasHeartbeat() {
    return rule.maxGap() != StockRule.NEVER;
  }

  /** A longest interval of 0 means none. */
  private String zigbee() {
    return "minimum_report_interval "
        + Math.min(device.longestSeconds, seconds(rule.minGap()))
        + ", maximum_report_interval "
        + (hasHeartbeat() ? Math.max(1, seconds(rule.maxGap())) : 0)
        + ", reportable_change "
        + (long) Math.ceil(rule.step() * zigbeeUnits - 1e-6);
  }

  private String lwm2m() {
    List<String> attributes = new ArrayList<>();
    if (rule.minGap() > 1) {
      attributes.add("pmin=" + seconds(rule.minGap()));
    }
    if (hasHeartbeat()) {
      attributes.add("pmax=" + Math.max(1, seconds(rule.maxGap())));
    }
    attributes.add("st=" + Text.rounded(rule.step(), 6));
    Truth.Alarm alarm = rule.alarm();
    if (alarm != null) {
      attributes.add((alarm.above() ? "gt=" : "lt=") + Text.rounded(alarm.threshold(), 8));
    }
    return String.join("&", attributes);
  }

  private String esphome() {
    String delta = "delta: " + Text.rounded(rule.step(), 6);
    return "filters: ["
        + (rule.minGap() > 1 ? throttle(rule.minGap()) + ", " : "")
        + (hasHeartbeat() ? "or: [" + delta + ", " + throttle(rule.maxGap()) + "]" : delta)
        + "]";
  }

  /**
   * Half a slot short, or else a reading that comes a millisecond early would wait for the next.
   */
  private String throttle(int slots) {
    double seconds = (slots - 0.5) * slotSeconds;
    return "throttle: "
        + (slotSeconds >= 4 ? Math.round(seconds) + "s" : Math.round(1000 * seconds) + "ms");
  }

  private long seconds(int slots) {
    return (long) (slots * slotSeconds + 1e-6);
  }
}
