package dev.pullwise.poll.store;

import dev.pullwise.files.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collection;
import java.util.List;
import java.util.Optional;
import java.util.UUID;

/**
 * What a folder's poller is to its broker, which must outlast a restart.
 *
 * @param id random, and made at the first start
 * @param topics all on which it may have left a retained message
 */
public record Announced(int format, String id, List<String> topics) {
  private static final String FILE = "mqtt.json";

  /** Empty for a folder that has never published, or only under an earlier release. */
  public static Optional<Announced> in(Path folder) {
    return Files.exists(folder.resolve(FILE))
        ? Optional.of(Json.read(folder.resolve(FILE), Announced.class))
        : Optional.empty();
  }

  public static Announced fresh(List<String> topics) {
    return new Announced(Json.FORMAT, UUID.randomUUID().toString(), topics);
  }

  /**
   * Stores these topics in place of its own, so that a power cut leaves the old list or the new.
   */
  public void store(Path folder, Collection<String> retained) {
    AppendFile.replace(
        folder.resolve(FILE), Json.compact(new Announced(format, id, List.copyOf(retained))));
  }
}
