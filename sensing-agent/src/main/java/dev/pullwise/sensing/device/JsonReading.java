package dev.pullwise.sensing.device;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectReader;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.regex.Pattern;

/** Finds the reading in the text of an answer: a bare number, or the one at a JSON Pointer. */
final class JsonReading {
  private static final ObjectReader JSON =
      new ObjectMapper().reader().with(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
  private static final Pattern NUMBER =
      Pattern.compile("[-+]?(\\d{1,99}\\.?\\d{0,99}|\\.\\d{1,99})([eE][-+]?\\d{1,4})?");

  private JsonReading() {}

  static Answer in(byte[] body, String pointer) {
    String text = new String(body, UTF_8).strip();
    if (pointer.isEmpty() && NUMBER.matcher(text).matches()) {
      return Answer.of(Double.parseDouble(text));
    }
    try {
      JsonNode found =
          JSON.readTree(new ByteArrayInputStream(body)).at(JsonPointer.compile(pointer));
      if (found.isNumber()
          || found.isBoolean()
          || (found.isTextual() && NUMBER.matcher(found.asText().strip()).matches())) {
        return Answer.of(found.asDouble());
      }
      return Answer.failed(
          pointer.isEmpty()
              ? "the answer is no bare number; if it is JSON, add a pointer"
              : "the answer has "
                  + (found.isMissingNode() ? "nothing" : "no number")
                  + " at "
                  + pointer);
    } catch (IOException e) {
      return Answer.failed(pointer.isEmpty() ? "the answer is no number" : "the answer is no JSON");
    }
  }
}
