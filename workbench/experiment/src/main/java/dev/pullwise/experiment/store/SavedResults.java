package dev.pullwise.experiment.store;

import dev.pullwise.experiment.results.RunResult;
import java.util.AbstractList;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import java.util.function.IntFunction;

/**
 * The results of many points, read from their files when they are asked for, since those of a large
 * grid don't fit the heap together.
 */
final class SavedResults extends AbstractList<RunResult> {
  private final IntFunction<List<RunResult>> reader;
  private final List<Integer> points = new ArrayList<>();

  /** Where each point's results start. */
  private final List<Integer> starts = new ArrayList<>();

  /** The first points are kept, so that a small experiment is read once. */
  private final List<List<RunResult>> kept = new ArrayList<>();

  private int keptRows;
  private int size;
  private int lastRead = -1;
  private List<RunResult> last = List.of();

  SavedResults(IntFunction<List<RunResult>> reader) {
    this.reader = reader;
  }

  void append(int point, List<RunResult> results) {
    if (keptRows < 3000) {
      kept.add(results);
      keptRows +=
          results.stream()
              .mapToInt(result -> result.sensors() == null ? 1 : result.sensors().size())
              .sum();
    }
    points.add(point);
    starts.add(size);
    size += results.size();
  }

  @Override
  public RunResult get(int index) {
    int found = Collections.binarySearch(starts, Objects.checkIndex(index, size));
    int at = found >= 0 ? found : -found - 2;
    if (at != lastRead) {
      last = at < kept.size() ? kept.get(at) : reader.apply(points.get(at));
      lastRead = at;
    }
    return last.get(index - starts.get(at));
  }

  @Override
  public int size() {
    return size;
  }
}
