package dev.pullwise.experiment.step;

import static java.util.Objects.requireNonNull;

import dev.pullwise.model.fleet.Roster;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntFunction;
import java.util.stream.IntStream;

/** The arrays of one reply, laid out as the binary form sends them. */
final class Reply {
  private final Map<Field, ByteBuffer> parts = new LinkedHashMap<>();
  private final Roster roster;
  private final int replications;
  private final byte[] bytes;

  Reply(List<Field> fields, Roster roster, int replications) {
    this.roster = roster;
    this.replications = replications;
    bytes = new byte[fields.stream().mapToInt(this::size).sum()];
    int start = 0;
    for (Field field : fields) {
      parts.put(
          field, ByteBuffer.wrap(bytes, start, size(field)).slice().order(ByteOrder.LITTLE_ENDIAN));
      start += size(field);
    }
  }

  void put(Field field, double[] numbers) {
    part(field).asDoubleBuffer().put(numbers);
  }

  void put(Field field, int[] numbers) {
    part(field).asIntBuffer().put(numbers);
  }

  void put(Field field, byte[] numbers) {
    part(field).put(0, numbers);
  }

  byte[] bytes() {
    return bytes;
  }

  /** The same as lists, for JSON. */
  Map<String, Object> lists() {
    Map<String, Object> lists = new LinkedHashMap<>();
    parts.forEach(
        (field, part) -> {
          int width = field.width().in(roster);
          IntFunction<Object> number =
              at ->
                  field.bytes() == Double.BYTES
                      ? (Object) part.getDouble(at * field.bytes())
                      : (Object)
                          (field.bytes() == Integer.BYTES
                              ? part.getInt(at * field.bytes())
                              : part.get(at));
          lists.put(
              field.key(),
              IntStream.range(0, replications)
                  .mapToObj(
                      row ->
                          field.width() == Field.Width.ONE
                              ? number.apply(row)
                              : IntStream.range(row * width, (row + 1) * width)
                                  .mapToObj(number)
                                  .toList())
                  .toList());
        });
    return lists;
  }

  private ByteBuffer part(Field field) {
    return requireNonNull(parts.get(field));
  }

  private int size(Field field) {
    return field.bytes() * field.width().in(roster) * replications;
  }
}
