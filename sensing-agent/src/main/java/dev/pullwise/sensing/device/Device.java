package dev.pullwise.sensing.device;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;

/** A real sensor. Its reading is the probe's number times the scale, plus the offset. */
public record Device(String name, Probe probe, double scale, double offset, Duration timeout) {
  /**
   * Sends one query. The answer comes within the timeout, and never as an exception. Cancelling it
   * gives the query up.
   */
  public CompletableFuture<Answer> read() {
    var answer = new CompletableFuture<Answer>();
    var late =
        Answer.failed(
            "no answer within "
                + BigDecimal.valueOf(timeout.toMillis(), 3).stripTrailingZeros().toPlainString()
                + " s");
    probe.ask(answer.completeOnTimeout(late, timeout.toNanos(), TimeUnit.NANOSECONDS));
    CompletableFuture<Answer> scaled =
        answer.thenApply(raw -> raw.succeeded() ? Answer.of(scaled(raw.reading())) : raw);
    var unused = scaled.whenComplete((any, cancelled) -> answer.complete(late));
    return scaled;
  }

  /** Whether a pause that one of the two was asked for holds for the other. */
  public boolean sharesServerWith(Device other) {
    return name.equals(other.name)
        || (!probe.server().isEmpty() && probe.server().equals(other.probe.server()));
  }

  /** In decimals, so that 217 at a scale of 0.1 is 21.7. */
  private double scaled(double number) {
    return BigDecimal.valueOf(number)
        .multiply(BigDecimal.valueOf(scale))
        .add(BigDecimal.valueOf(offset))
        .doubleValue();
  }
}
