package dev.pullwise.model.measure;

import java.util.Map;

/** Counts the {@link Episodes} of every link. */
final class AlarmSpells {
  private static final int NONE = 0;
  private static final int NOTICED = -1;

  /** The slot in which the truth passed the threshold, while that is still to be noticed. */
  private final int[] since;

  private final double[] occurred;
  private final double[] noticed;
  private final double[] slotsToNotice;

  AlarmSpells(int links) {
    since = new int[links];
    occurred = new double[links];
    noticed = new double[links];
    slotsToNotice = new double[links];
  }

  void follow(int slot, LinkStates states) {
    for (int link = 0; link < since.length; link++) {
      SlotEnd end = states.at(link);
      if (!end.rules().alarms(end.truth())) {
        since[link] = NONE;
      } else if (since[link] == NONE) {
        since[link] = slot;
        occurred[link]++;
      }
      if (since[link] > NONE && end.rules().alarms(end.held())) {
        noticed[link]++;
        slotsToNotice[link] += slot - since[link];
        since[link] = NOTICED;
      }
    }
  }

  void putInto(Map<String, double[]> named) {
    named.put(Episodes.OCCURRED.key(), occurred);
    named.put(Episodes.NOTICED.key(), noticed);
    named.put(Episodes.SLOTS_TO_NOTICE.key(), slotsToNotice);
  }
}
