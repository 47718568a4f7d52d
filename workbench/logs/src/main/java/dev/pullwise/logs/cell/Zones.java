package dev.pullwise.logs.cell;

import static java.util.stream.Collectors.toMap;

import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.Stream;

/** The zone that may follow a clock. */
final class Zones {
  /** A name, or a region such as Europe/Berlin, in lower case. */
  static final String NAME =
      "[a-z]+(?:/[a-z_+\\d-]+){1,2}|z|utc|gmt|[a-z]{1,3}[sd]t|[cew]et|mes?z|msk|hkt|sgt|ict|brt";

  /**
   * Minutes east of UTC. A name with several meanings has the one whose summer time is listed too,
   * since only the step between the two matters.
   */
  private static final Map<String, Integer> OFFSETS =
      Stream.of(
              "0 wet",
              "60 west bst cet mez",
              "120 cest mesz eet sast",
              "180 eest msk",
              "330 ist",
              "420 ict",
              "480 awst hkt sgt",
              "540 jst kst",
              "570 acst",
              "630 acdt",
              "600 aest",
              "660 aedt",
              "720 nzst",
              "780 nzdt",
              "-210 nst",
              "-150 ndt",
              "-240 ast edt",
              "-180 adt brt",
              "-300 est cdt",
              "-360 cst mdt",
              "-420 mst pdt",
              "-480 pst akdt",
              "-540 akst",
              "-600 hst")
          .map(line -> line.split(" ", -1))
          .flatMap(
              words ->
                  Stream.of(words).skip(1).map(name -> Map.entry(name, Integer.valueOf(words[0]))))
          .collect(toMap(Map.Entry::getKey, Map.Entry::getValue));

  private static final Map<String, Optional<ZoneId>> REGIONS = new ConcurrentHashMap<>();

  private Zones() {}

  /**
   * 0 for a zone that is unknown, whose clock is then taken as it reads. A region's offset needs a
   * date with its year first.
   */
  static int offsetMinutes(String name, List<Integer> date, int hour, int minute) {
    if (!name.contains("/")) {
      return OFFSETS.getOrDefault(name, 0);
    }
    Optional<ZoneId> region =
        REGIONS.size() > 1000
            ? Optional.empty()
            : REGIONS.computeIfAbsent(
                name,
                unused ->
                    ZoneId.getAvailableZoneIds().stream()
                        .filter(name::equalsIgnoreCase)
                        .findFirst()
                        .map(ZoneId::of));
    try {
      return region.isEmpty() || date.isEmpty() || date.get(0) < 100
          ? 0
          : region
                  .get()
                  .getRules()
                  .getOffset(
                      LocalDateTime.of(date.get(0), date.get(1), date.get(2), hour % 24, minute))
                  .getTotalSeconds()
              / 60;
    } catch (DateTimeException noSuchDate) {
      return 0;
    }
  }
}
