package dev.pullwise.experiment.advice;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.pullwise.files.Text;
import java.util.List;

/** The ways to spend a sensor's messages, in the order of {@code --json}. */
public enum Choice {
  TIMER("Ask on a timer", "Any poller, or a sensor that reports at a fixed interval"),
  POLL("Ask when it matters", "A poller: pullwise poll"),
  POLL_AND_ESTIMATE("Ask, and estimate in between", "The same poller; use its estimate"),
  SEND_ON_CHANGE("Send on change, with a moving step", "New firmware on the sensor, and acks"),
  TIMER_WITH_RETRY("Ask on a timer, and retry", "A poller that asks again after a loss"),
  DEVICE_SETTINGS("Send on change, with fixed settings", "A Zigbee, LwM2M or ESPHome device");

  /** From the one that is least work to put into use. */
  public static final List<Choice> PLAINEST_FIRST =
      List.of(TIMER, TIMER_WITH_RETRY, DEVICE_SETTINGS, POLL, POLL_AND_ESTIMATE, SEND_ON_CHANGE);

  private final String label;
  private final String needs;

  Choice(String label, String needs) {
    this.label = label;
    this.needs = needs;
  }

  public String label() {
    return label;
  }

  public String needs() {
    return needs;
  }

  public boolean isTimer() {
    return this == TIMER || this == TIMER_WITH_RETRY;
  }

  public boolean changesTheSensor() {
    return this == DEVICE_SETTINGS || this == SEND_ON_CHANGE;
  }

  @JsonValue
  public String word() {
    return Text.word(this);
  }
}
