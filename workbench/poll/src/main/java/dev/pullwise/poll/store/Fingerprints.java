package dev.pullwise.poll.store;

import dev.pullwise.files.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;

/**
 * A fingerprint of each sensor's settings, and since when it has had them. Once a sensor reads
 * another value, or gets another scale or unit, its earlier readings stay in the file, but are
 * neither published nor learned from.
 */
public record Fingerprints(int format, Map<String, Entry> sensors) {
  private static final String FILE = "sensors.json";

  /**
   * One sensor's.
   *
   * @param since in milliseconds since 1970
   */
  public record Entry(String fingerprint, long since) {}

  /**
   * Notes each sensor's fingerprint as it is now. One that the folder has none for is taken to be
   * unchanged.
   */
  public static Fingerprints update(Path folder, Map<String, String> fingerprints, long wall) {
    Path file = folder.resolve(FILE);
    Map<String, Entry> stored =
        Files.exists(file) ? Json.read(file, Fingerprints.class).sensors() : Map.of();
    var now = new Fingerprints(Json.FORMAT, new TreeMap<>(stored));
    fingerprints.forEach(
        (sensor, fingerprint) ->
            now.sensors.compute(
                sensor,
                (same, before) ->
                    before != null && before.fingerprint().equals(fingerprint)
                        ? before
                        : new Entry(fingerprint, before == null ? 0 : wall)));
    if (!now.sensors.equals(stored)) {
      AppendFile.replace(file, Json.compact(now));
    }
    return now;
  }

  public boolean stillHolds(PollFolder.Reading reading) {
    Entry entry = sensors.get(reading.sensor());
    return entry == null || reading.wall() >= entry.since();
  }
}
