package dev.pullwise.experiment.advice;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.pullwise.files.Text;

/** The ways to spend a sensor's messages, from the plainest on. */
public enum Choice {
  TIMER("Ask on a timer", "Any poller, or a sensor that reports at a fixed interval"),
  POLL("Ask when it matters", "A poller: pullwise poll"),
  POLL_AND_ESTIMATE("Ask, and estimate in between", "The same poller; use its estimate"),
  SEND_ON_CHANGE("Send on change", "A change on the sensor, and acks");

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

  @JsonValue
  public String word() {
    return Text.word(this);
  }
}
