package dev.pullwise.node;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.node.metrics.Count;
import dev.pullwise.node.metrics.Counters;
import dev.pullwise.node.wire.Connection;
import dev.pullwise.node.wire.Dialer;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.node.wire.SlotBytes;
import dev.pullwise.node.wire.Transport;
import dev.pullwise.proto.Ack;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Dial;
import dev.pullwise.proto.Hello;
import dev.pullwise.proto.Result;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;
import dev.pullwise.proto.TraceRequest;
import io.netty.buffer.ByteBuf;
import java.util.EnumMap;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * An agent's time with one launcher: its connections to its neighbours, and the runs that use them.
 */
public final class Session {
  private static final Control ACK = Control.newBuilder().setAck(Ack.getDefaultInstance()).build();

  private final Agent agent;
  private final Transport transport;
  private final Counters counters;
  private final Connection launcher;
  private final String token;
  private final Runnable onEnd;
  private final Map<Role, Connection> neighbours = new EnumMap<>(Role.class);
  private final SlotBytes incoming = new SlotBytes();
  private Agent.@Nullable Run run;
  private TraceRecorder trace = new TraceRecorder(TraceRequest.getDefaultInstance(), unused -> {});
  private Status lastStatus = Status.getDefaultInstance();
  private boolean ended;

  Session(
      Agent agent,
      Transport transport,
      Counters counters,
      Connection launcher,
      String token,
      Runnable onEnd) {
    this.agent = agent;
    this.transport = transport;
    this.counters = counters;
    this.launcher = launcher;
    this.token = token;
    this.onEnd = onEnd;
    Protocol.log("A launcher has connected.");
  }

  public Counters counters() {
    return counters;
  }

  public TraceRecorder trace() {
    return trace;
  }

  /** Queues a frame. The session flushes after each call into the run. */
  public void send(Role to, Batch batch) {
    int bytes = requireNonNull(neighbours.get(to), "a neighbour is not connected").write(batch);
    counters.add(Count.FRAMES_SENT, 1);
    counters.add(Count.BYTES_SENT, bytes);
  }

  public boolean canSend(Role to) {
    Connection neighbour = neighbours.get(to);
    return neighbour != null && neighbour.isWritable();
  }

  /** Runs {@code task} after the delay, unless the current run has ended by then. */
  public void schedule(Runnable task, long delayNanos) {
    var unused = transport.loop().schedule(forRun(run, task), delayNanos, TimeUnit.NANOSECONDS);
  }

  /**
   * Runs {@code task} on the network thread, unless the run that asks for this has ended by then.
   * Any thread may use what this returns.
   */
  public Executor whileRunning() {
    Agent.Run owner = run;
    return task -> transport.loop().execute(forRun(owner, task));
  }

  private Runnable forRun(Agent.@Nullable Run owner, Runnable task) {
    return () ->
        act(
            current -> {
              if (current.equals(owner)) {
                task.run();
              }
            });
  }

  /** Ends the current run, and reports it to the launcher. */
  public void complete() {
    if (run != null) {
      var result = Result.newBuilder();
      run.finish(result);
      run.traffic()
          .bySensor()
          .forEach((name, counts) -> result.addBySensor(Codecs.column(name, counts)));
      lastStatus = status();
      run = null;
      trace.flush();
      launcher.send(Control.newBuilder().setResult(result.addAllCounts(counters.ofRun())).build());
      Protocol.log("The run has ended after slot " + lastStatus.getSlot() + ".");
    }
  }

  String token() {
    return token;
  }

  boolean awaits(Role role) {
    return !ended && Protocol.areNeighbours(agent.role(), role) && !neighbours.containsKey(role);
  }

  Connection.Listener launcherListener() {
    return new Connection.Listener() {
      @Override
      public void onFrame(ByteBuf frame) {
        Control order = Connection.parse(frame);
        try {
          obey(order);
        } catch (RuntimeException | OutOfMemoryError e) {
          failItself(e);
        }
      }

      @Override
      public void onClosed(String reason) {
        Protocol.log(
            run == null ? "The launcher has left." : "The launcher " + reason + " in mid-run.");
        ended = true;
        run = null;
        neighbours.values().forEach(Connection::close);
        onEnd.run();
      }
    };
  }

  Connection.Listener join(Role role, Connection connection) {
    if (!awaits(role)) {
      throw new PeerException("answered when it was no longer wanted");
    }
    neighbours.put(role, connection);
    return new Connection.Listener() {
      @Override
      public void onFrame(ByteBuf frame) {
        if (run == null) {
          throw PeerException.brokeProtocol("it sent a frame while no run was on");
        }
        counters.add(Count.FRAMES_RECEIVED, 1);
        counters.add(Count.BYTES_RECEIVED, Protocol.LENGTH_BYTES + frame.readableBytes());
        Batch batch = incoming.read(frame);
        try {
          run.onSlot(role, batch);
        } catch (PeerException e) {
          throw e;
        } catch (RuntimeException | OutOfMemoryError e) {
          failItself(e);
        }
      }

      @Override
      public void onDrained() {
        act(Agent.Run::proceed);
      }

      @Override
      public void onWritabilityChanged() {
        // Stop reading whatever fills this connection. The actuation agent stops ticking instead.
        if (agent.role() != Role.ACTUATION_AGENT) {
          neighbours.forEach(
              (other, feeder) -> {
                if (other != role || neighbours.size() == 1) {
                  feeder.setReading(connection.isWritable());
                }
              });
        }
        if (connection.isWritable()) {
          transport.loop().execute(this::onDrained);
        }
      }

      @Override
      public void onClosed(String reason) {
        fail(role, reason);
      }
    };
  }

  private void obey(Control order) {
    switch (order.getBodyCase()) {
      case DIAL -> dial(order.getDial());
      case SETUP -> begin(order.getSetup());
      case GRANT -> act(current -> current.onGrant(order.getGrant().getSlot()));
      case STOP -> act(Agent.Run::onStop);
      case COLLECT -> complete();
      case PING -> {
        if (launcher.isWritable()) {
          launcher.send(Control.newBuilder().setStatus(status()).build());
        }
      }
      default -> fail(Role.LAUNCHER, "sent an order that this agent doesn't know");
    }
  }

  private void dial(Dial target) {
    Hello hello = Hello.newBuilder().setRole(agent.role()).setSession(token).build();
    var unused =
        Dialer.dial(transport, target, hello, connection -> join(target.getRole(), connection))
            .whenComplete(
                (accepted, failure) -> {
                  if (failure == null) {
                    launcher.send(ACK);
                  } else {
                    fail(
                        target.getRole(),
                        "could not be reached from the "
                            + Protocol.name(agent.role())
                            + ": "
                            + failure.getMessage());
                  }
                });
  }

  private void begin(Setup setup) {
    counters.startRun();
    trace =
        new TraceRecorder(
            setup.getTrace(), cells -> launcher.send(Control.newBuilder().setTrace(cells).build()));
    run = agent.begin(setup, this);
    Protocol.log(
        "A run of "
            + setup.getSlots()
            + " slots and "
            + setup.getReplications()
            + (setup.getReplications() == 1 ? " replication" : " replications")
            + " is set up.");
    launcher.send(ACK);
  }

  private Status status() {
    if (run == null) {
      return lastStatus;
    }
    var status = Status.newBuilder();
    run.describe(status);
    counters.raiseTo(run.traffic());
    return status.addAllCounts(counters.ofRun()).build();
  }

  private void act(Consumer<Agent.Run> action) {
    try {
      if (run != null) {
        action.accept(run);
      }
      for (Connection neighbour : neighbours.values()) {
        neighbour.flush();
      }
    } catch (RuntimeException | OutOfMemoryError e) {
      failItself(e);
    }
  }

  private void failItself(Throwable cause) {
    fail(agent.role(), "failed: " + cause);
    cause.printStackTrace(System.err);
  }

  /** Leaves the other connections open, or the neighbours would take this agent for the culprit. */
  private void fail(Role culprit, String reason) {
    if (run != null) {
      Protocol.log("The run has failed. The " + Protocol.name(culprit) + " " + reason + ".");
      lastStatus = status();
      run = null;
    }
    if (!ended) {
      launcher.send(Control.newBuilder().setStatus(lastStatus).build());
      launcher.send(Protocol.fault(culprit, reason));
    }
  }
}
