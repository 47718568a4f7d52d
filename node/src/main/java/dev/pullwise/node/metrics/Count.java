package dev.pullwise.node.metrics;

import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.proto.Counted;
import dev.pullwise.proto.Role;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** The catalogue of what processes count. Each is the metric {@code pullwise_NAME_total}. */
public enum Count {
  SLOTS(Role.ACTUATION_AGENT, "Slots that have ended, summed over links."),
  TICKS(Role.ACTUATION_AGENT, "Ticks that came back."),
  OVERRUNS(Role.ACTUATION_AGENT, "Slots by the wall clock that ended before their tick came back."),
  QUERIES_SENT(Role.ACTUATION_AGENT, "Queries that the actuation agent wrote."),
  QUERIES_DROPPED(Role.CHANNEL_EMULATOR, "Queries that the channel lost."),
  QUERIES_FORWARDED(Role.CHANNEL_EMULATOR, "Queries that the channel passed on."),
  QUERIES_RECEIVED(Role.SENSING_AGENT, "Queries that the sensing agent read."),
  UPDATES_SENT(Role.SENSING_AGENT, "Updates that the sensing agent wrote."),
  UPDATES_PUSHED(Role.SENSING_AGENT, "Updates that the sensing agent wrote unasked."),
  UPDATES_CARRIED(Role.CHANNEL_EMULATOR, "Updates that the channel read."),
  UPDATES_DROPPED(Role.CHANNEL_EMULATOR, "Updates that the channel lost."),
  UPDATES_FORWARDED(Role.CHANNEL_EMULATOR, "Updates that the channel passed on."),
  UPDATES_LEFT_IN_FLIGHT(
      Role.CHANNEL_EMULATOR, "Delayed updates still in the channel when their run ended."),
  UPDATES_DELIVERED(Role.ACTUATION_AGENT, "Updates that the actuation agent read."),
  UPDATES_LATE(
      Role.ACTUATION_AGENT, "Delivered updates that missed the end of a slot by the wall clock."),
  UPDATES_STALE(Role.ACTUATION_AGENT, "Delivered updates that were older than the one held."),
  PUSHES_PAID(
      Role.ACTUATION_AGENT, "Pushed updates that the actuation agent held against the budget."),
  ACKS_SENT(Role.ACTUATION_AGENT, "Acks that the actuation agent wrote."),
  ACKS_DROPPED(Role.CHANNEL_EMULATOR, "Acks that the channel lost."),
  ACKS_FORWARDED(Role.CHANNEL_EMULATOR, "Acks that the channel passed on."),
  ACKS_RECEIVED(Role.SENSING_AGENT, "Acks that the sensing agent read."),
  FRAMES_SENT(null, "Frames written to neighbouring agents."),
  FRAMES_RECEIVED(null, "Frames read from neighbouring agents."),
  BYTES_SENT(null, "Bytes of frames written to neighbouring agents."),
  BYTES_RECEIVED(null, "Bytes of frames read from neighbouring agents."),
  CONNECTIONS_REFUSED(null, "Connections that did not pass the handshake.");

  /** Null for a count that every agent keeps of its own sockets. */
  private final @Nullable Role keeper;

  final String help;

  Count(@Nullable Role keeper, String help) {
    this.keeper = keeper;
    this.help = help;
  }

  public static Count of(Flow flow) {
    return valueOf(flow.name());
  }

  public static List<Count> keptBy(Role role) {
    return Arrays.stream(values())
        .filter(count -> count.keeper == null || count.keeper == role)
        .toList();
  }

  /** The counts that have a meaning without sockets. */
  public static List<Count> ofTheModel() {
    return Arrays.stream(values()).filter(count -> count.keeper != null).toList();
  }

  /** The name in a {@link Counted} message. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
