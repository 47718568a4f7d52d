package dev.pullwise.experiment.export;

import static java.util.stream.Collectors.joining;

import com.samskivert.mustache.Mustache;
import dev.pullwise.experiment.plan.Decision;
import dev.pullwise.experiment.plan.Firmware;
import dev.pullwise.experiment.plan.Plan;
import dev.pullwise.files.Durations;
import dev.pullwise.files.Resources;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.model.wait.IndexTable;
import dev.pullwise.node.wire.Protocol;
import java.io.StringReader;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * One sensor's controller as a C header. It holds numbers and Pullwise's own words alone, so no
 * text of the user's can end up as code.
 *
 * @param flashBytes what its tables take, where a double has four bytes
 * @param ramBytes the size of {@code pullwise_t}, at most
 */
public record Header(String text, int flashBytes, int ramBytes) {
  public static Header of(Firmware firmware) {
    return firmware.plan().decision() instanceof Decision.Pusher
        ? new PushFirmware(firmware.plan()).header()
        : new PullFirmware(firmware).header();
  }

  /**
   * Fills a template in. All templates share the parts that give a reading its level and that keep
   * tables in flash.
   */
  static String filled(String template, Plan plan, Map<String, Object> own) {
    Map<String, Object> fields = new HashMap<>(own);
    Sensor sensor = plan.models().get(0).sensor();
    Duration slot = plan.scenario().slotLength();
    fields.putAll(
        Map.of(
            "version",
            Protocol.release(),
            "policy",
            plan.kind(),
            "levels",
            sensor.source().levels(),
            "edges",
            joined(plan.scenario().entries().get(0).edges().stream()),
            "readings",
            joined(sensor.truth().readings().stream()),
            "slotLength",
            slot.isZero() ? List.of() : List.of(Durations.format(slot)),
            "slotMillis",
            slot.isZero() ? List.of() : List.of(millis(slot)),
            "fine",
            IndexTable.FINE_BITS));
    return Mustache.compiler()
        .escapeHTML(false)
        .emptyStringIsFalse(true)
        .withLoader(name -> new StringReader(Resources.text(Header.class, name + ".mustache")))
        .compile(Resources.text(Header.class, template + ".h.mustache"))
        .execute(fields);
  }

  /** A float's literal that no compiler finds too small or too large. */
  static String single(double number) {
    return (Math.abs(number) < 1e-30 ? 0f : (float) Math.max(-1e30, Math.min(1e30, number))) + "f";
  }

  static List<String> rows(List<Integer> cells, int width) {
    return IntStream.range(0, cells.size() / width)
        .mapToObj(row -> joined(cells.subList(row * width, (row + 1) * width).stream()))
        .toList();
  }

  static String joined(Stream<?> numbers) {
    return numbers.map(String::valueOf).collect(joining(", "));
  }

  private static String millis(Duration slot) {
    return slot.toNanos() % 1_000_000 == 0
        ? slot.toMillis() + "UL"
        : String.valueOf(slot.toNanos() / 1e6);
  }
}
