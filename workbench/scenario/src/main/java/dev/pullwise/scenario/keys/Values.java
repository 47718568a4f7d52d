package dev.pullwise.scenario.keys;

import dev.pullwise.model.Limits;
import dev.pullwise.scenario.yaml.Setting;
import java.time.LocalDateTime;
import java.time.format.DateTimeParseException;
import java.util.List;

/** Parses the values that have limits of their own. */
final class Values {
  private Values() {}

  static List<Double> byLevel(Setting list) {
    List<Setting> items = list.items("item", "[0.05, 0.4, 1]");
    if (items.size() > Limits.LEVELS) {
      throw list.error("it is over the limit of " + Limits.LEVELS + " levels. Use fewer.");
    }
    return items.stream().map(Setting::number).toList();
  }

  static List<Integer> ages(Setting list) {
    List<Setting> ages = list.items("item", "[1, 1, 3]");
    return ages.stream().map(age -> age.count(1, Limits.STATES / ages.size())).toList();
  }

  static double amount(Setting setting) {
    if (setting.number() > 1e15) {
      throw setting.error("it is limited to 1e15. Count in a larger unit.");
    }
    return setting.atLeast(0);
  }

  static double weight(Setting setting) {
    if (!(setting.number() >= 1e-30 && setting.number() <= 1e30)) {
      throw setting.error(
          "a weight must be positive, from 1e-30 to 1e30. Write one such as 1, or remove the"
              + " sensor.");
    }
    return setting.number();
  }

  static double discount(Setting setting) {
    if (!(setting.number() >= 0 && setting.number() < 1)) {
      throw setting.error(
          "values only settle under a discount from 0 to below 1. Write one such as 0.95.");
    }
    return setting.number();
  }

  static List<List<Object>> times(Setting list) {
    return list.items("item", "[[1, 2026-03-01T08:00]]").stream()
        .map(
            item -> {
              List<Setting> pair = item.items("part", "[1, 2026-03-01T08:00]");
              try {
                return List.<Object>of(
                    pair.get(0).count(1, Limits.SLOTS),
                    LocalDateTime.parse(pair.size() == 2 ? pair.get(1).text() : "").toString());
              } catch (DateTimeParseException e) {
                throw item.error(
                    "it needs a slot and its time. Write one such as [1, 2026-03-01T08:00].");
              }
            })
        .toList();
  }
}
