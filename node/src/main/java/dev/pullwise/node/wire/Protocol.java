package dev.pullwise.node.wire;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import dev.pullwise.proto.Control;
import dev.pullwise.proto.Fault;
import dev.pullwise.proto.Role;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Locale;

/** What all processes agree on. */
public final class Protocol {
  public static final int VERSION = 1;

  /** The agents, in the order that an update passes them. */
  public static final List<Role> AGENTS =
      List.of(Role.SENSING_AGENT, Role.CHANNEL_EMULATOR, Role.ACTUATION_AGENT);

  public static final int HANDSHAKE_SECONDS = 5;
  static final int HANDSHAKE_FRAME_BYTES = 4096;
  public static final int FRAME_BYTES = 64 << 20;
  public static final int LENGTH_BYTES = 4;

  private Protocol() {}

  /** A role as users know it, such as {@code sensing-agent}. */
  public static String name(Role role) {
    return role.name().toLowerCase(Locale.ROOT).replace('_', '-');
  }

  /** The version of Pullwise itself. */
  public static String release() {
    try (InputStream in =
        requireNonNull(Protocol.class.getResourceAsStream("/dev/pullwise/node/version.txt"))) {
      return new String(in.readAllBytes(), UTF_8).strip();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  public static boolean areNeighbours(Role one, Role other) {
    return AGENTS.contains(one)
        && AGENTS.contains(other)
        && Math.abs(AGENTS.indexOf(one) - AGENTS.indexOf(other)) == 1;
  }

  public static Control fault(Role role, String reason) {
    return Control.newBuilder()
        .setFault(Fault.newBuilder().setRole(role).setReason(reason))
        .build();
  }

  /** Spawned agents have their standard error sent to their log. */
  public static void log(String message) {
    System.err.println(Instant.now() + " " + message);
  }

  public static String otherVersion(int theirs, int ours) {
    return "speaks protocol version "
        + Integer.toUnsignedString(theirs)
        + ", not "
        + Integer.toUnsignedString(ours)
        + "; use the same release on every host";
  }
}
