package dev.pullwise.poll;

import static java.util.Objects.requireNonNull;
import static java.util.stream.Collectors.toCollection;

import dev.pullwise.files.InputException;
import dev.pullwise.model.ModelException;
import dev.pullwise.node.wire.Address;
import dev.pullwise.scenario.Scenario;
import dev.pullwise.scenario.SensorEntry;
import dev.pullwise.scenario.keys.Keys;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.scenario.yaml.Value;
import dev.pullwise.sensing.device.CommandProbe;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.HttpProbe;
import dev.pullwise.sensing.device.ModbusLink;
import dev.pullwise.sensing.device.ModbusProbe;
import dev.pullwise.sensing.device.Probe;
import java.io.File;
import java.net.URI;
import java.net.URISyntaxException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;

/**
 * Reads each sensor's {@code device}. No message of its own quotes what came from the environment.
 */
public final class DeviceReader {
  private static final Duration MOST_TIMEOUT = Duration.ofMinutes(10);
  private static final int LAST_ADDRESS = 65_535;

  /** Each kind of device, and the keys that only some kinds take. */
  private static final Map<String, Set<String>> KINDS =
      Map.of(
          "http", Set.of("pointer", "headers"),
          "modbus",
              Set.of(
                  "unit",
                  "holding_register",
                  "input_register",
                  "coil",
                  "discrete_input",
                  "type",
                  "word_order"),
          "command", Set.of("pointer"));

  private final Path folder;
  private final Map<String, String> environment;
  private final Map<Address, ModbusLink> links = new HashMap<>();
  private final List<String> secrets = new ArrayList<>();

  private DeviceReader(Path folder, Map<String, String> environment) {
    this.folder = folder;
    this.environment = environment;
  }

  /** Commands run in the folder of the scenario's file. */
  public static List<Device> read(Path file, Scenario scenario, Map<String, String> environment) {
    var reader = new DeviceReader(requireNonNull(file.toAbsolutePath().getParent()), environment);
    return scenario.entries().stream().map(reader::device).toList();
  }

  private Device device(SensorEntry entry) {
    Setting device =
        entry
            .origin()
            .find(Keys.DEVICE)
            .orElseThrow(
                () ->
                    entry
                        .origin()
                        .blame(
                            new ModelException(
                                "device",
                                "there is no device. Add one, as in device: {command:"
                                    + " [./read-tank]}.")));
    if (entry.sensor().count() > 1) {
      throw entry
          .origin()
          .blame(
              new ModelException(
                  "count",
                  "count makes copies, but a device is one sensor. List each with its own"
                      + " device."));
    }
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
    Setting timeout = device.child("timeout", "10s");
    if (timeout.duration("").compareTo(MOST_TIMEOUT) > 0) {
      throw timeout.error("it is limited to 10m. Write a shorter one.");
    }
    Setting target = device.child(kind, "");
    Probe probe =
        switch (kind) {
          case "http" -> http(device, target);
          case "modbus" -> modbus(device, target);
          default -> new CommandProbe(words(target), folder, pointer(device));
        };
    return new Device(
        entry.sensor().name().isEmpty() ? "sensor" : entry.sensor().name(),
        probe,
        device.child("scale", "1").number(),
        device.child("offset", "0").number(),
        timeout.duration(""));
  }

  private Probe http(Setting device, Setting url) {
    URI address;
    try {
      address = new URI(text(url));
    } catch (URISyntaxException e) {
      address = URI.create("");
    }
    if (!HttpProbe.canAsk(address)) {
      throw new InputException(
          url.value().place(),
          url.key()
              + " needs an address such as https://tank.example/api, with spaces written as %20. A"
              + " user and password go into an Authorization header.");
    }
    Setting given = device.child("headers", "");
    if (given.value() instanceof Value.Sequence || !given.text().isEmpty()) {
      throw new InputException(
          given.value().place(),
          given.key() + " needs names and values, as in {Authorization: {env: TANK_TOKEN}}.");
    }
    Map<String, String> headers = new LinkedHashMap<>();
    given
        .entries()
        .keySet()
        .forEach(name -> headers.put(name, text(given.child(name, "")).strip()));
    try {
      return new HttpProbe(address, headers, secrets, pointer(device));
    } catch (IllegalArgumentException e) {
      throw new InputException(
          given.value().place(),
          given.key()
              + " has a name or a value that cannot be sent. Keep each to one line of plain"
              + " characters, and leave Host and Content-Length out.");
    }
  }

  private Probe modbus(Setting device, Setting server) {
    Address address;
    try {
      address =
          Address.parse(server.text().matches(".*:\\d+") ? server.text() : server.text() + ":502");
    } catch (IllegalArgumentException e) {
      throw server.error("it needs a host and a port. Write one such as \"inverter.example:502\".");
    }
    Function<ModbusProbe.Bank, String> key = bank -> bank.name().toLowerCase(Locale.ROOT);
    List<ModbusProbe.Bank> banks =
        Stream.of(ModbusProbe.Bank.values())
            .filter(bank -> device.child(key.apply(bank)).isPresent())
            .toList();
    if (banks.size() != 1) {
      throw device.error(
          "it needs exactly one of holding_register, input_register, coil and discrete_input. Write"
              + " one such as holding_register: 40.");
    }
    ModbusProbe.Type type = device.child("type", "uint16").choice(ModbusProbe.Type.class);
    return new ModbusProbe(
        links.computeIfAbsent(address, unused -> new ModbusLink(address, MOST_TIMEOUT)),
        device.child("unit", "1").count(0, 255),
        banks.get(0),
        device.child(key.apply(banks.get(0)), "").count(0, LAST_ADDRESS + 1 - type.words),
        type,
        device.child("word_order", "big").choice(ModbusProbe.WordOrder.class));
  }

  private List<String> words(Setting command) {
    List<String> words =
        command.items("word", "[./read-disk, /data]").stream()
            .map(this::text)
            .collect(toCollection(ArrayList::new));
    if (words.get(0).isEmpty() || words.stream().anyMatch(word -> word.contains("\0"))) {
      throw command.error(
          "it needs a program and its arguments. Write one such as [./read-disk, /data].");
    }
    words.set(
        0,
        words.get(0).matches("[^/].*/.*|\\./.*")
            ? folder + File.separator + words.get(0)
            : words.get(0));
    return words;
  }

  private static String pointer(Setting device) {
    Setting pointer = device.child("pointer", "");
    if (!pointer.text().matches("(/.*)?")) {
      throw pointer.error("a JSON Pointer starts with a slash. Write one such as /data/level.");
    }
    return pointer.text();
  }

  /** Text as it stands, or {@code {env: NAME}} for a secret. */
  private String text(Setting setting) {
    if (setting.value() instanceof Value.Scalar) {
      return setting.text();
    }
    Setting name =
        setting
            .child("env")
            .filter(unused -> setting.entries().size() == 1)
            .orElseThrow(
                () ->
                    setting.error(
                        "it needs text, or {env: NAME} for a secret. Write one of those."));
    String secret = environment.getOrDefault(name.text(), "");
    if (secret.isBlank()) {
      throw name.error(
          "no such variable is set. Set it in the environment that Pullwise starts in.");
    }
    // A token may come back without the word before it, such as Bearer.
    secrets.add(secret.strip().replaceFirst("(?s).* ", ""));
    return secret;
  }
}
