package dev.pullwise.experiment.engine;

import dev.pullwise.actuation.ActuationResult;
import dev.pullwise.experiment.plan.Job;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Runs jobs, one after another. Every engine gives the same numbers for the same job. */
public interface Engine extends AutoCloseable {
  /** Throws {@link RunFailure} if an agent fails or the counts don't add up. */
  Outcome run(Job job, Observer observer);

  /** The agents' processes, if there are any. Any thread may ask. */
  List<Member> members();

  @Override
  void close();

  /**
   * Follows a run, on the thread that called {@link #run}.
   *
   * @param traced gets what the job asks to be traced, slot by slot and then link by link
   */
  record Observer(Consumer<Progress> progress, Consumer<TracedSlot> traced) {}

  /** A run so far. The sums are over all links. */
  record Progress(int slot, Counts counts, double goeSum, double ageSum) {}

  /**
   * A run that has ended.
   *
   * @param slots fewer than the job's if it was stopped
   * @param emulatedSource false for a sensing agent with a source of its own
   */
  record Outcome(int slots, Counts counts, ActuationResult result, boolean emulatedSource) {}

  /** An agent's process. */
  record Member(String role, long pid, @Nullable String metricsUrl, String state) {}
}
