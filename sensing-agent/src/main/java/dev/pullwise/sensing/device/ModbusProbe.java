package dev.pullwise.sensing.device;

import com.digitalpetri.modbus.exceptions.ModbusResponseException;
import com.digitalpetri.modbus.pdu.ModbusRequestPdu;
import com.digitalpetri.modbus.pdu.ModbusResponsePdu;
import com.digitalpetri.modbus.pdu.ReadCoilsRequest;
import com.digitalpetri.modbus.pdu.ReadCoilsResponse;
import com.digitalpetri.modbus.pdu.ReadDiscreteInputsRequest;
import com.digitalpetri.modbus.pdu.ReadDiscreteInputsResponse;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadHoldingRegistersResponse;
import com.digitalpetri.modbus.pdu.ReadInputRegistersRequest;
import com.digitalpetri.modbus.pdu.ReadInputRegistersResponse;
import java.nio.ByteBuffer;
import java.util.concurrent.CompletableFuture;

/**
 * Reads one value over Modbus TCP.
 *
 * @param address counted from 0, as on the wire
 */
public record ModbusProbe(
    ModbusLink link, int unit, Bank bank, int address, Type type, WordOrder order)
    implements Probe {
  /** Where a device keeps the value. */
  public enum Bank {
    HOLDING_REGISTER,
    INPUT_REGISTER,
    COIL,
    DISCRETE_INPUT
  }

  /** Whether the high word or the low one comes first. */
  public enum WordOrder {
    BIG,
    LITTLE
  }

  /** How registers spell a number. */
  public enum Type {
    INT16(1),
    UINT16(1),
    INT32(2),
    UINT32(2),
    FLOAT32(2),
    INT64(4),
    UINT64(4),
    FLOAT64(4);

    public final int words;

    Type(int words) {
      this.words = words;
    }
  }

  @Override
  public void ask(CompletableFuture<Answer> answer) {
    ModbusRequestPdu request =
        switch (bank) {
          case HOLDING_REGISTER -> new ReadHoldingRegistersRequest(address, type.words);
          case INPUT_REGISTER -> new ReadInputRegistersRequest(address, type.words);
          case COIL -> new ReadCoilsRequest(address, 1);
          case DISCRETE_INPUT -> new ReadDiscreteInputsRequest(address, 1);
        };
    var unused =
        link.send(unit, request, answer)
            .thenApply(this::decode)
            .whenComplete(
                (read, failure) ->
                    answer.complete(
                        failure == null
                            ? read
                            : failure.getCause() instanceof ModbusResponseException refusal
                                ? Answer.failed(
                                    "Modbus exception "
                                        + refusal.getExceptionCode()
                                        + "; check the unit and the address")
                                : Causes.of(failure)));
  }

  private Answer decode(ModbusResponsePdu response) {
    return switch (bank) {
      case HOLDING_REGISTER -> number(((ReadHoldingRegistersResponse) response).registers());
      case INPUT_REGISTER -> number(((ReadInputRegistersResponse) response).registers());
      case COIL -> Answer.of(((ReadCoilsResponse) response).coils()[0] & 1);
      case DISCRETE_INPUT -> Answer.of(((ReadDiscreteInputsResponse) response).inputs()[0] & 1);
    };
  }

  private Answer number(byte[] registers) {
    if (registers.length != 2 * type.words) {
      return Answer.failed(
          "the answer has " + registers.length + " bytes in place of " + 2 * type.words);
    }
    ByteBuffer bytes = ByteBuffer.allocate(registers.length);
    for (int word = 0; word < type.words; word++) {
      bytes.put(registers, 2 * (order == WordOrder.BIG ? word : type.words - 1 - word), 2);
    }
    return Answer.of(
        switch (type) {
          case INT16 -> bytes.getShort(0);
          case UINT16 -> Short.toUnsignedInt(bytes.getShort(0));
          case INT32 -> bytes.getInt(0);
          case UINT32 -> (double) Integer.toUnsignedLong(bytes.getInt(0));
          // By way of its digits, so that 21.7 stays 21.7.
          case FLOAT32 -> Double.parseDouble(Float.toString(bytes.getFloat(0)));
          case INT64 -> (double) bytes.getLong(0);
          case UINT64 -> Double.parseDouble(Long.toUnsignedString(bytes.getLong(0)));
          case FLOAT64 -> bytes.getDouble(0);
        });
  }
}
