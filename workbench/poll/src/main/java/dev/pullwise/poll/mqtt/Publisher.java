package dev.pullwise.poll.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.sensing.device.Secret;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Gives each sensor its topics, and tells Home Assistant of them. Every message is retained. */
public final class Publisher implements AutoCloseable {
  /** A sensor counts as unavailable after so many failures in a row. */
  private static final int MOST_FAILURES = 3;

  private final Broker broker;
  private final Outbox outbox;
  private final String status;
  private final Map<String, Integer> failures = new HashMap<>();

  /** Takes each sensor's unit by its name, which may be empty. */
  public Publisher(Broker broker, Map<String, String> units, Consumer<String> warn) {
    this.broker = broker;
    status = broker.topic() + "/poller/status";
    outbox = new Outbox(broker, status, warn);
    if (broker.discovery()) {
      units.forEach(
          (sensor, unit) -> {
            announce(sensor, sensor, topicOf(sensor), unit);
            announce(sensor, sensor + " (estimate)", topicOf(sensor) + "/estimate", unit);
          });
    }
    outbox.start();
  }

  public void reading(String sensor, double reading) {
    failures.remove(sensor);
    outbox.put(topicOf(sensor), Text.rounded(reading, 15));
    outbox.put(topicOf(sensor) + "/availability", "online");
  }

  public void estimate(String sensor, double estimate) {
    outbox.put(topicOf(sensor) + "/estimate", Text.rounded(estimate, 6));
  }

  public void failure(String sensor) {
    if (failures.merge(sensor, 1, Integer::sum) == MOST_FAILURES) {
      outbox.put(topicOf(sensor) + "/availability", "offline");
    }
  }

  @Override
  public void close() {
    outbox.close();
  }

  /** What means something in a topic is written as in a URL. */
  private String topicOf(String sensor) {
    return broker.topic()
        + "/"
        + Pattern.compile("[/+#%\\p{Cc}\\p{Cn}\\x{10000}-\\x{10FFFF}]")
            .matcher(sensor)
            .replaceAll(
                found ->
                    HexFormat.of()
                        .withPrefix("%")
                        .withUpperCase()
                        .formatHex(found.group().getBytes(UTF_8)));
  }

  private void announce(String sensor, String name, String topic, String unit) {
    String id = "pullwise_" + Secret.fingerprint(topic);
    Map<String, Object> config =
        new TreeMap<>(
            Map.of(
                "name",
                name,
                "unique_id",
                id,
                "state_topic",
                topic,
                "state_class",
                "measurement",
                "availability_mode",
                "all",
                "availability",
                List.of(
                    Map.of("topic", status), Map.of("topic", topicOf(sensor) + "/availability")),
                "device",
                new TreeMap<>(
                    Map.of(
                        "name",
                        broker.topic(),
                        "identifiers",
                        List.of("pullwise_" + Secret.fingerprint(broker.topic()))))));
    if (!unit.isEmpty()) {
      config.put("unit_of_measurement", unit);
    }
    outbox.put("homeassistant/sensor/" + id + "/config", Json.compact(config));
  }
}
