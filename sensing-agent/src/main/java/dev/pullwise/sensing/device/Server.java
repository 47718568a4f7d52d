package dev.pullwise.sensing.device;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Collections;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import java.util.function.LongSupplier;

/** One server's queue, spacing and pause. Nothing that happens here holds up another server. */
final class Server {
  private record Request(Device device, CompletableFuture<Answer> answer) {}

  private final LongSupplier millis;
  private final Queue<Request> waiting = new ArrayDeque<>();
  private Duration gap = Duration.ZERO;
  private Duration longestTimeout = Duration.ZERO;
  private long nextStart = Long.MIN_VALUE;
  private long pausedUntil = Long.MIN_VALUE;
  private boolean wakesUp;
  private int out;

  Server(LongSupplier millis) {
    this.millis = millis;
  }

  /** The longest gap that any of its devices asks for holds for them all. */
  synchronized Server serving(Device device) {
    gap = Collections.max(List.of(gap, device.minGap()));
    longestTimeout = Collections.max(List.of(longestTimeout, device.timeout()));
    return this;
  }

  synchronized Duration longestWait(Device device, int ahead) {
    return longestTimeout
        .multipliedBy(ahead / device.probe().atOnce())
        .plus(gap.multipliedBy(2L * ahead + 1))
        .plus(device.timeout());
  }

  synchronized CompletableFuture<Answer> read(Device device) {
    var request = new Request(device, new CompletableFuture<>());
    waiting.add(request);
    proceed();
    return request.answer();
  }

  private synchronized void proceed() {
    while (!waiting.isEmpty() && out < waiting.element().device().probe().atOnce() && !wakesUp) {
      long now = millis.getAsLong();
      if (now < pausedUntil || waiting.element().answer().isDone()) {
        waiting.remove().answer().complete(Answer.failed("the server asked for a pause"));
      } else if (now < nextStart) {
        wakesUp = true;
        CompletableFuture.delayedExecutor(nextStart - now, TimeUnit.MILLISECONDS, Runnable::run)
            .execute(this::wakeUp);
      } else {
        send(waiting.remove());
      }
    }
  }

  private synchronized void wakeUp() {
    wakesUp = false;
    proceed();
  }

  private void send(Request request) {
    Device device = request.device();
    out++;
    space();
    var answer = new CompletableFuture<Answer>();
    String seconds =
        BigDecimal.valueOf(device.timeout().toMillis(), 3).stripTrailingZeros().toPlainString();
    var late = Answer.failed("no answer within " + seconds + " s");
    var unused = answer.thenAccept(given -> end(request, given));
    var unusedToo = request.answer().whenComplete((any, cancelled) -> answer.complete(late));
    try {
      device
          .probe()
          .ask(answer.completeOnTimeout(late, device.timeout().toNanos(), TimeUnit.NANOSECONDS));
    } catch (Secret.Unusable e) {
      answer.complete(Causes.of(e));
    }
  }

  private synchronized void end(Request request, Answer answer) {
    out--;
    space();
    pausedUntil = Math.max(pausedUntil, millis.getAsLong() + answer.pause().toMillis());
    if (out == 0 && waiting.isEmpty()) {
      request.device().probe().rest();
    }
    request.answer().complete(answer);
    proceed();
  }

  private void space() {
    nextStart = gap.isZero() ? nextStart : millis.getAsLong() + gap.toMillis() + 1;
  }
}
