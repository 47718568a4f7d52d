package dev.pullwise.experiment.stock;

import com.fasterxml.jackson.annotation.JsonValue;
import dev.pullwise.files.Text;
import dev.pullwise.model.push.StockRule;

/** The systems whose devices can be told to send on change, and what each can be told. */
public enum StockDevice {
  /** Its intervals have 16 bits, and the greatest value turns reporting off. */
  ZIGBEE("Zigbee", StockRule.Logic.REPORTING, 65_534),
  LWM2M("LwM2M", StockRule.Logic.REPORTING, Integer.MAX_VALUE),
  /** It counts milliseconds in 32 bits. */
  ESPHOME("ESPHome", StockRule.Logic.FILTERS, 4_000_000);

  final StockRule.Logic logic;
  final int longestSeconds;
  private final String label;

  StockDevice(String label, StockRule.Logic logic, int longestSeconds) {
    this.label = label;
    this.logic = logic;
    this.longestSeconds = longestSeconds;
  }

  public String label() {
    return label;
  }

  @JsonValue
  public String word() {
    return Text.word(this);
  }
}
