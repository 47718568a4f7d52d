package dev.pullwise.model.internal.slot;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.Arrays;
import org.apiguardian.api.API;

/** A slot's messages of one kind. Each names a link, and may name a slot. */
@API(status = INTERNAL)
public sealed class Messages permits Updates {
  int[] links = new int[16];
  int[] slots = new int[16];
  int size;

  public final int size() {
    return size;
  }

  public final int link(int index) {
    return links[index];
  }

  public final int slot(int index) {
    return slots[index];
  }

  public final int[] copyOfLinks() {
    return Arrays.copyOf(links, size);
  }

  public void clear() {
    size = 0;
  }

  public final void add(int link, int slot) {
    makeRoom(1);
    links[size] = link;
    slots[size++] = slot;
  }

  /** Adds a message for each of the first links of an array. */
  public final void addAll(int[] added, int count, int slot) {
    makeRoom(count);
    System.arraycopy(added, 0, links, size, count);
    Arrays.fill(slots, size, size + count, slot);
    size += count;
  }

  public final void addAll(Messages from, int slot) {
    addAll(from.links, from.size, slot);
  }

  /** Adds the messages whose link has the wanted number in {@code perLink}. */
  public final void addWhere(Messages from, int[] perLink, int wanted) {
    makeRoom(from.size);
    int at = size;
    for (int index = 0; index < from.size; index++) {
      int link = from.links[index];
      links[at] = link;
      slots[at] = from.slots[index];
      at += isSame(perLink[link], wanted);
    }
    size = at;
  }

  /** 1 or 0, without a branch, which the processor would mispredict. */
  static int isSame(int one, int other) {
    return ((one - other) | (other - one)) >>> 31 ^ 1;
  }

  final void makeRoom(int more) {
    if (size + more > links.length) {
      resize(Math.max(size + more, 2 * links.length));
    }
  }

  void resize(int length) {
    links = Arrays.copyOf(links, length);
    slots = Arrays.copyOf(slots, length);
  }
}
