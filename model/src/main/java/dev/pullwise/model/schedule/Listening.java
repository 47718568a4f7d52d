package dev.pullwise.model.schedule;

import static org.apiguardian.api.API.Status.INTERNAL;

import org.apiguardian.api.API;

/**
 * The actuation agent's part under push. It asks nothing, and may answer each arrival with an ack.
 */
@API(status = INTERNAL)
public record Listening(boolean acknowledges) implements Schedule {
  @Override
  public Scheduler start(Polling polling) {
    return chosen -> 0;
  }
}
