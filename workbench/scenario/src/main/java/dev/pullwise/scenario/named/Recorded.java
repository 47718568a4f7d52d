package dev.pullwise.scenario.named;

import dev.pullwise.model.link.Recording;
import dev.pullwise.model.link.Replay;
import java.util.Arrays;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/**
 * What a file holds for each slot.
 *
 * @param replay the levels, or the losses, with any readings
 * @param hours the hour of day, if the file has it
 */
public record Recorded(Replay replay, @Nullable Recording hours) {
  public static Recorded plain(Recording numbers) {
    return new Recorded(new Replay(numbers, new double[0]), null);
  }

  int checksum() {
    int plain = Arrays.hashCode(replay.levels().bytes());
    return !replay.hasReadings() && hours == null
        ? plain
        : Objects.hash(
            plain,
            Arrays.hashCode(replay.readings()),
            hours == null ? 0 : Arrays.hashCode(hours.bytes()));
  }
}
