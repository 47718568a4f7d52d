package dev.pullwise.poll.quota;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.pullwise.model.schedule.Allowance;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.time.LocalTime;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Slots last a minute, and the clock starts at midnight. */
class QuotaAllowanceTest implements Clocks {
  private static final Duration DAY = Duration.ofDays(1);
  private static final Device DEVICE =
      new Device(List.of("a"), answer -> {}, Duration.ofSeconds(10), Duration.ZERO);
  private static final Quota DAILY =
      new Quota(720, DAY, new Quota.Reset(LocalTime.MIDNIGHT, ZoneOffset.UTC), 0, List.of());
  private static final Quota SLIDING = new Quota(100, Duration.ofMinutes(200), null, 0, List.of());

  @TempDir Path folder;
  private Ledger ledger;
  private long minutes;

  @Override
  public long wall() {
    return Instant.parse("2026-06-01T00:00:00Z").toEpochMilli() + uptime();
  }

  @Override
  public long uptime() {
    return 60_000 * minutes;
  }

  @Override
  public String boot() {
    return "first";
  }

  @AfterEach
  void close() {
    ledger.close();
  }

  private Allowance allowance(Map<Quota, Double> shares) {
    ledger = new Ledger(folder, List.copyOf(shares.keySet()), List.of(DEVICE), this);
    return new QuotaAllowance(
        ledger,
        List.of(DEVICE),
        shares,
        60_000,
        sensor -> ledger.book(DEVICE, Duration.ZERO).isPresent());
  }

  private static long spend(Allowance allowance, int queries) {
    return IntStream.range(0, queries).filter(query -> allowance.take(0, 0)).count();
  }

  @Test
  void spreadsItsShareOfWhatIsLeftUntilTheReset() {
    Allowance allowance = allowance(Map.of(DAILY, 0.5));
    minutes = 440;
    spend(allowance, 20);

    assertThat(allowance.slotsLeft()).isEqualTo(1000);
    assertThat(allowance.affordable(0)).isCloseTo(0.5 * 700 / 1000, within(1e-12));
    assertThat(allowance.expires()).isTrue();
  }

  @Test
  void refusesWhatTheQuotaHasNoRoomFor() {
    assertThat(spend(allowance(Map.of(SLIDING, 1.0)), 120)).isEqualTo(100);
  }

  /**
   * The even pace is 0.5. It is kept where 2 queries are spare, and each further one adds a sixth.
   */
  @ParameterizedTest
  @CsvSource({"0, 0.416666667", "2, 0.5", "14, 1", "-20, 0.25"})
  void aSlidingWindowSpeedsUpWithWhatIsSpare(int minutesBehind, double affordable) {
    Allowance allowance = allowance(Map.of(SLIDING, 1.0));
    // Twenty queries are 40 minutes' worth. The pace counts one more as spare than is left over.
    IntStream.range(0, 20)
        .forEach(query -> ledger.end(ledger.book(DEVICE, Duration.ZERO).orElseThrow()));
    minutes = 40L + minutesBehind;

    assertThat(allowance.affordable(0)).isCloseTo(affordable, within(1e-5));
    assertThat(allowance.slotsLeft()).isEqualTo(200);
  }

  @Test
  void theTightestQuotaSetsThePace() {
    Allowance allowance = allowance(Map.of(DAILY, 0.1, SLIDING, 1.0));

    assertThat(allowance.affordable(0)).isCloseTo(0.05, within(1e-12));
    assertThat(allowance.slotsLeft()).isEqualTo(1440);
  }

  @Test
  void goesByAServerThatSaysLessIsLeft() {
    Allowance allowance = allowance(Map.of(DAILY, 1.0));
    ledger
        .servers()
        .takeCount(
            DEVICE, DEVICE.server(), new Answer.Left("", 10, Duration.ofMinutes(100), 0, null), 0);

    assertThat(allowance.affordable(0)).isCloseTo(0.1, within(1e-6));
  }
}
