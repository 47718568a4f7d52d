package dev.pullwise.scenario.keys;

import java.util.List;
import java.util.stream.Stream;

/** Every key that a scenario may hold. Each is declared in the class of its section. */
public final class Keys {
  /** The sections that a sensor takes from the top level, key by key. */
  public static final List<String> INHERITED =
      List.of("source", "channel", "goe", "truth", "variables", "device", "home_assistant");

  private static final List<Section> TOP_LEVEL =
      List.of(
          RunKeys.SECTION,
          SourceKeys.SECTION,
          ChannelKeys.SECTION,
          GoeKeys.SECTION,
          TruthKeys.SECTION,
          OwnKeys.SECTION,
          BudgetKeys.SECTION,
          PolicyKeys.SECTION,
          PollKeys.SECTION,
          FleetKeys.SECTION);

  private static final List<Key<?>> ALL =
      Stream.concat(ofScenario().stream(), FleetKeys.ENTRY.keys()).toList();

  private Keys() {}

  public static List<Key<?>> all() {
    return ALL;
  }

  /** The keys of the top level. */
  static List<Key<?>> ofScenario() {
    return TOP_LEVEL.stream().flatMap(Section::keys).toList();
  }

  /** The keys of an entry in {@code sensors}. */
  static List<Key<?>> ofSensor() {
    return Stream.concat(ofScenario().stream().filter(Key::isInherited), FleetKeys.ENTRY.keys())
        .toList();
  }
}
