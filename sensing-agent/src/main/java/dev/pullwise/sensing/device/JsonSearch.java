package dev.pullwise.sensing.device;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.jayway.jsonpath.Configuration;
import com.jayway.jsonpath.JsonPath;
import com.jayway.jsonpath.JsonPathException;
import com.jayway.jsonpath.spi.json.JacksonJsonProvider;
import com.jayway.jsonpath.spi.mapper.JacksonMappingProvider;
import java.util.Collections;
import java.util.List;
import java.util.Optional;

/**
 * A JSONPath, which can pick an item by what it holds. Only a scenario that has one loads the
 * library.
 */
public final class JsonSearch implements JsonPlace {
  private static final ObjectMapper JSON = new ObjectMapper();
  private static final Configuration JACKSON =
      Configuration.builder()
          .jsonProvider(new JacksonJsonProvider(JSON))
          .mappingProvider(new JacksonMappingProvider(JSON))
          .build();

  private final String written;
  private final JsonPath path;

  private JsonSearch(String written) {
    this.written = written;
    path = JsonPath.compile(written);
  }

  /** Empty for text that is no JSONPath. */
  public static Optional<JsonPlace> of(String written) {
    try {
      // The library would take a bare word for a key, and pass over what follows a bracket.
      return written.matches("\\$([.\\[].*[^\\[(,])?")
          ? Optional.of(new JsonSearch(written))
          : Optional.empty();
    } catch (JsonPathException | IllegalArgumentException | IndexOutOfBoundsException e) {
      return Optional.empty();
    }
  }

  @Override
  public String written() {
    return written;
  }

  @Override
  public synchronized List<JsonNode> in(JsonNode answer) {
    try {
      Object found = path.read(JSON.convertValue(answer, Object.class), JACKSON);
      List<?> all =
          !path.isDefinite() && found instanceof List<?> several
              ? several
              : Collections.singletonList(found);
      return all.stream().<JsonNode>map(JSON::valueToTree).toList();
    } catch (JsonPathException | IllegalArgumentException e) {
      return List.of();
    }
  }
}
