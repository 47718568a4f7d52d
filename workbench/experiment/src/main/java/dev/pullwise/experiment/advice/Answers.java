package dev.pullwise.experiment.advice;

import dev.pullwise.experiment.stock.StockDevice;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Stream;

/**
 * What a {@link Study} found at its own budget, and which choice to advise.
 *
 * @param choices in the order of {@link Choice}
 * @param devices the fixed settings on each system
 */
public record Answers(Study study, List<Scored> choices, Map<StockDevice, Scored> devices) {
  /** Fixed settings keep no budget. They count as within it up to this many times its messages. */
  private static final double NEARLY_WITHIN = 1.05;

  private static final int RUNS = 7;

  public static Answers of(Study study) {
    return study.withProgress(
        RUNS,
        () -> {
          List<Scored> choices = Stream.of(Choice.values()).map(study.own()::scored).toList();
          Map<StockDevice, Scored> devices = new EnumMap<>(StockDevice.class);
          Stream.of(StockDevice.values())
              .forEach(device -> devices.put(device, study.own().scored(device)));
          return new Answers(study, choices, devices);
        });
  }

  public Scored of(Choice choice) {
    return choices.stream().filter(scored -> scored.choice() == choice).findFirst().orElseThrow();
  }

  public Scored best() {
    return best(choice -> true);
  }

  /**
   * The plainest choice that no other clearly beats. Beside the timers, only those compete that
   * keep the budget and clearly beat both timers.
   */
  public Scored best(Predicate<Choice> possible) {
    List<Scored> fit =
        Choice.PLAINEST_FIRST.stream()
            .map(this::of)
            .filter(
                one -> one.choice().isTimer() || (possible.test(one.choice()) && isWorthIt(one)))
            .toList();
    return fit.stream()
        .filter(one -> fit.stream().noneMatch(other -> other.clearlyBeats(one)))
        .findFirst()
        .orElseThrow();
  }

  public boolean isWorthIt(Scored scored) {
    return !overspends(scored)
        && scored.clearlyBeats(of(Choice.TIMER))
        && scored.clearlyBeats(of(Choice.TIMER_WITH_RETRY));
  }

  public boolean overspends(Scored scored) {
    return scored.messagesPerSlot() > NEARLY_WITHIN * study.allowedPerSlot();
  }
}
