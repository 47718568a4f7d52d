package dev.pullwise.sensing;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.fleet.FleetLinks;
import dev.pullwise.model.internal.slot.Batch;
import dev.pullwise.model.internal.slot.Flow;
import dev.pullwise.model.internal.slot.Traffic;
import dev.pullwise.model.measure.Quantizer;
import dev.pullwise.node.Agent;
import dev.pullwise.node.Codecs;
import dev.pullwise.node.Session;
import dev.pullwise.node.wire.BatchChecks;
import dev.pullwise.node.wire.Protocol;
import dev.pullwise.proto.Role;
import dev.pullwise.proto.Setup;
import dev.pullwise.proto.Status;
import dev.pullwise.sensing.device.Answer;
import dev.pullwise.sensing.device.Device;
import dev.pullwise.sensing.device.Outcome;
import dev.pullwise.sensing.device.Servers;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.stream.IntStream;

/**
 * A run on real devices. A slot is answered once all its reads have ended, and the reads of later
 * slots don't wait for that.
 */
final class DeviceRun implements Agent.Run {
  private final FleetLinks links;
  private final Session session;
  private final BatchChecks checks;
  private final Traffic traffic;
  private final Batch reply = new Batch();
  private final List<Device> devices;
  private final List<Quantizer> quantizers;
  private final Servers servers;

  /** Each sensor's place among those of its device. */
  private final int[] places;

  private final Deque<Due> due = new ArrayDeque<>();

  /** Each device's last read, which its next one waits for. */
  private final Map<Device, CompletableFuture<Answer>> out = new HashMap<>();

  private int answered;

  private record Due(int slot, List<Integer> links, List<CompletableFuture<Answer>> answers) {}

  DeviceRun(Setup setup, Session session, List<Device> known, Servers servers) {
    this.session = session;
    links = Codecs.links(setup);
    checks = new BatchChecks(links);
    traffic = new Traffic(links);
    this.servers = servers;

    quantizers = SensingCodec.parts(setup).stream().map(SensingCodec::quantizer).toList();
    devices =
        IntStream.range(0, links.sensors())
            .mapToObj(sensor -> named(links.roster().nameOf(sensor), known))
            .toList();
    places =
        IntStream.range(0, links.sensors())
            .map(
                sensor ->
                    Math.max(
                        0, devices.get(sensor).sensors().indexOf(links.roster().nameOf(sensor))))
            .toArray();
  }

  private Device named(String name, List<Device> known) {
    return known.stream()
        .filter(
            device ->
                device.sensors().contains(name)
                    || (known.size() == 1 && device.sensors().size() == 1 && links.sensors() == 1))
        .findFirst()
        .orElseThrow(
            () ->
                new IllegalArgumentException(
                    "its --devices file has no sensor named \""
                        + name
                        + "\". Give the scenario's sensors the names in that file."));
  }

  @Override
  public Traffic traffic() {
    return traffic;
  }

  @Override
  public void describe(Status.Builder status) {
    status.setSlot(answered);
  }

  @Override
  public void onSlot(Role from, Batch batch) {
    checks.towardSensors(batch, answered + due.size() + 1);
    traffic.of(Flow.QUERIES_RECEIVED).add(batch.queries());
    Executor network = session.whileRunning();
    List<Integer> asked = Arrays.stream(batch.queries().copyOfLinks()).boxed().toList();
    // Replications that ask one device in one slot share a read.
    asked.stream()
        .map(link -> devices.get(link % devices.size()))
        .distinct()
        .forEach(
            device ->
                out.compute(
                    device,
                    (same, last) ->
                        last == null
                            ? read(device)
                            : last.thenComposeAsync(any -> read(device), network)));
    var slot =
        new Due(
            batch.tick(),
            asked,
            asked.stream()
                .map(link -> requireNonNull(out.get(devices.get(link % devices.size()))))
                .toList());
    due.add(slot);
    var unused =
        CompletableFuture.allOf(slot.answers().toArray(CompletableFuture<?>[]::new))
            .thenRunAsync(this::sendFinished, network);
  }

  private CompletableFuture<Answer> read(Device device) {
    return servers
        .read(device)
        .thenApply(
            answer -> {
              if (!answer.hasAReading()) {
                Protocol.log(
                    "A query to "
                        + device.sensors().get(0)
                        + " failed: "
                        + answer.outcomeOf(0).cause()
                        + ".");
              }
              return answer;
            });
  }

  private void sendFinished() {
    while (!due.isEmpty() && due.element().answers().stream().allMatch(CompletableFuture::isDone)) {
      Due slot = due.remove();
      reply.reset(slot.slot());
      for (int at = 0; at < slot.links().size(); at++) {
        int link = slot.links().get(at);
        Outcome answer = slot.answers().get(at).join().outcomeOf(places[link % places.length]);
        if (answer.succeeded()) {
          reply
              .updates()
              .add(
                  link,
                  slot.slot(),
                  quantizers.get(links.groupOf(link)).levelOf(answer.reading()),
                  answer.reading());
        } else {
          reply.updates().addFailure(link, slot.slot());
        }
      }
      traffic.of(Flow.UPDATES_SENT).add(reply.updates());
      session.send(Role.CHANNEL_EMULATOR, reply);
      answered++;
    }
  }
}
