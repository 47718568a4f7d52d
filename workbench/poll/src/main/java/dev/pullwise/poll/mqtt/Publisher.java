package dev.pullwise.poll.mqtt;

import dev.pullwise.files.Text;
import dev.pullwise.poll.store.Announced;
import dev.pullwise.poll.store.PollFolder;
import dev.pullwise.sensing.device.Secret;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/**
 * Keeps what the broker retains true: each sensor's reading and availability, the poller's status,
 * and the entities of Home Assistant.
 *
 * <p>A connection has one will, so there are two. One ends this poller's own status. The other ends
 * the status that all pollers with this prefix share, and any that is still running then puts it
 * right.
 */
public final class Publisher implements AutoCloseable {
  /** Hears from the broker, on threads of the connection. */
  public interface Listener {
    void onAsk(String sensor);

    void onWarning(String sentence);

    void onRecovery(String sentence);
  }

  private final Topics topics;
  private final Listener listener;
  private final Outbox outbox;
  private final Outbox shared;
  private final Map<String, String> sensorsByAskTopic = new HashMap<>();
  private final Set<String> otherPollers = ConcurrentHashMap.newKeySet();

  /** Sends nothing before {@link #start}. */
  public Publisher(Broker broker, List<Entity> entities, PollFolder folder, Listener listener) {
    this.listener = listener;
    Announced before =
        Announced.in(folder.path())
            .orElseGet(() -> Announced.fresh(topicsOfThePast(broker, folder)));
    // With the path, a copy of the folder is another poller.
    topics =
        new Topics(
            broker.topic(), Secret.fingerprint(before.id() + folder.realPath()).substring(2));
    outbox =
        new Outbox(
            new Connector(broker, "pullwise" + topics.poller()),
            topics.status(),
            topics.subscriptions(),
            new Inbox());
    shared =
        new Outbox(
            new Connector(broker, "pullwise" + topics.poller() + "s"),
            topics.sharedStatus(),
            List.of(),
            new Outbox.Inbox() {});

    Set<String> retained = new LinkedHashSet<>(List.of(topics.status()));
    for (Entity entity : entities) {
      Map<String, String> discovery = broker.discovery() ? topics.discovery(entity) : Map.of();
      discovery.forEach(outbox::put);
      retained.addAll(discovery.keySet());
      topics.states(entity.sensor()).forEach(retained::add);
      sensorsByAskTopic.put(topics.ask(entity.sensor()), entity.sensor());
    }
    List<String> gone =
        before.topics().stream().filter(topic -> !retained.contains(topic)).toList();
    before.store(folder.path(), Stream.concat(retained.stream(), gone.stream()).toList());
    outbox.clear(gone, () -> forget(before, folder, retained));
  }

  public void start() {
    outbox.start();
    shared.start();
  }

  /**
   * Each one is sent, even if it equals the last, so that a subscriber can tell that readings still
   * come.
   */
  public void reading(PollFolder.Reading reading) {
    outbox.send(topics.time(reading.sensor()), reading.time());
    outbox.send(topics.reading(reading.sensor()), Text.rounded(reading.reading(), 15));
  }

  /** It has six digits, or as many more as show how far it is from the reading. */
  public void estimate(String sensor, double estimate, double reading) {
    double digits = Math.log10(Math.abs(estimate) / Math.abs(estimate - reading)) + 3;
    outbox.put(
        topics.estimate(sensor), Text.rounded(estimate, Math.max(6, (int) Math.min(15, digits))));
  }

  public void availability(String sensor, boolean online) {
    outbox.put(topics.availability(sensor), online ? Outbox.ONLINE : Outbox.OFFLINE);
  }

  @Override
  public void close() {
    // The shared status will stay online, and so can't say that these sensors have stopped.
    if (!otherPollers.isEmpty()) {
      sensorsByAskTopic.values().forEach(sensor -> availability(sensor, false));
    }
    outbox.close(true);
    shared.close(otherPollers.isEmpty());
  }

  /** A folder without a list of its topics still has the names of its sensors. */
  private static List<String> topicsOfThePast(Broker broker, PollFolder folder) {
    var past = new Topics(broker.topic(), "");
    return folder.recentNames().stream()
        .flatMap(
            name ->
                Stream.concat(
                    past
                        .discovery(new Entity(name, "", "", Entity.StateClass.MEASUREMENT))
                        .keySet()
                        .stream(),
                    past.states(name)))
        .toList();
  }

  private void forget(Announced before, PollFolder folder, Set<String> retained) {
    try {
      before.store(folder.path(), retained);
    } catch (UncheckedIOException e) {
      listener.onWarning(String.valueOf(e.getMessage()));
    }
  }

  private final class Inbox implements Outbox.Inbox {
    private boolean wasLost;

    @Override
    public void onConnecting() {
      otherPollers.clear();
    }

    @Override
    public void onConnected() {
      if (wasLost) {
        listener.onRecovery("The MQTT broker is reached again.");
      }
      wasLost = false;
    }

    @Override
    public void onLost(String cause) {
      wasLost = true;
      listener.onWarning(
          "Nothing reaches the MQTT broker: "
              + cause
              + ". Polling goes on, and the latest readings follow once it can be reached.");
    }

    @Override
    public void onSubscriptionRefused(String filter) {
      listener.onWarning(
          "The MQTT broker refuses a subscription to "
              + filter
              + ". Let mqtt.user read "
              + topics.prefix()
              + "/#, or asks and other pollers go unheard.");
    }

    @Override
    public void onMessage(String topic, String message, boolean retained) {
      String asked = sensorsByAskTopic.get(topic);
      boolean online = message.equals(Outbox.ONLINE);
      if (asked != null) {
        if (!retained) {
          listener.onAsk(asked);
        }
      } else if (topic.equals(topics.sharedStatus())) {
        if (!online && !retained) {
          shared.sendAllAgain();
        }
      } else if (topic.endsWith("/status") && !topic.equals(topics.status())) {
        if (online) {
          otherPollers.add(topic);
        } else if (otherPollers.remove(topic)) {
          // If it had a sensor of the same name, it has left that in its own state.
          outbox.sendAllAgain();
        }
      } else if (!online && !retained && outbox.holdsAnother(topic, message)) {
        // Only "online" goes unanswered, so that two pollers never take turns for ever.
        outbox.sendAllAgain();
      }
    }
  }
}
