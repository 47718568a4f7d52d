package dev.pullwise.experiment.engine.sockets;

import static java.util.Objects.requireNonNull;

import dev.pullwise.experiment.engine.Engine;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.node.Feature;
import dev.pullwise.node.wire.Address;
import dev.pullwise.node.wire.CannotListen;
import dev.pullwise.node.wire.Dialer;
import dev.pullwise.node.wire.PeerException;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.node.wire.Transport;
import dev.pullwise.proto.Control;
import dev.pullwise.proto.Dial;
import dev.pullwise.proto.Hello;
import dev.pullwise.proto.Role;
import java.io.IOException;
import java.net.ServerSocket;
import java.nio.file.Path;
import java.security.SecureRandom;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** Three agents over sockets. It spawns those that weren't started by hand, and joins them up. */
public final class ProcessEngine implements Engine {
  static final long PING_NANOS = 250_000_000;

  private static final SecureRandom RANDOM = new SecureRandom();

  private final Placement placement;
  private final BooleanSupplier stopRequested;
  private final String token = randomToken();
  private final String childSecret = randomToken();
  private final Map<Role, Child> children = new EnumMap<>(Role.class);
  private final Map<Role, Address> addresses = new EnumMap<>(Role.class);
  private final Transport transport;
  private final Watch watch;

  /**
   * Returns once the agents are connected to each other.
   *
   * @param brief whether all the work is done within a few seconds
   */
  public ProcessEngine(
      Placement placement, Path logs, boolean brief, BooleanSupplier stopRequested) {
    this.placement = placement;
    this.stopRequested = stopRequested;
    Function<Role, Path> logFile = role -> logs.resolve(Protocol.name(role) + ".log");
    // If a spawn fails, those before it end with the launcher.
    spawned(placement)
        .forEach(
            role ->
                children.put(
                    role,
                    new Child(
                        role,
                        childSecret,
                        placement.metricsPortOf(role),
                        logFile.apply(role),
                        brief)));
    transport = Transport.portable();
    watch =
        new Watch(
            placement,
            stopRequested,
            role ->
                children.containsKey(role)
                    ? logFile.apply(role).toString()
                    : "its own standard error, at " + placement.attached().get(role));
    var unused =
        transport
            .loop()
            .scheduleWithFixedDelay(
                () -> watch.peers().forEach(Peer::ping),
                PING_NANOS,
                PING_NANOS,
                TimeUnit.NANOSECONDS);
    try {
      Protocol.AGENTS.forEach(this::connect);
      watch.awaitAcks(
          List.of(
              introduce(Role.CHANNEL_EMULATOR, Role.SENSING_AGENT),
              introduce(Role.ACTUATION_AGENT, Role.CHANNEL_EMULATOR)));
    } catch (RuntimeException e) {
      close();
      throw e;
    }
  }

  /** Refuses a taken metrics port while nothing has been started or written yet. */
  public static void checkPorts(Placement placement) {
    for (Role role : placement.metricsPort() == 0 ? List.<Role>of() : spawned(placement)) {
      Address address = Address.loopback(placement.metricsPortOf(role));
      try (var socket = new ServerSocket()) {
        socket.bind(address.resolve());
      } catch (IOException e) {
        throw CannotListen.forMetrics(address, e);
      }
    }
  }

  @Override
  public Outcome run(Job job, Observer observer) {
    return new ProcessRun(job, watch, observer, stopRequested).toTheEnd();
  }

  @Override
  public List<Member> members() {
    return watch.peers().stream()
        .map(
            peer -> {
              int port = peer.welcome().getMetricsPort();
              return new Member(
                  Protocol.name(peer.role),
                  peer.welcome().getPid(),
                  port == 0 ? null : "http://" + address(peer.role).withPort(port) + "/metrics",
                  peer.state());
            })
        .toList();
  }

  @Override
  public boolean emulatesSources() {
    return watch.peer(Role.SENSING_AGENT).welcome().getTraces();
  }

  @Override
  public boolean tellsTruth() {
    return watch.peer(Role.SENSING_AGENT).offers(Feature.TRUTH);
  }

  @Override
  public boolean canPush() {
    return watch.peers().stream().allMatch(peer -> peer.offers(Feature.PUSH));
  }

  @Override
  public void close() {
    children.values().forEach(Child::kill);
    transport.close();
    children.values().forEach(Child::close);
  }

  private static List<Role> spawned(Placement placement) {
    return Protocol.AGENTS.stream()
        .filter(role -> !placement.attached().containsKey(role))
        .toList();
  }

  private void connect(Role role) {
    Child child = children.get(role);
    Peer peer = watch.peer(role);
    long idleMillis = child != null ? 0 : Watch.idleLimit(placement.timeout()).toMillis();
    Hello hello =
        Hello.newBuilder()
            .setRole(Role.LAUNCHER)
            .setSession(token)
            .setSecret(child != null ? childSecret : placement.secret())
            .setIdleMillis((int) idleMillis)
            .build();
    long deadline = System.nanoTime() + placement.timeout().toNanos();
    watch.progressed();
    while (true) {
      try {
        addresses.put(
            role,
            child != null
                ? watch.await(child.address(), role)
                : requireNonNull(placement.attached().get(role)));
        peer.connected(
            watch.await(Dialer.dial(transport, dial(role), hello, connection -> peer), role));
        return;
      } catch (CompletionException e) {
        Throwable cause = requireNonNull(e.getCause());
        if (cause instanceof PeerException) {
          boolean maybeTls =
              child == null
                  && String.valueOf(cause.getMessage()).matches("died.*|failed the TLS.*");
          throw watch.failure(
              role,
              cause.getMessage()
                  + (maybeTls
                      ? "; --tls-ca must vouch for it if it has a --tls-cert, and be left out if"
                          + " not"
                      : ""));
        }
        if (child != null || System.nanoTime() - deadline > 0 || stopRequested.getAsBoolean()) {
          throw watch.failure(
              role,
              "cannot be reached at "
                  + addresses.get(role)
                  + " ("
                  + cause.getMessage()
                  + "); start it, or check the address");
        }
        // Agents by hand start in any order.
        watch.await(
            new CompletableFuture<Boolean>().completeOnTimeout(true, 100, TimeUnit.MILLISECONDS),
            role);
      }
    }
  }

  /**
   * An agent on this host's loopback cannot be dialled from another host, so it does the dialling.
   * Returns the one that dials.
   */
  private Role introduce(Role one, Role other) {
    boolean reversed = address(other).isLoopback() && !address(one).isLoopback();
    Role caller = reversed ? other : one;
    Role called = reversed ? one : other;
    watch.peer(caller).send(Control.newBuilder().setDial(dial(called)));
    return caller;
  }

  private Dial dial(Role role) {
    return Dial.newBuilder()
        .setRole(role)
        .setHost(address(role).host())
        .setPort(address(role).port())
        .setTrustedCertificates(children.containsKey(role) ? "" : placement.trustedCertificates())
        .build();
  }

  private Address address(Role role) {
    return requireNonNull(addresses.get(role));
  }

  private static String randomToken() {
    byte[] bytes = new byte[24];
    RANDOM.nextBytes(bytes);
    return HexFormat.of().formatHex(bytes);
  }
}
