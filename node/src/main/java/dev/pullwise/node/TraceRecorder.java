package dev.pullwise.node;

import dev.pullwise.proto.Trace;
import dev.pullwise.proto.TraceRequest;
import java.util.function.Consumer;
import java.util.function.DoubleConsumer;
import java.util.function.IntConsumer;

/** Gathers one role's side of the traced slots, and passes it on a few slots at a time. */
public final class TraceRecorder {
  /** Gives a role's numbers for one link in the current slot. */
  @FunctionalInterface
  public interface Traced {
    void trace(int link, IntConsumer cells);
  }

  /** Gives the readings that go with them. */
  @FunctionalInterface
  public interface TracedReadings {
    void trace(int link, DoubleConsumer readings);
  }

  private final TraceRequest request;
  private final Consumer<Trace> out;
  private final Trace.Builder pending = Trace.newBuilder();

  public TraceRecorder(TraceRequest request, Consumer<Trace> out) {
    this.request = request;
    this.out = out;
  }

  public void add(int slot, Traced role) {
    add(slot, role, (link, readings) -> {});
  }

  public void add(int slot, Traced role, TracedReadings referee) {
    if (slot > request.getSlots()) {
      return;
    }
    for (int link = 0; link < request.getLinks(); link++) {
      role.trace(link, pending::addCells);
      referee.trace(link, pending::addReadings);
    }
    if (slot % request.getSlotsPerMessage() == 0 || slot == request.getSlots()) {
      flush();
    }
  }

  public void flush() {
    if (pending.getCellsCount() > 0) {
      out.accept(pending.build());
      pending.clear();
    }
  }
}
