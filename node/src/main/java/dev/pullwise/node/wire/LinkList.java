package dev.pullwise.node.wire;

import dev.pullwise.model.fleet.FleetLinks;
import java.util.Arrays;

/** Messages that name a link and perhaps a slot, in arrays that are reused from frame to frame. */
public final class LinkList {
  private int[] links = new int[16];
  private int[] slots = new int[16];
  private int size;

  public void add(int link, int slot) {
    if (size == links.length) {
      links = SlotFrame.grown(links, size);
      slots = Arrays.copyOf(slots, links.length);
    }
    links[size] = link;
    slots[size++] = slot;
  }

  public int size() {
    return size;
  }

  public int link(int index) {
    return links[index];
  }

  public int slot(int index) {
    return slots[index];
  }

  void clear() {
    size = 0;
  }

  void checkRange(int linkCount) {
    for (int index = 0; index < size; index++) {
      PeerException.checkBelow("link", links[index], linkCount);
    }
  }

  public int messages(FleetLinks links) {
    return links.messages(size(), this::link);
  }
}
