package dev.pullwise.model.internal.slot;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Locale;
import org.apiguardian.api.API;

/** The places at which messages are counted, in the order that they pass them. */
@API(status = INTERNAL)
public enum Flow {
  QUERIES_SENT,
  QUERIES_DROPPED,
  QUERIES_FORWARDED,
  QUERIES_RECEIVED,
  UPDATES_SENT,
  UPDATES_PUSHED,
  UPDATES_CARRIED,
  UPDATES_DROPPED,
  UPDATES_FORWARDED,
  UPDATES_LEFT_IN_FLIGHT,
  UPDATES_DELIVERED,
  UPDATES_LATE,
  UPDATES_STALE,
  PUSHES_PAID,
  ACKS_SENT,
  ACKS_DROPPED,
  ACKS_FORWARDED,
  ACKS_RECEIVED;

  /** The name in files, metrics and messages. */
  public String key() {
    return name().toLowerCase(Locale.ROOT);
  }
}
