package dev.pullwise.model.internal.variables;

import static org.apiguardian.api.API.Status.INTERNAL;

import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.apiguardian.api.API;

/**
 * One sensor's variables and the formulas that read them, as text. A formula is empty if the
 * scenario has none.
 *
 * @param alsoLoses whether a pull can go unanswered even where {@code loss} is 0 or empty
 * @param delays whether an update can arrive in a later slot than its query's
 */
@API(status = INTERNAL)
public record Variables(
    List<Variable> list,
    String onlyIf,
    String loss,
    String cost,
    boolean alsoLoses,
    boolean delays) {
  public static final Variables NONE = new Variables(List.of(), "", "", "", true, true);

  /** A whole number that the receiver knows, with the formula for its value in the next slot. */
  public record Variable(String name, int start, String next) {
    String key() {
      return "variables." + name + ".next";
    }
  }

  public List<String> names() {
    return list.stream().map(Variable::name).toList();
  }

  /** The names of a formula that reads these others first, and then the variables. */
  public List<String> namesAfter(String... others) {
    return Stream.concat(Stream.of(others), names().stream()).toList();
  }

  /** As in "battery = 2, request = 0". */
  String describe(int[] values) {
    return IntStream.range(0, values.length)
        .mapToObj(index -> list.get(index).name() + " = " + values[index])
        .collect(Collectors.joining(", "));
  }
}
