package dev.pullwise.poll.setup;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import dev.pullwise.files.InputException;
import dev.pullwise.poll.mqtt.Broker;
import dev.pullwise.scenario.yaml.Setting;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Reads the {@code mqtt} section. */
public final class MqttKeys {
  private MqttKeys() {}

  public static Broker read(Setting mqtt, Path scenario, Map<String, String> environment) {
    var secrets = new Secrets(requireNonNull(scenario.toAbsolutePath().getParent()), environment);
    Setting url = mqtt.child("url", "");
    Matcher parts =
        Pattern.compile(
                "(?i)mqtt(s?)://([a-z0-9.-]+|\\[[0-9a-f:]+])(?::([1-5]?\\d{1,4}|6[0-5]\\d{3}))?/?")
            .matcher(secrets.read(url).get().strip());
    if (!parts.matches()) {
      throw new InputException(
          url.value().place(),
          "mqtt.url needs an address such as mqtt://broker.example:1883, or mqtts:// for TLS. A"
              + " user and a password have keys of their own.");
    }
    boolean secure = !parts.group(1).isEmpty();
    Setting topic = mqtt.child("topic", "pullwise");
    if (!topic.name().matches("[^$+#/][^+#]*") || topic.text().endsWith("/")) {
      throw topic.error(
          "a topic holds no + or #, starts with no $ or /, and ends with no /. Write one such as"
              + " home/pullwise.");
    }
    if (mqtt.child("password").isPresent() && mqtt.child("user").isEmpty()) {
      throw new InputException(mqtt.value().place(), "mqtt.password needs mqtt.user. Add it.");
    }
    if (!secure && mqtt.child("ca").isPresent()) {
      throw mqtt.child("ca", "")
          .error("mqtt:// uses no certificate. Write mqtts:// in the url, or remove it.");
    }
    return new Broker(
        (secure ? "ssl://" : "tcp://")
            + parts.group(2)
            + ":"
            + requireNonNullElse(parts.group(3), secure ? "8883" : "1883"),
        topic.text(),
        mqtt.child("discovery", "false").flag(),
        secrets.read(mqtt.child("user", "")),
        secrets.read(mqtt.child("password", "")),
        mqtt.child("ca").map(secrets::certificates).orElse(null));
  }
}
