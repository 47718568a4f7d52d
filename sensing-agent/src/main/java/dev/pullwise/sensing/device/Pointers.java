package dev.pullwise.sensing.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Finds each sensor's reading in the text of an answer: the whole of it, or the value at a JSON
 * Pointer.
 */
public record Pointers(List<Pointers.Pointed> sensors) {
  /** An empty pointer takes the whole answer. */
  public record Pointed(String pointer, ValueMapping meaning) {}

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

  private static Outcome find(Pointed sensor, String text, @Nullable JsonNode tree) {
    String pointer = sensor.pointer();
    if (text.isEmpty()) {
      return Outcome.failed("the answer is empty");
    }
    if (tree == null) {
      return pointer.isEmpty()
          ? sensor.meaning().of(text).orElse(Outcome.failed("the answer is no number"))
          : Outcome.failed("the answer is no JSON");
    }
    JsonNode found = tree.at(JsonPointer.compile(pointer));
    if (found.isNumber()) {
      return sensor.meaning().of(found.asDouble());
    }
    String place = pointer.isEmpty() ? "" : " at " + pointer;
    return (found.isTextual() || found.isBoolean()
            ? sensor.meaning().of(found.asText())
            : Optional.<Outcome>empty())
        .orElse(
            Outcome.failed(
                found.isContainerNode() && pointer.isEmpty()
                    ? "the answer is JSON and no bare number; add a pointer"
                    : "the answer has "
                        + (found.isMissingNode() ? "nothing" : "no number")
                        + place
                        + (found.isTextual()
                            ? ", but text; to read a word, add it to words"
                            : "")));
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
