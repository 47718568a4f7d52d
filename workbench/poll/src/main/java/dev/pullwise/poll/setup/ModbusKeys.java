package dev.pullwise.poll.setup;

import dev.pullwise.files.InputException;
import dev.pullwise.node.wire.Address;
import dev.pullwise.scenario.yaml.Setting;
import dev.pullwise.sensing.device.ModbusLink;
import dev.pullwise.sensing.device.ModbusProbe;
import dev.pullwise.sensing.device.Probe;
import dev.pullwise.sensing.device.ValueMapping;
import java.time.Duration;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.function.Function;
import java.util.stream.Stream;

/** Reads the keys of Modbus devices. */
final class ModbusKeys {
  private static final int LAST_ADDRESS = 65_535;

  private final Map<Address, ModbusLink> links = new HashMap<>();

  /** What the sensors of one link must have in common. */
  static List<Object> request(Setting device) {
    return List.of(address(device), unit(device), bank(device));
  }

  ModbusLink link(Setting device) {
    ModbusLink link = links.computeIfAbsent(address(device), ModbusLink::new);
    link.waitAfterConnect(DeviceReader.time(device, "after_connect").orElse(Duration.ZERO));
    return link;
  }

  Probe probe(List<Setting> devices, Function<Setting, ValueMapping> mapping) {
    Setting first = devices.get(0);
    ModbusProbe.Bank bank = bank(first);
    var probe =
        new ModbusProbe(
            link(first),
            unit(first),
            bank,
            devices.stream()
                .map(
                    device -> {
                      ModbusProbe.Type type =
                          device.child("type", "uint16").choice(ModbusProbe.Type.class);
                      return new ModbusProbe.Register(
                          device.child(key(bank), "").count(0, LAST_ADDRESS + 1 - type.words),
                          type,
                          device.child("word_order", "big").choice(ModbusProbe.Order.class),
                          device.child("byte_order", "big").choice(ModbusProbe.Order.class),
                          mapping.apply(device),
                          scaleAddress(device, bank));
                    })
                .toList());
    if (probe.span() > bank.most) {
      throw new InputException(
          first.value().place(),
          "this link's sensors span "
              + probe.span()
              + " addresses from "
              + probe.first()
              + ", but one Modbus read holds at most "
              + bank.most
              + ". Give those past "
              + (probe.first() + bank.most - 1)
              + " another link. A scale_register must be in the same read as its sensor.");
    }
    return probe;
  }

  private static OptionalInt scaleAddress(Setting device, ModbusProbe.Bank bank) {
    Optional<Setting> scale = device.child("scale_register");
    if (scale.isPresent() && bank.holdsBits()) {
      throw scale.get().error("a " + key(bank) + " is one bit, and has no scale. Remove it.");
    }
    return scale.stream().mapToInt(address -> address.count(0, LAST_ADDRESS)).findFirst();
  }

  private static Address address(Setting device) {
    Setting server = device.child("modbus", "");
    try {
      return Address.parse(
          server.text().matches(".*:\\d+") ? server.text() : server.text() + ":502");
    } catch (IllegalArgumentException e) {
      throw server.error("it needs a host and a port. Write one such as \"inverter.example:502\".");
    }
  }

  private static int unit(Setting device) {
    return device.child("unit", "1").count(0, 255);
  }

  private static ModbusProbe.Bank bank(Setting device) {
    List<ModbusProbe.Bank> banks =
        Stream.of(ModbusProbe.Bank.values())
            .filter(bank -> device.child(key(bank)).isPresent())
            .toList();
    if (banks.size() != 1) {
      throw device.error(
          "it needs exactly one of holding_register, input_register, coil and discrete_input. Write"
              + " one such as holding_register: 40.");
    }
    return banks.get(0);
  }

  private static String key(ModbusProbe.Bank bank) {
    return bank.name().toLowerCase(Locale.ROOT);
  }
}
