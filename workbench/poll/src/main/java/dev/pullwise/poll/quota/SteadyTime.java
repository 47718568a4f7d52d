package dev.pullwise.poll.quota;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.stream.LongStream;

/**
 * The ledger's own clock, which follows the machine's uptime and so never jumps. Only across a
 * reboot does it have to trust the wall clock.
 *
 * <p>It remembers each recent setting of the wall clock, since it cannot tell which is the right
 * one.
 */
final class SteadyTime {
  /** A wall clock that has moved by no more than this was not set. */
  private static final long JUMP = 1000;

  /** After this long, a setting has proved itself against the one before. */
  private static final long DOUBTED = Duration.ofDays(7).toMillis();

  private final Clocks clocks;
  private final List<Journal.Entry> settings = new ArrayList<>();
  private long latest;
  private long lead;

  SteadyTime(Clocks clocks) {
    this.clocks = clocks;
  }

  /** Takes in an entry of an earlier run. */
  void recall(Journal.Entry entry) {
    latest = Math.max(latest, entry.at());
    if (entry.kind() == Journal.Kind.CLOCK) {
      keep(entry);
    }
  }

  /** Goes on from what was recalled. */
  void resume() {
    long now = clocks.wall();
    if (!settings.isEmpty()) {
      Journal.Entry last = settings.get(settings.size() - 1);
      now =
          Math.max(
              latest,
              last.at()
                  + (clocks.boot().equals(last.name())
                      ? clocks.uptime() - last.uptime()
                      : now - last.wall()));
    }
    lead = now - clocks.uptime();
    keep(setting());
  }

  long now() {
    return clocks.uptime() + lead;
  }

  /** The wall clock's new setting, if it has one. */
  Optional<Journal.Entry> noticeJump() {
    while (settings.size() > 1 && settings.get(1).at() < now() - DOUBTED) {
      settings.remove(0);
    }
    Optional<Journal.Entry> jump =
        Optional.of(setting())
            .filter(setting -> !agree(setting, settings.get(settings.size() - 1)));
    jump.ifPresent(this::keep);
    return jump;
  }

  /** What each setting adds to this clock. */
  LongStream wallOffsets() {
    return settings.stream().mapToLong(setting -> setting.wall() - setting.at());
  }

  List<Journal.Entry> settings() {
    return settings;
  }

  private Journal.Entry setting() {
    long uptime = clocks.uptime();
    return Journal.Entry.clock(uptime + lead, clocks.wall(), uptime, clocks.boot());
  }

  private void keep(Journal.Entry setting) {
    settings.removeIf(earlier -> agree(earlier, setting));
    settings.add(setting);
  }

  private static boolean agree(Journal.Entry one, Journal.Entry other) {
    return Math.abs(one.wall() - one.at() - (other.wall() - other.at())) <= JUMP;
  }
}
