package dev.pullwise.poll.mqtt;

import dev.pullwise.sensing.device.Secret;
import java.util.Optional;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * Where readings are published.
 *
 * @param address as the MQTT library writes it
 * @param discovery whether Home Assistant is told of each sensor
 * @param user gives empty text for none, as does the password
 * @param trust null to trust what Java does
 */
public record Broker(
    String address,
    String topic,
    boolean discovery,
    Secret user,
    Secret password,
    @Nullable SSLContext trust) {
  /** Tries to log in, and publishes nothing. Gives the cause if that fails. */
  public Optional<String> trouble() {
    return Connector.trouble(this);
  }
}
