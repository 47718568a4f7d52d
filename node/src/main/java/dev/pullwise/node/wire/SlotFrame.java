package dev.pullwise.node.wire;

import dev.pullwise.model.fleet.FleetLinks;
import io.netty.buffer.ByteBuf;
import java.util.Arrays;

/**
 * A reusable {@link dev.pullwise.proto.Slot}. It keeps its messages in arrays, because an object
 * for each query and update would cost more than all else in a slot.
 */
public final class SlotFrame {
  /** Twice the most replications, since jitter can bunch updates up. */
  private static final int MOST_MESSAGES = 2_000_000;

  /** Stands in the place of the reading of an update that failed. */
  static final double NO_ANSWER = Double.NEGATIVE_INFINITY;

  /** The tick of the frame that follows the last slot. */
  public static final int CLOSING = 0;

  private final SlotBytes bytes = new SlotBytes(this);
  private int[] queries = new int[16];
  private int[] updates = new int[48];
  private double[] readings = new double[16];
  private final TickTruth truth = new TickTruth();
  private final LinkList acks = new LinkList();
  private final LinkList pushed = new LinkList();
  private int queryCount;
  private int updateCount;
  private int tick;

  public void reset(int slot) {
    tick = slot;
    truth.clear();
    acks.clear();
    pushed.clear();
    queryCount = 0;
    updateCount = 0;
  }

  public void addQuery(int link) {
    if (queryCount == queries.length) {
      queries = grown(queries, queryCount);
    }
    queries[queryCount++] = link;
  }

  /** Answers a query that the device did not. */
  public void addFailure(int link, int slot) {
    addUpdate(link, slot, 0, NO_ANSWER);
  }

  /** Takes NaN for no reading. */
  public void addUpdate(int link, int slot, int level, double reading) {
    int at = 3 * updateCount;
    if (at == updates.length) {
      updates = grown(updates, updateCount);
      readings = Arrays.copyOf(readings, 2 * updateCount);
    }
    readings[updateCount] = reading;
    updates[at] = link;
    updates[at + 1] = slot;
    updates[at + 2] = level;
    updateCount++;
  }

  public int tick() {
    return tick;
  }

  public int queries() {
    return queryCount;
  }

  public int queryLink(int index) {
    return queries[index];
  }

  public int[] queryLinks() {
    return Arrays.copyOf(queries, queryCount);
  }

  public int updates() {
    return updateCount;
  }

  public int updateLink(int index) {
    return updates[3 * index];
  }

  public int updateSlot(int index) {
    return updates[3 * index + 1];
  }

  public int updateLevel(int index) {
    return updates[3 * index + 2];
  }

  /** NaN for none. */
  public double updateReading(int index) {
    return Double.isFinite(readings[index]) ? readings[index] : Double.NaN;
  }

  public boolean updateFailed(int index) {
    return readings[index] == NO_ANSWER;
  }

  public LinkList acks() {
    return acks;
  }

  /** The links that sent unasked in this slot. */
  public LinkList pushed() {
    return pushed;
  }

  /** Whether it is the frame that carries the last acks round, after the last slot. */
  public boolean isClosing() {
    return tick == CLOSING;
  }

  public TickTruth truth() {
    return truth;
  }

  /** Refuses anything but the queries of the slot that is due, for links in rising order. */
  public void checkIsQueries(int dueSlot, int links) {
    PeerException.checkTick(tick, dueSlot);
    if (updateCount > 0) {
      throw PeerException.brokeProtocol("it sent an update toward the sensing agent");
    }
    acks.checkRange(links);
    for (int index = 0; index < queryCount; index++) {
      PeerException.checkBelow("link", queries[index], links);
      if (index > 0 && queries[index] <= queries[index - 1]) {
        throw PeerException.brokeProtocol("its queries are not in rising order of link");
      }
    }
  }

  /** Refuses anything but updates within range, with the tick that is due. */
  public void checkIsUpdates(int dueSlot, int links, int[] levelsBySensor) {
    PeerException.checkTick(tick, dueSlot);
    if (queryCount > 0) {
      throw PeerException.brokeProtocol("it sent a query toward the actuation agent");
    }
    pushed.checkRange(links);
    for (int index = 0; index < updateCount; index++) {
      PeerException.checkBelow("link", updateLink(index), links);
      PeerException.checkBelow(
          "level",
          updateLevel(index),
          levelsBySensor[
              levelsBySensor.length == 1 ? 0 : updateLink(index) % levelsBySensor.length]);
    }
  }

  void setTick(int slot) {
    tick = slot;
  }

  int sizeBound() {
    return bytes.sizeBound();
  }

  /** Appends the length and the message, and returns the bytes appended. */
  int writeTo(ByteBuf buffer) {
    return bytes.writeTo(buffer);
  }

  public void readFrom(ByteBuf frame) {
    bytes.readFrom(frame);
  }

  static int[] grown(int[] array, int messages) {
    if (messages >= MOST_MESSAGES) {
      throw PeerException.brokeProtocol("it put over " + MOST_MESSAGES + " messages in one frame");
    }
    return Arrays.copyOf(array, 2 * array.length);
  }

  /** Its queries, of which those to sensors that share a link count once. */
  public int queryMessages(FleetLinks links) {
    return links.messages(queries(), this::queryLink);
  }

  public int updateMessages(FleetLinks links) {
    return links.messages(updates(), this::updateLink);
  }
}
