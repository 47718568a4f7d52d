package dev.pullwise.poll.store;

import dev.pullwise.files.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Stream;

/**
 * What each sensor's stored readings mean. Once a sensor reads another value, or gets another scale
 * or unit, its earlier readings stay in the file, but are neither published nor learned from.
 */
public record Meanings(int format, Map<String, Meaning> sensors) {
  private static final String FILE = "sensors.json";

  /**
   * One sensor's.
   *
   * @param since in milliseconds since 1970
   */
  public record Meaning(String fingerprint, long since) {}

  /**
   * Notes each sensor's fingerprint as it is now. One that the folder has none for is taken to be
   * unchanged.
   */
  public static Meanings update(Path folder, Map<String, String> fingerprints, long wall) {
    Path file = folder.resolve(FILE);
    Map<String, Meaning> stored =
        Files.exists(file) ? Json.read(file, Meanings.class).sensors() : Map.of();
    var now = new Meanings(Json.FORMAT, new TreeMap<>(stored));
    fingerprints.forEach(
        (sensor, fingerprint) ->
            now.sensors.compute(
                sensor,
                (same, before) ->
                    before != null && before.fingerprint().equals(fingerprint)
                        ? before
                        : new Meaning(fingerprint, before == null ? 0 : wall)));
    if (!now.sensors.equals(stored)) {
      AppendFile.replacing(file, Json.compact(now), Stream.empty()).close();
    }
    return now;
  }

  public boolean stillHolds(PollFolder.Reading reading) {
    Meaning meaning = sensors.get(reading.sensor());
    return meaning == null || reading.wall() >= meaning.since();
  }
}
