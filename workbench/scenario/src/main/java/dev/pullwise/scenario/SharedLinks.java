package dev.pullwise.scenario;

import dev.pullwise.files.Text;
import dev.pullwise.logs.table.ColumnNames;
import dev.pullwise.model.fleet.Roster;
import dev.pullwise.model.plan.Sensor;
import dev.pullwise.scenario.keys.Assignment;
import dev.pullwise.scenario.keys.FleetKeys;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;

/**
 * Sensors with the same {@code link} share its channel and its cost, which any one of them may
 * give.
 */
final class SharedLinks {
  private static final List<String> SHARED = List.of("channel", FleetKeys.OWN_COST.name());

  private SharedLinks() {}

  /** The entries of {@code sensors}, each with what another on its link has set. */
  static List<Setting> spread(List<Setting> entries) {
    Map<List<String>, Value> given = new HashMap<>();
    for (Setting entry : entries) {
      SHARED.forEach(
          key ->
              entry
                  .child(key)
                  .ifPresent(own -> given.putIfAbsent(List.of(linkOf(entry), key), own.value())));
    }
    return entries.stream()
        .map(
            entry -> {
              Value value = entry.value();
              for (String key : SHARED) {
                Value shared = given.get(List.of(linkOf(entry), key));
                value =
                    linkOf(entry).isEmpty() || shared == null || entry.child(key).isPresent()
                        ? value
                        : Assignment.put(value, key, shared);
              }
              return new Setting(entry.key(), value);
            })
        .toList();
  }

  /**
   * Gives each sensor its part of its link's cost, and refuses sensors that disagree about their
   * link.
   */
  static List<SensorEntry> split(List<SensorEntry> entries, Roster roster) {
    noteNearNames(entries);
    return IntStream.range(0, entries.size())
        .mapToObj(
            group -> {
              int[] members = roster.onLinkOf(roster.firstOf(group));
              SensorEntry entry = entries.get(group);
              Sensor own = entry.sensor();
              Sensor leader = entries.get(roster.groupOf(members[0])).sensor();
              if (own.queryCost() != leader.queryCost()
                  || !own.impairment().equals(leader.impairment())) {
                throw entry
                    .origin()
                    .get(FleetKeys.LINK)
                    .error(
                        Text.quote(own.name())
                            + " has another "
                            + (own.queryCost() != leader.queryCost() ? "query_cost" : "channel")
                            + " than "
                            + Text.quote(leader.name())
                            + ", which is on the same link. Set it for one of them only.");
              }
              return entry.with(own.onLink(own.link(), own.queryCost() / members.length));
            })
        .toList();
  }

  private static void noteNearNames(List<SensorEntry> entries) {
    Map<String, String> spellings = new HashMap<>();
    for (SensorEntry entry : entries) {
      String link = entry.sensor().link();
      String first = spellings.computeIfAbsent(ColumnNames.key(link), key -> link);
      if (!link.isEmpty() && !first.isEmpty() && !first.equals(link)) {
        entry
            .origin()
            .note(
                Text.quote(first)
                    + " and "
                    + Text.quote(link)
                    + " are two links. If you mean one, spell them alike.");
      }
    }
  }

  private static String linkOf(Setting entry) {
    return entry.child(FleetKeys.LINK.name(), "").text();
  }
}
