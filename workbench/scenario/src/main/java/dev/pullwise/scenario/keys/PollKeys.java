package dev.pullwise.scenario.keys;

import dev.pullwise.scenario.yaml.Setting;

/** The sections that only {@code poll} reads. */
public final class PollKeys {
  static final Section SECTION = new Section();

  public static final Key<Setting> DEVICE =
      SECTION.forms(
          "device",
          "",
          "For [`poll`](devices.md): how to read the sensor",
          "http pointer path time_pointer time_path headers modbus unit holding_register"
              + " input_register coil discrete_input scale_register type word_order byte_order"
              + " method body auth ca missing words min_gap after_connect command scale offset"
              + " timeout");
  public static final Key<Setting> HOME_ASSISTANT =
      SECTION.forms(
          "home_assistant",
          "",
          "For [`poll`](poll.md#home-assistant): what kind of entity the sensor is",
          "device_class state_class");
  public static final Key<Setting> MQTT =
      SECTION.forms(
          "mqtt",
          "",
          "For [`poll`](poll.md#home-assistant): the broker to publish readings to",
          "url topic discovery user password ca");

  private PollKeys() {}
}
