package dev.pullwise.node.metrics;

import java.time.Duration;
import java.util.concurrent.CompletableFuture;

/**
 * Whether a Prometheus reads a process's metrics, so that the process can wait for its last scrape.
 */
public final class Scrapers {
  /** Prometheus's own default is to scrape once a minute. */
  private static final Duration LONGEST_WAIT = Duration.ofSeconds(62);

  private CompletableFuture<Boolean> next = new CompletableFuture<>();
  private long awaitedFromNanos = System.nanoTime();
  private long lastNanos;
  private long scrapes;
  private Duration interval = LONGEST_WAIT;

  Scrapers() {}

  synchronized void scraped(long askedNanos) {
    interval = scrapes++ == 0 ? interval : Duration.ofNanos(askedNanos - lastNanos);
    lastNanos = askedNanos;
    if (askedNanos - awaitedFromNanos >= 0) {
      next.complete(true);
    }
  }

  /** How long the next scrape is worth waiting for: zero if there has been none. */
  public synchronized Duration patience() {
    Duration twice = interval.multipliedBy(2).plusSeconds(1);
    return scrapes == 0 ? Duration.ZERO : twice.compareTo(LONGEST_WAIT) < 0 ? twice : LONGEST_WAIT;
  }

  /** Completes when a scrape that begins after this call has been answered. */
  public synchronized CompletableFuture<Boolean> next() {
    awaitedFromNanos = System.nanoTime();
    next = new CompletableFuture<>();
    return next;
  }
}
