package dev.pullwise.node.wire;

/**
 * The other end of a connection misbehaved. The message completes a sentence that starts with its
 * name.
 */
public final class PeerException extends RuntimeException {
  public PeerException(String reason) {
    super(reason);
  }

  public static PeerException brokeProtocol(String how) {
    return new PeerException("broke the protocol: " + how);
  }

  public static void checkTick(int tick, int expected) {
    if (tick != expected) {
      throw brokeProtocol(
          "it sent the tick of slot "
              + Integer.toUnsignedString(tick)
              + " when slot "
              + expected
              + " was due");
    }
  }

  public static void checkBelow(String what, int number, int count) {
    if (Integer.compareUnsigned(number, count) >= 0) {
      throw brokeProtocol(
          "it sent "
              + what
              + " "
              + Integer.toUnsignedString(number)
              + ", outside 0 to "
              + (count - 1));
    }
  }
}
