package dev.pullwise.launcher.options;

import dev.pullwise.files.InputException;
import dev.pullwise.files.Text;
import java.nio.file.Path;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;

/**
 * Share {@code number} of {@code count}, counted from 1. Points are dealt in turn, so that shares
 * cost about the same.
 */
public record Shard(int number, int count) {
  public static final Shard WHOLE = new Shard(1, 1);

  public static Shard parse(String text) {
    Matcher parts = Pattern.compile("(\\d{1,6})/(\\d{1,6})").matcher(text);
    Shard shard =
        parts.matches()
            ? new Shard(Integer.parseInt(parts.group(1)), Integer.parseInt(parts.group(2)))
            : new Shard(0, 0);
    if (shard.number < 1 || shard.number > shard.count) {
      throw new InputException(
          "--shard is "
              + Text.quote(text)
              + ", but it needs K/N with K from 1 to N. Write one such as 2/8.");
    }
    return shard;
  }

  public List<Integer> indices(int points) {
    return IntStream.iterate(number - 1, index -> index < points, index -> index + count)
        .boxed()
        .toList();
  }

  public boolean isWhole() {
    return count == 1;
  }

  /** Where this share keeps its logs and metrics, so that no two write one file. */
  public Path folderIn(Path out) {
    return isWhole() ? out : out.resolve("shards").resolve(number + "-of-" + count);
  }
}
