package dev.pullwise.poll.setup;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toCollection;
import static java.util.stream.Collectors.toMap;

import dev.pullwise.files.Durations;
import dev.pullwise.files.InputException;
import dev.pullwise.files.Json;
import dev.pullwise.files.Text;
import dev.pullwise.model.ModelException;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.PollKeys;
import dev.pullwise.scenario.keys.SourceKeys;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.sensing.device.CommandProbe;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.ModbusProbe;
import dev.pullwise.sensing.device.Probe;
import dev.pullwise.sensing.device.Secret;
import dev.pullwise.sensing.device.http.OAuth;
import dev.pullwise.sensing.device.http.Proxies;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads each sensor's {@code device}, and joins the sensors that one request reads. */
public final class DeviceReader {
  private static final Duration MOST_TIME = Duration.ofMinutes(10);
  private static final Duration MOST_GAP = Duration.ofDays(1);

  /** Each kind of device, and the keys that only some kinds take. */
  private static final Map<String, Set<String>> KINDS =
      Map.of(
          "http",
              Set.of(
                  "pointer",
                  "path",
                  "time_pointer",
                  "time_path",
                  "headers",
                  "method",
                  "body",
                  "auth",
                  "ca",
                  "words"),
          "modbus",
              Set.of(
                  "unit",
                  "holding_register",
                  "input_register",
                  "coil",
                  "discrete_input",
                  "scale_register",
                  "type",
                  "word_order",
                  "byte_order",
                  "after_connect"),
          "command", Set.of("pointer", "path", "time_pointer", "time_path", "words"));

  /** The keys that change how a device is asked, but not what its reading means. */
  private static final Set<String> NO_MEANING =
      Set.of(
          "headers",
          "auth",
          "ca",
          "timeout",
          "min_gap",
          "after_connect",
          "missing",
          "time_pointer",
          "time_path");

  private final Secrets secrets;
  private final HttpKeys http;
  private final ModbusKeys modbus = new ModbusKeys();

  private DeviceReader(Path folder, Map<String, String> environment, OAuth.@Nullable Store tokens) {
    secrets = new Secrets(folder, environment);
    http = new HttpKeys(secrets, new Proxies(environment), tokens);
  }

  /**
   * Commands run in the folder of the scenario's file. Without a store for its tokens, OAuth is
   * refused.
   */
  public static List<Device> read(
      Path file, Scenario scenario, Map<String, String> environment, OAuth.@Nullable Store tokens) {
    var reader =
        new DeviceReader(requireNonNull(file.toAbsolutePath().getParent()), environment, tokens);
    Map<Object, List<SensorEntry>> links = new LinkedHashMap<>();
    for (SensorEntry entry : scenario.entries()) {
      Setting device = deviceOf(entry);
      String kind = kindOf(device);
      if (kind.equals("modbus")) {
        reader.modbus.link(device);
      }
      Object link =
          !entry.sensor().link().isEmpty()
              ? entry.sensor().link()
              : kind.equals("http") ? requestOf(device) : links.size();
      links.computeIfAbsent(link, unused -> new ArrayList<>()).add(entry);
    }
    return links.values().stream().map(reader::device).toList();
  }

  /** A lone sensor may have no name of its own. */
  public static String nameOf(SensorEntry entry) {
    return entry.sensor().name().isEmpty() ? "sensor" : entry.sensor().name();
  }

  /** Whether the sensor's answers say when its reading was taken. */
  public static boolean tellsItsTime(SensorEntry entry) {
    return entry
        .origin()
        .find(PollKeys.DEVICE)
        .filter(
            device ->
                Stream.of("time_pointer", "time_path")
                    .anyMatch(key -> !device.child(key, "").text().isEmpty()))
        .isPresent();
  }

  /** Changes whenever a sensor's readings come to mean something else. It shows no secret. */
  public static String fingerprintOf(SensorEntry entry) {
    Optional<Setting> device = entry.origin().find(PollKeys.DEVICE);
    return Secret.fingerprint(
        entry.unit()
            + Json.compact(
                device.stream()
                    .flatMap(keys -> keys.entries().keySet().stream())
                    .filter(key -> !NO_MEANING.contains(key))
                    .sorted()
                    .map(key -> List.of(key, written(device.orElseThrow().child(key, "").value())))
                    .toList()));
  }

  /** The zone that the sensor's scenario names, if any. */
  public static Optional<ZoneId> zoneOf(SensorEntry entry) {
    return entry.origin().find(SourceKeys.ZONE).map(zone -> ZoneId.of(zone.zone()));
  }

  static Optional<Duration> time(Setting device, String key) {
    return device
        .child(key)
        .map(
            time -> {
              Duration most = key.equals("min_gap") ? MOST_GAP : MOST_TIME;
              if (time.duration("").compareTo(most) > 0) {
                throw time.error(
                    "it is limited to " + Durations.format(most) + ". Write a shorter one.");
              }
              return time.duration("");
            });
  }

  private Device device(List<SensorEntry> link) {
    List<Setting> devices = link.stream().map(DeviceReader::deviceOf).toList();
    Setting first = devices.get(0);
    for (SensorEntry entry : link) {
      if (!requestOf(deviceOf(entry)).equals(requestOf(first))) {
        throw entry
            .origin()
            .located(
                new ModelException(
                    "link",
                    "the device needs another request than that of "
                        + Text.quote(nameOf(link.get(0)))
                        + ", which is on the same link. A link is one HTTP request, one command, or"
                        + " one kind of register in one Modbus unit. Give it another link."));
      }
    }
    Probe probe =
        switch (kindOf(first)) {
          case "http" -> http.probe(first, ValueKeys.pointers(link));
          case "modbus" -> modbus.probe(devices, ValueKeys::mapping);
          default ->
              new CommandProbe(
                  words(first.child("command", "")), secrets.folder, ValueKeys.pointers(link));
        };
    Function<String, Optional<Duration>> longest =
        key ->
            devices.stream()
                .flatMap(device -> time(device, key).stream())
                .max(Comparator.naturalOrder());
    return new Device(
        link.stream().map(DeviceReader::nameOf).toList(),
        probe,
        longest
            .apply("timeout")
            .orElse(Duration.ofSeconds(10))
            .plus(probe instanceof ModbusProbe read ? read.link().afterConnect() : Duration.ZERO),
        longest.apply("min_gap").orElse(Duration.ZERO));
  }

  static Setting deviceOf(SensorEntry entry) {
    if (entry.sensor().count() > 1) {
      throw entry
          .origin()
          .located(
              new ModelException(
                  "count",
                  "count makes copies, but a device is one sensor. List each with its own"
                      + " device."));
    }
    return entry
        .origin()
        .find(PollKeys.DEVICE)
        .orElseThrow(
            () ->
                entry
                    .origin()
                    .located(
                        new ModelException(
                            "device",
                            "there is no device. Add one, as in device: {command:"
                                + " [./read-tank]}.")));
  }

  private static String kindOf(Setting device) {
    List<String> kinds = KINDS.keySet().stream().filter(device.entries()::containsKey).toList();
    if (kinds.size() != 1) {
      throw device.error(
          "it needs exactly one of http, modbus and command. Write one such as {http:"
              + " http://tank.example/level}.");
    }
    String kind = kinds.get(0);
    KINDS.values().stream()
        .flatMap(Set::stream)
        .sorted()
        .filter(key -> !KINDS.getOrDefault(kind, Set.of()).contains(key))
        .flatMap(key -> device.child(key).stream())
        .findFirst()
        .ifPresent(
            stray -> {
              throw new InputException(
                  stray.value().place(),
                  stray.key() + " has no meaning beside " + kind + ". Remove it.");
            });
    return kind;
  }

  /** Equal for devices that send the very same. */
  private static List<Object> requestOf(Setting device) {
    return kindOf(device).equals("modbus")
        ? ModbusKeys.request(device)
        : Stream.concat(HttpKeys.REQUEST.stream(), Stream.of("command"))
            .map(key -> written(device.child(key, "").value()))
            .toList();
  }

  private static Object written(Value value) {
    if (value instanceof Value.Mapping mapping) {
      return mapping.entries().entrySet().stream()
          .collect(toMap(Map.Entry::getKey, entry -> written(entry.getValue())));
    }
    return value instanceof Value.Sequence list
        ? list.items().stream().map(DeviceReader::written).toList()
        : new Setting("", value).exactText();
  }

  private List<Secret> words(Setting command) {
    List<Secret> words =
        command.items("word", "[./read-disk, /data]").stream()
            .map(secrets::read)
            .collect(toCollection(ArrayList::new));
    String program = words.get(0).get();
    if (program.isEmpty() || words.stream().anyMatch(word -> word.get().contains("\0"))) {
      throw command.error(
          "it needs a program and its arguments. Write one such as [./read-disk, /data].");
    }
    words.set(
        0,
        () ->
            program.matches("[^/].*/.*|\\./.*")
                ? secrets.folder + File.separator + program
                : program);
    return words;
  }
}
