package dev.pullwise.poll;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.pullwise.files.InputException;
import dev.pullwise.model.learn.AdaptiveSchedule;
import dev.pullwise.model.measure.Measure;
import dev.pullwise.sensing.device.Device;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PollPlanTest {
  private static final String QUOTA = "budget: {quota: [{queries: 100, per: 1d}]}";

  @TempDir Path folder;

  private PollPlan read(String keys) throws IOException {
    return PollPlan.read(
        Files.writeString(folder.resolve("poll.yaml"), "{" + keys.replace("QUOTA", QUOTA) + "}"),
        List.of(),
        Map.of("TOKEN", "open\nsesame"),
        folder);
  }

  @Test
  void needsNothingButADeviceAndAQuota() throws IOException {
    PollPlan plan = read("device: {command: [echo, 1]}, slot_duration: 1m, QUOTA");

    assertThat(plan.pools.get(0).schedule())
        .isInstanceOfSatisfying(
            AdaptiveSchedule.class,
            adaptive -> {
              assertThat(adaptive.aim()).isEqualTo(Measure.ERROR);
              assertThat(adaptive.priors().get(0).drift()).isNull();
              assertThat(adaptive.priors().get(0).scores().maxAge()).isEqualTo(144);
            });
  }

  @Test
  void usesAFittedModelAndItsBudget() throws IOException {
    PollPlan plan =
        read(
            "device: {command: [echo, 1]}, slot_duration: 5m, source: {drift: {errors: [1, 2]}},"
                + " budget: {query_cost: 1, per_slot: 0.125, window: 288}");

    assertThat(((AdaptiveSchedule) plan.pools.get(0).schedule()).priors().get(0).drift().errors())
        .containsExactly(1.0, 2.0);
    assertThat(plan.quotas).singleElement().hasToString("36 per 1d");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
"""
sensors: [{name: a}], QUOTA | "a", there is no device
device: {command: [a]} | Add a quota
device: {command: [a]}, source: {zone: Berlin}, QUOTA | needs a time zone
device: {command: a b}, QUOTA | needs a list
device: {command: [a], http: 'http://a.example'}, QUOTA | exactly one of http
device: {command: [a], unit: 1}, QUOTA | no meaning beside command
device: {http: 'file:///a'}, QUOTA | needs an address
device: {http: {env: TOKEN}}, QUOTA | needs an address
device: {http: 'http://a.example', pointer: a}, QUOTA | starts with a slash
device: {http: 'http://a.example', headers: {A: {env: NONE}}}, QUOTA | no such variable
device: {http: 'http://a.example', headers: {A: {env: TOKEN}}}, QUOTA | cannot be sent
device: {http: 'http://a.example', method: GET, body: x}, QUOTA | alone takes a body
device: {http: 'http://a.example', auth: {basic: {user: me}}}, QUOTA | takes user, password
device: {http: 'http://a.example', auth: {token: x}}, QUOTA | just one of basic
device: {http: 'http://a.example', auth: {bearer: {file: none.txt}}}, QUOTA | Put the secret there
device: {http: 'https://a.example', ca: poll.yaml}, QUOTA | holds no certificate
device: {command: [a]}, mqtt: {url: 'http://a.example'}, QUOTA | mqtt://broker.example
device: {command: [a]}, mqtt: {url: 'mqtt://a.example', topic: 'a/#'}, QUOTA | holds no + or #
device: {command: [a]}, policy: {kind: on-change}, QUOTA | poll can only ask
device: {modbus: a.example}, sensors: [{name: a, link: x, device: {holding_register: 0}}, {name: b, link: x, device: {holding_register: 125}}], QUOTA | at most 125
sensors: [{name: a, link: x, device: {command: [a]}}, {name: b, link: x, device: {command: [b]}}], QUOTA | another request
device: {command: [a]}, sensors: [{name: a}, {name: b}], budget: {quota: [{queries: 9, per: 1d, sensors: [a]}]} | no quota covers
device: {command: [a]}, sensors: [{name: tank}], budget: {quota: [{queries: 9, per: 1d, sensors: [tnak]}]} | Did you mean tank
device: {command: [a]}, budget: {quota: [{queries: 9, per: 1d, reserve: 9}]} | from 0 to 8
device: {command: [a], path: 'a.b'}, QUOTA | needs a JSONPath
          device: {command: [a], path: '$.a[?(@.b == ]'}, QUOTA | needs a JSONPath
          device: {command: [a], path: '$.a', pointer: /a}, QUOTA | Keep one of them
          device: {command: [a], time_pointer: '$.a'}, QUOTA | put path in the key's name
          device: {command: [a], min_gap: 25h}, QUOTA | limited to 1d
          device: {modbus: a.example, coil: 1, time_pointer: /a}, QUOTA | no meaning beside modbus
          device: {modbus: a.example, coil: 1, scale_register: 2}, QUOTA | has no scale
          device: {modbus: a.example, input_register: 1, scale_register: 200}, QUOTA | in the same read
          device: {http: 'http://a.example', auth: {oauth: {token_url: 'http://a.example', client_id: a, refresh_token: b, client_auth: post}}}, QUOTA | one of basic, body
          device: {command: [a]}, home_assistant: {device_class: enrgy}, QUOTA | Did you mean energy
          device: {command: [a]}, home_assistant: {icon: x}, QUOTA | icon
          device: {command: [a]}, home_assistant: {device_class: energy}, QUOTA | units kWh, Wh
          device: {command: [a]}, source: {unit: Wh}, home_assistant: {device_class: energy, state_class: measurement}, QUOTA | Write total_increasing
          device: {command: [a]}, home_assistant: {state_class: measurement_angle}, QUOTA | only for degrees
          device: {modbus: a.example}, QUOTA | exactly one of holding_register
device: {modbus: a.example, holding_register: 65535, type: int32}, QUOTA | from 0 to 65534
sensors: [{name: a, count: 2, device: {command: [a]}}], QUOTA | count makes copies
device: {command: [a]}, budget: {quota: [{queries: 1}]} | takes queries and per
device: {command: [a]}, budget: {quota: [{queries: 1, per: 1d, resets: '00:00'}]} | a time of day and a zone
device: {command: [a]}, budget: {quota: [{queries: 1, per: 7d, resets: '00:00 UTC'}]} | divides a day
device: {command: [a]}, slot_duration: 1ms, QUOTA | times as long
device: {command: [a]}, source: {transitions: {walk: 0.1}}, QUOTA | needs a slot_duration
""")
  void refusesWithThePlaceAndTheCure(String keys, String cause) {
    assertThatThrownBy(() -> read(keys))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("poll.yaml", cause)
        .hasMessageNotContaining("sesame");
  }

  @Test
  void sensorsThatMakeTheSameRequestShareIt() throws IOException {
    assertThat(
            read("device: {http: 'http://a.example'}, sensors: [{name: a, device: {pointer: /a}},"
                    + " {name: b, device: {body: {b: 1}}}, {name: c, device: {pointer: /c}}],"
                    + " QUOTA")
                .devices)
        .extracting(Device::sensors)
        .containsExactly(List.of("a", "c"), List.of("b"));
  }
}
