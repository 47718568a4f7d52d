package dev.pullwise.experiment.engine.sockets;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.TracedSlot;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.link.ActuationRole;
import dev.pullwise.model.link.ChannelRole;
import dev.pullwise.model.link.SensingRole;
import dev.pullwise.node.PeerException;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Trace;
import dev.pullwise.proto.TraceRequest;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.Map;
import java.util.Queue;
import java.util.function.IntSupplier;

/** Joins the three agents' sides of the traced slots, as they arrive. */
final class TraceMerger {
  private static final int ROWS_PER_MESSAGE = 32_768;
  private static final int MESSAGES_AHEAD = 4;

  private final Job job;
  private final Engine.Observer observer;
  private final int links;
  private final int slotsPerMessage;
  private final Map<Role, Side> sides = new EnumMap<>(Role.class);
  private int merged;

  TraceMerger(Job job, boolean sensingTraces, Engine.Observer observer) {
    this.job = job;
    this.observer = observer;
    links = job.traced().links();
    slotsPerMessage = Math.max(1, ROWS_PER_MESSAGE / Math.max(1, links));
    if (sensingTraces) {
      sides.put(Role.SENSING_AGENT, new Side(SensingRole.TRACE_WIDTH));
    }
    sides.put(Role.CHANNEL_EMULATOR, new Side(ChannelRole.TRACE_WIDTH));
    sides.put(Role.ACTUATION_AGENT, new Side(ActuationRole.TRACE_WIDTH));
  }

  TraceRequest request() {
    return TraceRequest.newBuilder()
        .setLinks(links)
        .setSlots(job.traced().slots())
        .setSlotsPerMessage(slotsPerMessage)
        .build();
  }

  int mayTickUntil() {
    long ahead = merged + (long) MESSAGES_AHEAD * slotsPerMessage;
    return ahead >= job.traced().slots() ? job.slots() : (int) ahead;
  }

  boolean covers(int slots) {
    return merged == Math.min(slots, job.traced().slots());
  }

  /** The role whose side is furthest behind. */
  Role laggard() {
    return Collections.min(sides.entrySet(), Comparator.comparing(side -> side.getValue().rows()))
        .getKey();
  }

  void add(Role role, Trace trace) {
    Side side = sides.get(role);
    if (side == null
        || side.rows() + trace.getCellsCount() / side.width
            > (long) links * (Math.min(mayTickUntil(), job.traced().slots()) - merged)) {
      throw PeerException.brokeProtocol("it traced slots that nobody asked for");
    }
    // A role's last cell is a level, unless the role is the channel.
    for (int at = side.width - 1;
        role != Role.CHANNEL_EMULATOR && at < trace.getCellsCount();
        at += side.width) {
      PeerException.checkBelow("level", trace.getCells(at), job.transitions().levels());
    }
    side.add(trace);
    IntSupplier sensing =
        sides.containsKey(Role.SENSING_AGENT)
            ? sides.get(Role.SENSING_AGENT)
            : () -> TracedSlot.UNKNOWN;
    while (links > 0 && sides.values().stream().allMatch(each -> each.rows() >= links)) {
      merged++;
      for (int link = 0; link < links; link++) {
        observer
            .traced()
            .accept(
                TracedSlot.of(
                    merged,
                    link,
                    sensing,
                    requireNonNull(sides.get(Role.CHANNEL_EMULATOR)),
                    requireNonNull(sides.get(Role.ACTUATION_AGENT))));
      }
    }
  }

  /** One role's cells that have come and are not merged yet. */
  private static final class Side implements IntSupplier {
    final int width;
    private final Queue<Trace> messages = new ArrayDeque<>();
    private long cells;
    private int next;

    Side(int width) {
      this.width = width;
    }

    long rows() {
      return cells / width;
    }

    void add(Trace trace) {
      if (trace.getCellsCount() % width != 0 || trace.getCellsCount() == 0) {
        throw PeerException.brokeProtocol("its Trace holds no whole slots");
      }
      messages.add(trace);
      cells += trace.getCellsCount();
    }

    @Override
    public int getAsInt() {
      int cell = messages.element().getCells(next++);
      if (next == messages.element().getCellsCount()) {
        messages.remove();
        next = 0;
      }
      cells--;
      return cell;
    }
  }
}
