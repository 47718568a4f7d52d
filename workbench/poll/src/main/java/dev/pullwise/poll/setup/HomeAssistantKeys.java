package dev.pullwise.poll.setup;

import dev.pullwise.files.Text;
import dev.pullwise.model.Signal;
import dev.pullwise.poll.mqtt.Entity;
import dev.pullwise.poll.mqtt.Entity.StateClass;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.PollKeys;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Reads a sensor's {@code home_assistant} section. It refuses what Home Assistant would drop with a
 * line in its own log alone.
 */
public final class HomeAssistantKeys {
  /** Its device classes for sensors that give numbers. */
  private static final List<String> DEVICE_CLASSES =
      List.of(
          """
          absolute_humidity apparent_power aqi area atmospheric_pressure battery
          blood_glucose_concentration carbon_dioxide carbon_monoxide conductivity current data_rate
          data_size distance duration energy energy_distance energy_storage frequency gas humidity
          illuminance irradiance moisture monetary nitrogen_dioxide nitrogen_monoxide nitrous_oxide
          ozone ph pm1 pm10 pm25 pm4 power power_factor precipitation precipitation_intensity pressure
          radon reactive_energy reactive_power signal_strength sound_pressure speed sulphur_dioxide
          temperature temperature_delta volatile_organic_compounds volatile_organic_compounds_parts
          voltage volume volume_flow_rate volume_storage water weight wind_direction wind_speed
          """
              .split("\\s+", 0));

  /**
   * Those that can't be a plain measurement, with the state class that they get unless one is
   * given.
   */
  private static final Map<String, StateClass> STATE_CLASSES =
      Map.of(
          "energy",
          StateClass.TOTAL_INCREASING,
          "reactive_energy",
          StateClass.TOTAL_INCREASING,
          "gas",
          StateClass.TOTAL_INCREASING,
          "water",
          StateClass.TOTAL_INCREASING,
          "volume",
          StateClass.TOTAL_INCREASING,
          "monetary",
          StateClass.TOTAL,
          "wind_direction",
          StateClass.MEASUREMENT_ANGLE);

  private static final List<String> ENERGY_UNITS =
      List.of(
          "kWh", "Wh", "mWh", "MWh", "GWh", "TWh", "J", "kJ", "MJ", "GJ", "cal", "kcal", "Mcal",
          "Gcal");

  /** The units that it takes for the classes of its energy page, and for the other common ones. */
  private static final Map<String, List<String>> UNITS =
      Map.of(
          "energy", ENERGY_UNITS,
          "gas", List.of("m³", "L", "ft³", "CCF", "MCF"),
          "water", List.of("L", "m³", "gal", "ft³", "CCF", "MCF"),
          "power", List.of("W", "mW", "kW", "MW", "GW", "TW"),
          "temperature", List.of("°C", "°F", "K"),
          "humidity", List.of("%"),
          "battery", List.of("%"),
          "wind_direction", List.of("°"));

  private HomeAssistantKeys() {}

  public static Entity read(SensorEntry entry) {
    Optional<Setting> section = entry.origin().find(PollKeys.HOME_ASSISTANT);
    if (section.isPresent() && !(section.get().value() instanceof Value.Mapping)) {
      throw section
          .get()
          .error(
              "it needs keys. Write one such as {device_class: power, state_class: measurement}.");
    }
    boolean counts = entry.sensor().truth().signal() == Signal.COUNTER;
    Optional<Setting> stateKey = section.flatMap(keys -> keys.child("state_class"));
    Optional<StateClass> given = stateKey.map(HomeAssistantKeys::stateClass);
    String deviceClass =
        section
            .flatMap(keys -> keys.child("device_class"))
            .map(key -> deviceClass(key, entry.unit()))
            .orElse(
                given.map(StateClass::isATotal).orElse(counts)
                        && ENERGY_UNITS.contains(entry.unit())
                    ? "energy"
                    : "");
    StateClass usual = STATE_CLASSES.get(deviceClass);
    StateClass state =
        given.orElse(
            usual != null ? usual : counts ? StateClass.TOTAL_INCREASING : StateClass.MEASUREMENT);
    if (usual != null
        && state != usual
        && !(usual == StateClass.TOTAL_INCREASING && state.isATotal())) {
      throw stateKey
          .orElseThrow()
          .error(
              "Home Assistant doesn't take that for "
                  + deviceClass
                  + ". Write "
                  + usual.name().toLowerCase(Locale.ROOT)
                  + ", or leave it out.");
    }
    if (state == StateClass.MEASUREMENT_ANGLE && !entry.unit().equals("°")) {
      throw stateKey
          .orElseThrow()
          .error("Home Assistant takes that only for degrees. Add source: {unit: °}.");
    }
    return new Entity(DeviceReader.nameOf(entry), entry.unit(), deviceClass, state);
  }

  private static StateClass stateClass(Setting key) {
    return Stream.of(StateClass.values())
        .filter(each -> key.is(Text.word(each)))
        .findFirst()
        .orElseThrow(
            () ->
                key.error(
                    "Home Assistant has no such class. Write measurement, measurement_angle, total"
                        + " or total_increasing."));
  }

  private static String deviceClass(Setting key, String unit) {
    if (!DEVICE_CLASSES.contains(key.text())) {
      throw key.error(
          "Home Assistant has no such class for a number. Did you mean "
              + Text.nearest(key.text(), DEVICE_CLASSES)
              + "?");
    }
    List<String> units = UNITS.getOrDefault(key.text(), List.of(unit));
    if (!units.contains(unit)) {
      throw key.error(
          "Home Assistant then needs one of the units "
              + String.join(", ", units)
              + ". Give the sensor its own, as in source: {unit: \""
              + units.get(0)
              + "\"}.");
    }
    return key.text();
  }
}
