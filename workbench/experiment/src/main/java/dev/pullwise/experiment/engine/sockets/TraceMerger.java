package dev.pullwise.experiment.engine.sockets;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.engine.TraceRow;
import dev.pullwise.experiment.engine.TracedSlot;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Trace;
import dev.pullwise.proto.TraceRequest;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Queue;
import java.util.stream.IntStream;

/** Joins the three agents' sides of the traced slots, as they arrive. */
final class TraceMerger {
  private static final int ROWS_PER_MESSAGE = 32_768;
  private static final int MESSAGES_AHEAD = 4;

  private final Job job;
  private final Engine.Observer observer;
  private final int links;
  private final int[] levels;
  private final int[] states;
  private final int slotsPerMessage;
  private final Map<Role, Side> sides = new EnumMap<>(Role.class);
  private final TraceRow row;
  private int merged;

  TraceMerger(Job job, boolean sensingTraces, Engine.Observer observer) {
    this.job = job;
    this.observer = observer;
    links = job.traced().links();
    levels = job.roster().levels();
    states =
        IntStream.range(0, levels.length)
            .map(
                sensor ->
                    job.scenario()
                        .entries()
                        .get(job.roster().groupOf(sensor))
                        .sensor()
                        .states()
                        .size())
            .toArray();
    row = new TraceRow(links);
    slotsPerMessage = Math.max(1, ROWS_PER_MESSAGE / Math.max(1, links));
    Protocol.AGENTS.stream()
        .filter(role -> sensingTraces || role != Role.SENSING_AGENT)
        .forEach(
            role ->
                sides.put(
                    role,
                    new Side(
                        TraceRow.Cell.of(role, job),
                        role == Role.CHANNEL_EMULATOR ? TraceRow.readingsOf(job) : 0)));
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
    return Collections.min(sides.entrySet(), Comparator.comparing(side -> side.getValue().rows))
        .getKey();
  }

  void add(Role role, Trace trace) {
    Side side = sides.get(role);
    if (side == null
        || side.rows + trace.getCellsCount() / side.cells.size()
            > (long) links * (Math.min(mayTickUntil(), job.traced().slots()) - merged)) {
      throw PeerException.brokeProtocol("it traced slots that nobody asked for");
    }
    side.add(trace);
    long whole =
        links == 0
            ? 0
            : sides.values().stream().mapToLong(each -> each.rows).min().orElse(0) / links;
    for (long slot = 0; slot < whole; slot++) {
      merged++;
      for (int link = 0; link < links; link++) {
        if (!sides.containsKey(Role.SENSING_AGENT)) {
          row.accept(TracedSlot.UNKNOWN);
        }
        for (Side each : sides.values()) {
          each.giveRow();
        }
        observer.traced().accept(row.end(merged, link));
      }
    }
  }

  /** One role's rows that have come and are not merged yet. */
  private final class Side {
    final List<TraceRow.Cell> cells;
    long rows;

    private final int readings;
    private final Queue<Trace> messages = new ArrayDeque<>();
    private long added;
    private int next;

    Side(List<TraceRow.Cell> cells, int readings) {
      this.cells = cells;
      this.readings = readings;
    }

    void add(Trace trace) {
      int count = trace.getCellsCount() / cells.size();
      if (count == 0
          || trace.getCellsCount() % cells.size() != 0
          || trace.getReadingsCount() != count * readings) {
        throw PeerException.brokeProtocol("its Trace holds no whole slots");
      }
      int level =
          Math.max(
              cells.indexOf(TraceRow.Cell.TRUE_LEVEL), cells.indexOf(TraceRow.Cell.HELD_LEVEL));
      for (int at = 0; level >= 0 && at < count; at++) {
        PeerException.checkBelow(
            "level",
            trace.getCells(at * cells.size() + level),
            levels[(int) ((added + at) % links % levels.length)]);
      }
      int state = cells.indexOf(TraceRow.Cell.STATE);
      for (int at = 0; state >= 0 && at < count; at++) {
        PeerException.checkBelow(
            "state",
            trace.getCells(at * cells.size() + state),
            states[(int) ((added + at) % links % levels.length)]);
      }
      messages.add(trace);
      rows += count;
      added += count;
    }

    void giveRow() {
      Trace trace = messages.element();
      for (int cell = 0; cell < cells.size(); cell++) {
        row.accept(trace.getCells(next * cells.size() + cell));
      }
      for (int reading = 0; reading < readings; reading++) {
        row.acceptReading(trace.getReadings(next * readings + reading));
      }
      if (++next * cells.size() == trace.getCellsCount()) {
        messages.remove();
        next = 0;
      }
      rows--;
    }
  }
}
