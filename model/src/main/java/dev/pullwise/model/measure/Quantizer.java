package dev.pullwise.model.measure;

import static org.apiguardian.api.API.Status.INTERNAL;

import dev.pullwise.model.Source;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.apiguardian.api.API;

/**
 * Gives a real reading its level.
 *
 * @param edges the readings between the levels, rising
 * @param levels the level below the first edge, then the one above each edge
 */
@API(status = INTERNAL)
public record Quantizer(List<Double> edges, List<Integer> levels) {
  /** Levels that rise with the reading. */
  public static Quantizer byEdges(List<Double> edges) {
    return new Quantizer(edges, IntStream.rangeClosed(0, edges.size()).boxed().toList());
  }

  /** The level whose typical reading is nearest, in whatever order those are listed. */
  public static Quantizer byNearest(List<Double> typical) {
    List<Integer> rising =
        IntStream.range(0, typical.size())
            .boxed()
            .sorted(Comparator.comparing(typical::get))
            .toList();
    return new Quantizer(
        IntStream.range(1, rising.size())
            .mapToObj(at -> typical.get(rising.get(at - 1)) / 2 + typical.get(rising.get(at)) / 2)
            .toList(),
        rising);
  }

  public int levelOf(double reading) {
    return levels.get(Source.levelOf(edges, reading));
  }

  public boolean risesWithTheReading() {
    return equals(byEdges(edges));
  }
}
