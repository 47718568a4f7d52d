package dev.pullwise.sensing.device;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/** Where a value stands in a JSON answer. */
public interface JsonPlace {
  /** As the scenario has it. Empty for the whole answer. */
  String written();

  /** Every value that stands there. */
  List<JsonNode> in(JsonNode answer);

  /** A JSON Pointer, as in RFC 6901. */
  record Pointer(String written) implements JsonPlace {
    @Override
    public List<JsonNode> in(JsonNode answer) {
      JsonNode found = answer.at(JsonPointer.compile(written));
      return found.isMissingNode() ? List.of() : List.of(found);
    }
  }
}
