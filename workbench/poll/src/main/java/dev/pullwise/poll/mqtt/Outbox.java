package dev.pullwise.poll.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.sensing.device.Causes;
import dev.pullwise.sensing.device.Secret;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import javax.net.ssl.SSLContext;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.persist.MemoryPersistence;
import org.jspecify.annotations.Nullable;

/**
 * Holds the latest message of each topic, and gets it to the broker on a thread of its own. So
 * nobody waits for the broker, and an outage costs no memory.
 */
final class Outbox implements AutoCloseable {
  private static final int PATIENCE_SECONDS = 10;
  private static final long LONGEST_RETRY_MILLIS = 30_000;
  private static final long CLOSING_MILLIS = 3000;
  private static final int AT_LEAST_ONCE = 1;

  private final Broker broker;
  private final String status;
  private final Consumer<String> warn;
  private final Map<String, String> latest = new LinkedHashMap<>();
  private final Set<String> unsent = new LinkedHashSet<>();
  private final Thread thread = new Thread(this::run, "mqtt");
  private boolean closing;
  private long retryMillis;

  /**
   * The status topic says online or offline, and the broker sets it to offline if this process
   * dies.
   */
  Outbox(Broker broker, String status, Consumer<String> warn) {
    this.broker = broker;
    this.status = status;
    this.warn = warn;
    thread.setDaemon(true);
  }

  void start() {
    put(status, "online");
    thread.start();
  }

  synchronized void put(String topic, String message) {
    if (!message.equals(latest.put(topic, message))) {
      unsent.add(topic);
      notifyAll();
    }
  }

  @Override
  public void close() {
    synchronized (this) {
      put(status, "offline");
      closing = true;
      notifyAll();
    }
    try {
      thread.join(CLOSING_MILLIS);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void run() {
    try {
      do {
        try {
          serve();
        } catch (MqttException | Secret.Unusable e) {
          if (retryMillis == 0) {
            warn.accept(
                "Nothing reaches the MQTT broker: "
                    + cause(e)
                    + ". Polling goes on, and the latest readings follow once it can be reached.");
          }
          retryMillis = Math.min(LONGEST_RETRY_MILLIS, 2 * retryMillis + 250);
        }
      } while (waitsToRetry());
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  private void serve() throws MqttException, InterruptedException {
    var client =
        new MqttClient(
            broker.address(),
            "pullwise" + Secret.fingerprint(UUID.randomUUID().toString()).substring(1),
            new MemoryPersistence());
    try {
      client.setTimeToWait(1000L * PATIENCE_SECONDS);
      client.connect(options());
      retryMillis = 0;
      synchronized (this) {
        // A broker that has restarted may have forgotten all.
        unsent.addAll(latest.keySet());
      }
      for (Map.Entry<String, String> next = next(client); next != null; next = next(client)) {
        client.publish(next.getKey(), next.getValue().getBytes(UTF_8), AT_LEAST_ONCE, true);
      }
      client.disconnect(0);
    } finally {
      client.disconnectForcibly(0, 1, false);
      client.close(true);
    }
  }

  private MqttConnectOptions options() {
    var options = new MqttConnectOptions();
    options.setMqttVersion(MqttConnectOptions.MQTT_VERSION_3_1_1);
    options.setConnectionTimeout(PATIENCE_SECONDS);
    options.setWill(status, "offline".getBytes(UTF_8), AT_LEAST_ONCE, true);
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

  /** Null once it is closing and all has been sent. */
  private synchronized Map.@Nullable Entry<String, String> next(MqttClient client)
      throws InterruptedException, MqttException {
    while (unsent.isEmpty() && !closing) {
      wait(1000);
      if (!client.isConnected()) {
        throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
      }
    }
    Optional<String> topic = unsent.stream().findFirst();
    topic.ifPresent(unsent::remove);
    return topic.map(name -> Map.entry(name, latest.getOrDefault(name, ""))).orElse(null);
  }

  private synchronized boolean waitsToRetry() throws InterruptedException {
    for (long end = System.nanoTime() + retryMillis * 1_000_000;
        !closing && end - System.nanoTime() > 0; ) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
    return !closing;
  }

  private static String cause(Exception failure) {
    boolean refused =
        failure instanceof MqttException mqtt
            && (mqtt.getReasonCode() == MqttException.REASON_CODE_FAILED_AUTHENTICATION
                || mqtt.getReasonCode() == MqttException.REASON_CODE_NOT_AUTHORIZED);
    return refused
        ? "it refuses the log-in; check mqtt.user and mqtt.password"
        : Causes.of(failure).outcomeOf(0).cause();
  }
}
