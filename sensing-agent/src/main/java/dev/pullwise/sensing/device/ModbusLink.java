package dev.pullwise.sensing.device;

import static java.util.Objects.requireNonNull;

import com.digitalpetri.modbus.client.ModbusTcpClient;
import com.digitalpetri.modbus.pdu.ModbusRequestPdu;
import com.digitalpetri.modbus.pdu.ModbusResponsePdu;
import com.digitalpetri.modbus.tcp.client.NettyTcpClientTransport;
import dev.pullwise.node.wire.Address;
import java.time.Duration;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionStage;
import org.jspecify.annotations.Nullable;

/**
 * The connection to one Modbus server. Many take only one, so its sensors share it, and it is open
 * only while a query is out.
 */
public final class ModbusLink {

  private final Address address;
  private final Duration patience;
  private @Nullable ModbusTcpClient client;
  private CompletionStage<Void> connected = new CompletableFuture<>();
  private int queries;

  /** The patience is no shorter than any device's timeout, which ends the wait first. */
  public ModbusLink(Address address, Duration patience) {
    this.patience = patience;
    this.address = address;
  }

  /** The query is out until {@code answer} is complete. */
  synchronized CompletionStage<ModbusResponsePdu> send(
      int unit, ModbusRequestPdu request, CompletableFuture<Answer> answer) {
    if (queries++ == 0 || connected.toCompletableFuture().isCompletedExceptionally()) {
      client =
          ModbusTcpClient.create(
              NettyTcpClientTransport.create(
                  link ->
                      link.setHostname(address.host())
                          .setPort(address.port())
                          .setConnectPersistent(false)
                          .setReconnectLazy(true)),
              config -> config.setRequestTimeout(patience));
      connected = client.connectAsync();
    }
    ModbusTcpClient open = requireNonNull(client);
    var unused = answer.whenComplete((any, never) -> release());
    return connected.thenCompose(
        ready -> answer.isDone() ? new CompletableFuture<>() : open.sendAsync(unit, request));
  }

  private synchronized void release() {
    if (--queries == 0) {
      var unused = requireNonNull(client).disconnectAsync();
    }
  }
}
