package dev.pullwise.poll.mqtt;

import dev.pullwise.sensing.device.Causes;
import dev.pullwise.sensing.device.Secret;
import java.util.Optional;
import java.util.UUID;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLException;
import org.apache.commons.lang3.exception.ExceptionUtils;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;

/**
 * Opens connections to a broker.
 *
 * @param clientId the same each time, so that the broker ends an old connection before it takes the
 *     new one (MQTT 3.1.1, section 3.1.4)
 */
record Connector(Broker broker, String clientId) {
  private static final int PATIENCE_SECONDS = 10;

  /** A broker gives up a silent client after one and a half times this, and then sends its will. */
  private static final int KEEP_ALIVE_SECONDS = 20;

  /** Tries a connection that publishes nothing, and gives the cause if it fails. */
  static Optional<String> trouble(Broker broker) {
    var connector =
        new Connector(
            broker, "pullwise" + Secret.fingerprint(UUID.randomUUID().toString()).substring(1));
    try {
      MqttClient client = connector.client();
      try {
        client.connect(connector.options());
        client.disconnect(0);
      } finally {
        end(client);
      }
      return Optional.empty();
    } catch (MqttException | Secret.Unusable e) {
      return Optional.of(cause(e));
    }
  }

  MqttClient client() throws MqttException {
    var client = new MqttClient(broker.address(), clientId, new MemoryPersistence());
    client.setTimeToWait(1000L * PATIENCE_SECONDS);
    return client;
  }

  MqttConnectOptions options() {
    var options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setConnectionTimeout(PATIENCE_SECONDS);
    options.setKeepAliveInterval(KEEP_ALIVE_SECONDS);
    // Its count of messages in flight lags behind those that it has finished.
    options.setMaxInflight(1000);
    if (!broker.user().get().isEmpty()) {
      options.setUserName(broker.user().get());
      options.setPassword(broker.password().get().toCharArray());
    }
    SSLContext trust = broker.trust();
    if (trust != null) {
      options.setSocketFactory(trust.getSocketFactory());
    }
    return options;
  }

  /** Lets go of a client, in whatever state it is. */
  static void end(MqttClient client) throws MqttException {
    client.disconnectForcibly(0, 1, false);
    client.close(true);
  }

  static String cause(Exception failure) {
    return switch (failure instanceof MqttException mqtt ? mqtt.getReasonCode() : 0) {
      case MqttException.REASON_CODE_FAILED_AUTHENTICATION,
          MqttException.REASON_CODE_NOT_AUTHORIZED ->
          "it refuses the log-in; check mqtt.user and mqtt.password";
      case MqttException.REASON_CODE_CLIENT_TIMEOUT -> "it does not answer";
      case MqttException.REASON_CODE_CONNECTION_LOST,
          MqttException.REASON_CODE_CLIENT_NOT_CONNECTED,
          MqttException.REASON_CODE_CLIENT_DISCONNECTING ->
          ExceptionUtils.indexOfType(failure, SSLException.class) < 0
              ? "the connection broke"
              : "TLS failed";
      default -> Causes.of(failure).outcomeOf(0).cause();
    };
  }
}
