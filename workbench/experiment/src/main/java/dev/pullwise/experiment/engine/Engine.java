package dev.pullwise.experiment.engine;

import dev.pullwise.actuation.ActuationResult;
import dev.pullwise.experiment.plan.Job;
import dev.pullwise.model.measure.NamedMeasure;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs jobs, one after another. Every engine gives the same numbers for the same job. */
public interface Engine extends AutoCloseable {
  /** Throws {@link RunFailure} if an agent fails or the counts don't add up. */
  Outcome run(Job job, Observer observer);

  /** The agents' processes, if there are any. Any thread may ask. */
  List<Member> members();

  /** False for a sensing agent with a source of its own. */
  boolean emulatesSources();

  /** Whether the sensing agent can put the truth on the tick. */
  boolean tellsTruth();

  /** Whether all the agents can run sensors that push. */
  boolean canPush();

  @Override
  void close();

  /**
   * Follows a run, on the thread that called {@link #run}.
   *
   * @param traced gets what the job asks to be traced, slot by slot and then link by link
   */
  record Observer(Consumer<Progress> progress, Consumer<TracedSlot> traced) {
    public static final Observer NONE = new Observer(progress -> {}, slot -> {});
  }

  /** A run so far, with its means over all links and scored slots. */
  record Progress(int slot, Counts counts, Map<NamedMeasure, Double> means) {}

  /**
   * A run that has ended.
   *
   * @param slots fewer than the job's if it was stopped
   * @param bySensor empty for a lone sensor
   * @param refereed each link's sums, as the referee names them; empty without one
   */
  record Outcome(
      int slots,
      Counts counts,
      List<Counts> bySensor,
      ActuationResult result,
      Map<String, double[]> refereed) {}

  /** An agent's process. */
  record Member(String role, long pid, @Nullable String metricsUrl, String state) {
    public boolean isUp() {
      return state.equals("up");
    }
  }

  /** Turns weighted totals over so many slots into means. */
  static Map<NamedMeasure, Double> means(Job job, int slots, Map<NamedMeasure, Double> totals) {
    double linkSlots = (double) job.links() * Math.max(0, slots - job.scenario().warmUp());
    Map<NamedMeasure, Double> means = new LinkedHashMap<>();
    totals.forEach((measure, total) -> means.put(measure, total / linkSlots));
    return means;
  }
}
