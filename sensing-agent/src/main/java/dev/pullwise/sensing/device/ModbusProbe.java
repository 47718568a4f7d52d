package dev.pullwise.sensing.device;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.OptionalInt;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;

/** Reads one block of registers or bits over Modbus TCP, and finds each sensor's value in it. */
public record ModbusProbe(ModbusLink link, int unit, Bank bank, List<Register> registers)
    implements Probe {
  private static final int EXCEPTION = 0x80;

  /** SunSpec's scale factors go no further. It writes -32768 for one that a device lacks. */
  private static final int MOST_POWER_OF_TEN = 10;

  /**
   * Where a device keeps its values, with the function that reads them and the most that one read
   * may hold.
   */
  public enum Bank {
    HOLDING_REGISTER(3, 125),
    INPUT_REGISTER(4, 125),
    COIL(1, 2000),
    DISCRETE_INPUT(2, 2000);

    public final int most;
    private final int function;

    Bank(int function, int most) {
      this.function = function;
      this.most = most;
    }

    public boolean holdsBits() {
      return this == COIL || this == DISCRETE_INPUT;
    }
  }

  /** Whether the high part or the low one comes first. */
  public enum Order {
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

  /**
   * One sensor's place.
   *
   * @param address counted from 0, as on the wire
   * @param bytes their order within each register
   * @param scaleAddress of a register that holds a power of ten to multiply by
   */
  public record Register(
      int address,
      Type type,
      Order words,
      Order bytes,
      ValueMapping mapping,
      OptionalInt scaleAddress) {}

  public int first() {
    return addresses().min().orElseThrow();
  }

  /** The registers or bits that one read must span. */
  public int span() {
    return addresses().max().orElseThrow() + 1 - first();
  }

  private IntStream addresses() {
    return registers.stream()
        .flatMapToInt(
            each ->
                IntStream.concat(
                    IntStream.range(
                        each.address(),
                        each.address() + (bank.holdsBits() ? 1 : each.type().words)),
                    each.scaleAddress().stream()));
  }

  @Override
  public void ask(CompletableFuture<Answer> answer) {
    link.send(
        unit,
        ByteBuffer.allocate(5)
            .put((byte) bank.function)
            .putShort((short) first())
            .putShort((short) span())
            .array(),
        this::decode,
        answer);
  }

  @Override
  public String server() {
    return link.server();
  }

  @Override
  public void rest() {
    link.close();
  }

  private Answer decode(byte[] reply) {
    int function = Byte.toUnsignedInt(reply[0]);
    if (function == bank.function + EXCEPTION) {
      return refusal(Byte.toUnsignedInt(reply[1]));
    }
    int expected = bank.holdsBits() ? (span() + 7) / 8 : 2 * span();
    if (function != bank.function || reply.length - 2 != expected) {
      return Answer.failed(
          "the reply has "
              + (reply.length - 2)
              + " bytes from function "
              + function
              + ", in place of "
              + expected
              + " from "
              + bank.function);
    }
    int first = first();
    return Answer.of(registers.stream().map(each -> reading(each, reply, first)).toList());
  }

  private Outcome reading(Register register, byte[] reply, int first) {
    int at = register.address() - first;
    if (bank.holdsBits()) {
      return register.mapping().of((reply[2 + at / 8] >> (at % 8)) & 1);
    }
    int powerOfTen =
        register.scaleAddress().isEmpty()
            ? 0
            : registersOf(register, reply)
                .getShort(2 + 2 * (register.scaleAddress().getAsInt() - first));
    return Math.abs(powerOfTen) <= MOST_POWER_OF_TEN
        ? register.mapping().of(number(register, reply, 2 + 2 * at), powerOfTen)
        : Outcome.failed(
            "the scale_register holds no power of ten from -10 to 10; check its address");
  }

  private static ByteBuffer registersOf(Register register, byte[] reply) {
    return ByteBuffer.wrap(reply)
        .order(register.bytes() == Order.BIG ? ByteOrder.BIG_ENDIAN : ByteOrder.LITTLE_ENDIAN);
  }

  private Answer refusal(int code) {
    return Answer.failed(
        "Modbus exception "
            + code
            + switch (code) {
              case 1 -> ": the device has no such kind of register";
              case 2, 3 ->
                  registers.size() > 1 || registers.get(0).scaleAddress().isPresent()
                      ? ": the device lacks an address in the link's block; check each, and the"
                          + " gaps between them"
                      : ": check the unit and the address";
              case 4 -> ": the device failed while it answered";
              case 5, 6 -> ": the device is busy; a min_gap may help";
              case 10, 11 -> ": the gateway cannot reach this unit";
              default -> "";
            });
  }

  private static double number(Register register, byte[] reply, int from) {
    int words = register.type().words;
    ByteBuffer given = registersOf(register, reply);
    ByteBuffer bytes = ByteBuffer.allocate(2 * words);
    for (int word = 0; word < words; word++) {
      bytes.putShort(
          given.getShort(from + 2 * (register.words() == Order.BIG ? word : words - 1 - word)));
    }
    return switch (register.type()) {
      case INT16 -> bytes.getShort(0);
      case UINT16 -> Short.toUnsignedInt(bytes.getShort(0));
      case INT32 -> bytes.getInt(0);
      case UINT32 -> (double) Integer.toUnsignedLong(bytes.getInt(0));
      // By way of its digits, so that 21.7 stays 21.7.
      case FLOAT32 -> Double.parseDouble(Float.toString(bytes.getFloat(0)));
      case INT64 -> (double) bytes.getLong(0);
      case UINT64 -> Double.parseDouble(Long.toUnsignedString(bytes.getLong(0)));
      case FLOAT64 -> bytes.getDouble(0);
    };
  }
}
