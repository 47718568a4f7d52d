package dev.pullwise.poll.mqtt;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.pullwise.sensing.device.Secret;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import org.eclipse.paho.client.mqttv3.IMqttDeliveryToken;
import org.eclipse.paho.client.mqttv3.MqttCallback;
import org.eclipse.paho.client.mqttv3.MqttClient;
import org.eclipse.paho.client.mqttv3.MqttConnectOptions;
import org.eclipse.paho.client.mqttv3.MqttException;
import org.eclipse.paho.client.mqttv3.MqttMessage;
import org.jspecify.annotations.Nullable;

/**
 * Holds the latest message of each topic, and gets it to the broker as a retained one on a thread
 * of its own. So nobody waits for the broker, and an outage costs no memory.
 */
final class Outbox {
  static final String ONLINE = "online";
  static final String OFFLINE = "offline";

  private static final long LONGEST_RETRY_MILLIS = 30_000;
  private static final long CLOSING_MILLIS = 3000;
  private static final int AT_MOST_ONCE = 0;
  private static final int AT_LEAST_ONCE = 1;

  /** Hears how the connection fares, and of the messages that it has subscribed to. */
  interface Inbox {
    default void onConnecting() {}

    default void onConnected() {}

    /** Called for each new cause. */
    default void onLost(String cause) {}

    /** Called for the first subscription that the broker refuses. */
    default void onSubscriptionRefused(String filter) {}

    /** A message is {@code retained} if the broker had it from before the subscription. */
    default void onMessage(String topic, String message, boolean retained) {}
  }

  private final Connector connector;
  private final String status;
  private final List<String> filters;
  private final Inbox inbox;

  /** An empty message clears its topic. */
  private final Map<String, String> latest = new LinkedHashMap<>();

  private final Set<String> unsent = new LinkedHashSet<>();
  private final Thread thread = new Thread(this::run, "mqtt");
  private Runnable whenCleared = () -> {};
  private int uncleared;
  private boolean closing;
  private long retryMillis;
  private String trouble = "";
  private boolean refusalReported;

  /** The status topic says online, and the broker sets it to offline if this process dies. */
  Outbox(Connector connector, String status, List<String> filters, Inbox inbox) {
    this.connector = connector;
    this.status = status;
    this.filters = filters;
    this.inbox = inbox;
    thread.setDaemon(true);
  }

  /** The status goes last, so that no message left by an earlier run looks current. */
  void start() {
    put(status, ONLINE);
    thread.start();
  }

  /** Sends a message unless it is the topic's latest already. */
  synchronized void put(String topic, String message) {
    if (!message.equals(latest.get(topic))) {
      send(topic, message);
    }
  }

  synchronized void send(String topic, String message) {
    latest.put(topic, message);
    unsent.add(topic);
    notifyAll();
  }

  /** Before the start: takes these topics off the broker, and says when that is done. */
  synchronized void clear(List<String> topics, Runnable done) {
    topics.forEach(topic -> send(topic, ""));
    uncleared = Collections.frequency(latest.values(), "");
    whenCleared = done;
  }

  /** Whether the topic is one of its own, and has another message here. */
  synchronized boolean holdsAnother(String topic, String message) {
    String own = latest.getOrDefault(topic, "");
    return !own.isEmpty() && !own.equals(message);
  }

  synchronized void sendAllAgain() {
    if (!closing) {
      unsent.addAll(latest.keySet());
      notifyAll();
    }
  }

  /** Sends what is left, within a few seconds. */
  void close(boolean saysOffline) {
    synchronized (this) {
      if (saysOffline) {
        put(status, OFFLINE);
      }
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
      boolean isLastTry;
      do {
        isLastTry = isClosing();
        try {
          serve();
          return;
        } catch (MqttException | Secret.Unusable e) {
          String cause = Connector.cause(e);
          if (!cause.equals(trouble) && !isClosing()) {
            inbox.onLost(cause);
          }
          trouble = cause;
          retryMillis = Math.min(LONGEST_RETRY_MILLIS, 2 * retryMillis + 250);
        }
        waitToRetry();
      } while (!isLastTry);
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  /** Returns once it is closing and all has been sent. */
  private void serve() throws MqttException, InterruptedException {
    MqttClient client = connector.client();
    try {
      connect(client);
      synchronized (this) {
        // A broker that has restarted may have forgotten all.
        unsent.clear();
        unsent.addAll(latest.keySet());
        unsent.remove(status);
        unsent.add(status);
      }
      for (Map.Entry<String, String> next = next(client); next != null; next = next(client)) {
        client.publish(next.getKey(), next.getValue().getBytes(UTF_8), AT_LEAST_ONCE, true);
        sent(next.getKey(), next.getValue());
      }
      client.disconnect(0);
    } finally {
      Connector.end(client);
    }
  }

  private void connect(MqttClient client) throws MqttException {
    MqttConnectOptions options = connector.options();
    options.setWill(status, OFFLINE.getBytes(UTF_8), AT_LEAST_ONCE, true);
    // A broker that hands a session on to a new connection need not send the old one's will.
    options.setCleanSession(false);
    client.setCallback(
        new MqttCallback() {
          @Override
          public void connectionLost(Throwable cause) {
            synchronized (Outbox.this) {
              Outbox.this.notifyAll();
            }
          }

          @Override
          public void messageArrived(String topic, MqttMessage message) {
            inbox.onMessage(topic, new String(message.getPayload(), UTF_8), message.isRetained());
          }

          @Override
          public void deliveryComplete(IMqttDeliveryToken token) {}
        });
    inbox.onConnecting();
    client.connect(options);
    for (String filter : filters) {
      try {
        // At this quality a broker keeps no asks for a poller that is away.
        client.subscribe(filter, AT_MOST_ONCE);
      } catch (MqttException e) {
        if (e.getReasonCode() != MqttException.REASON_CODE_SUBSCRIBE_FAILED) {
          throw e;
        }
        if (!refusalReported) {
          inbox.onSubscriptionRefused(filter);
        }
        refusalReported = true;
      }
    }
  }

  /** Only a connection that has taken the status counts as made. */
  private void sent(String topic, String message) {
    if (topic.equals(status)) {
      retryMillis = 0;
      trouble = "";
      inbox.onConnected();
    } else if (message.isEmpty() && forget(topic)) {
      whenCleared.run();
    }
  }

  /** Says whether that was the last topic to clear. */
  private synchronized boolean forget(String topic) {
    unsent.remove(topic);
    return latest.remove(topic) != null && --uncleared == 0;
  }

  /** Null once it is closing and all has been sent. */
  private synchronized Map.@Nullable Entry<String, String> next(MqttClient client)
      throws InterruptedException, MqttException {
    while (unsent.isEmpty() && !closing) {
      if (!client.isConnected()) {
        throw new MqttException(MqttException.REASON_CODE_CONNECTION_LOST);
      }
      wait(1000);
    }
    Optional<String> topic = unsent.stream().findFirst();
    topic.ifPresent(unsent::remove);
    return topic.map(name -> Map.entry(name, latest.getOrDefault(name, ""))).orElse(null);
  }

  private synchronized boolean isClosing() {
    return closing;
  }

  private synchronized void waitToRetry() throws InterruptedException {
    for (long end = System.nanoTime() + retryMillis * 1_000_000;
        !closing && end - System.nanoTime() > 0; ) {
      TimeUnit.NANOSECONDS.timedWait(this, end - System.nanoTime());
    }
  }
}
