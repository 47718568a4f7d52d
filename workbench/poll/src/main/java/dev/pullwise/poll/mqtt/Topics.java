package dev.pullwise.poll.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.files.Json;
import dev.pullwise.sensing.device.Secret;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/**
 * The names of a poller's topics, and what Home Assistant is told of them.
 *
 * @param prefix the scenario's {@code mqtt.topic}
 * @param poller tells this poller from others with the same prefix
 */
record Topics(String prefix, String poller) {
  private static final Pattern SPECIAL =
      Pattern.compile("[/+#%\\p{Cc}\\p{Cn}\\x{10000}-\\x{10FFFF}]");

  /** Online while any poller with this prefix is. */
  String sharedStatus() {
    return prefix + "/poller/status";
  }

  String status() {
    return prefix + "/poller/" + poller + "/status";
  }

  /** What means something in a topic is written as in a URL. */
  String reading(String sensor) {
    return prefix
        + "/"
        + SPECIAL
            .matcher(sensor)
            .replaceAll(
                found ->
                    HexFormat.of()
                        .withPrefix("%")
                        .withUpperCase()
                        .formatHex(found.group().getBytes(UTF_8)));
  }

  String time(String sensor) {
    return reading(sensor) + "/time";
  }

  String estimate(String sensor) {
    return reading(sensor) + "/estimate";
  }

  String availability(String sensor) {
    return reading(sensor) + "/availability";
  }

  String ask(String sensor) {
    return reading(sensor) + "/ask";
  }

  /** The filters for all that a poller listens to. */
  List<String> subscriptions() {
    return List.of(
        prefix + "/+/ask", prefix + "/+/availability", sharedStatus(), prefix + "/poller/+/status");
  }

  /** Those that hold a sensor's state. */
  Stream<String> states(String sensor) {
    return Stream.of(reading(sensor), time(sensor), estimate(sensor), availability(sensor));
  }

  /**
   * A sensor's entities: its reading, its estimate and a button, each with its topic for discovery.
   */
  Map<String, String> discovery(Entity entity) {
    String sensor = entity.sensor();
    Map<String, String> messages = new LinkedHashMap<>();
    Map<String, Object> state =
        new TreeMap<>(
            Map.of(
                "state_class", entity.stateClass().name().toLowerCase(Locale.ROOT),
                "device_class", entity.deviceClass(),
                "unit_of_measurement", entity.unit(),
                "availability_mode", "all",
                "availability",
                    List.of(Map.of("topic", status()), Map.of("topic", availability(sensor)))));
    state.values().removeIf(""::equals);
    announce(messages, "sensor", sensor, "state_topic", reading(sensor), state);
    // Without a state class the energy page doesn't offer the estimate, so that no guess gets into
    // the bill.
    if (entity.stateClass().isATotal()) {
      state.remove("state_class");
    }
    announce(messages, "sensor", sensor + " (estimate)", "state_topic", estimate(sensor), state);
    // The button must work while the sensor is offline.
    announce(
        messages,
        "button",
        sensor + " (ask now)",
        "command_topic",
        ask(sensor),
        Map.of("availability", List.of(Map.of("topic", status()))));
    return messages;
  }

  private void announce(
      Map<String, String> messages,
      String platform,
      String name,
      String topicKey,
      String topic,
      Map<String, Object> more) {
    String id = "pullwise_" + Secret.fingerprint(topic);
    Map<String, Object> config = new TreeMap<>(more);
    config.putAll(
        Map.of(
            "name",
            name,
            "unique_id",
            id,
            topicKey,
            topic,
            "device",
            new TreeMap<>(
                Map.of(
                    "name",
                    prefix,
                    "identifiers",
                    List.of("pullwise_" + Secret.fingerprint(prefix))))));
    messages.put("homeassistant/" + platform + "/" + id + "/config", Json.compact(config));
  }
}
