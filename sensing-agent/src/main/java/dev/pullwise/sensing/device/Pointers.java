package dev.pullwise.sensing.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds each sensor's reading in the text of an answer: the whole of it, or the value at a place in
 * its JSON.
 */
public record Pointers(List<Pointers.Extractor> sensors) {
  /**
   * How to read one sensor.
   *
   * @param time where the answer says when the reading was taken, if it does
   * @param zone of a time that names none
   */
  public record Extractor(
      JsonPlace value, ValueMapping mapping, @Nullable JsonPlace time, ZoneId zone) {
    /** By a JSON Pointer, and without a time. An empty pointer takes the whole answer. */
    public Extractor(String pointer, ValueMapping mapping) {
      this(new JsonPlace.Pointer(pointer), mapping, null, ZoneOffset.UTC);
    }
  }

  private static final ObjectReader JSON =
      new ObjectMapper()
          .reader()
          .with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
          .with(JsonReadFeature.ALLOW_UNESCAPED_CONTROL_CHARS);

  /** A string, or else what small devices print for a number that they don't have. */
  private static final Pattern STRING_OR_NAN =
      Pattern.compile("(\"(?:[^\"\\\\]++|\\\\.)*+\"?)|(?i)[-+]?\\b(?:nan|inf|infinity)\\b");

  public Answer in(byte[] body) {
    String text = decoded(body).replaceAll("^\\uFEFF|\\x00", "").strip();
    JsonNode tree = parsed(text);
    return Answer.of(sensors.stream().map(sensor -> find(sensor, text, tree)).toList());
  }

  private static Outcome find(Extractor sensor, String text, @Nullable JsonNode tree) {
    JsonPlace time = sensor.time();
    if (text.isEmpty()) {
      return Outcome.failed("the answer is empty");
    }
    if (tree == null) {
      return sensor.value().written().isEmpty() && time == null
          ? sensor.mapping().of(text).orElse(Outcome.failed("the answer is no number"))
          : Outcome.failed("the answer is no JSON");
    }
    Outcome reading = theOne(sensor.value(), tree, found -> reading(sensor, found));
    return time == null || !reading.succeeded()
        ? reading
        : theOne(
            time,
            tree,
            found ->
                Moments.read(found.asText().strip(), sensor.zone())
                    .map(reading::takenAt)
                    .orElse(
                        Outcome.failed(
                            "the answer has no time"
                                + at(time)
                                + "; it needs a date with a time of day, or the seconds since"
                                + " 1970")));
  }

  private static Outcome theOne(JsonPlace place, JsonNode tree, Function<JsonNode, Outcome> read) {
    List<JsonNode> found = place.in(tree);
    return found.size() == 1
        ? read.apply(found.get(0))
        : Outcome.failed(
            found.isEmpty()
                ? "the answer has nothing" + at(place)
                : "the answer has "
                    + found.size()
                    + " values"
                    + at(place)
                    + "; narrow the path down to one");
  }

  private static Outcome reading(Extractor sensor, JsonNode found) {
    if (found.isNumber()) {
      return sensor.mapping().of(found.asDouble());
    }
    return (found.isTextual() || found.isBoolean()
            ? sensor.mapping().of(found.asText())
            : Optional.<Outcome>empty())
        .orElse(
            Outcome.failed(
                found.isContainerNode() && sensor.value().written().isEmpty()
                    ? "the answer is JSON and no bare number; add a pointer"
                    : "the answer has no number"
                        + at(sensor.value())
                        + (found.isTextual()
                            ? ", but text; to read a word, add it to words"
                            : "")));
  }

  private static String at(JsonPlace place) {
    return place.written().isEmpty() ? "" : " at " + place.written();
  }

  private static @Nullable JsonNode parsed(String text) {
    try {
      return JSON.readTree(
          STRING_OR_NAN.matcher(text).replaceAll(found -> found.group(1) == null ? "null" : "$1"));
    } catch (IOException e) {
      return null;
    }
  }

  private static String decoded(byte[] body) {
    if (body.length > 1 && (body[0] & body[1]) == (byte) 0xfe) {
      return new String(body, StandardCharsets.UTF_16);
    }
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString();
    } catch (CharacterCodingException e) {
      return new String(body, StandardCharsets.ISO_8859_1);
    }
  }
}
