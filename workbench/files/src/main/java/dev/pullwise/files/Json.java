package dev.pullwise.files;

import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.nio.file.Path;

/**
 * Records to and from JSON, with snake_case names. A figure that doesn't exist is NaN here and null
 * there.
 */
public final class Json {
  /** The version of every JSON file's layout. A release reads every version up to its own. */
  public static final int FORMAT = 1;

  public static final ObjectMapper MAPPER =
      JsonMapper.builder()
          .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
          .disable(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
          .addModule(
              new SimpleModule()
                  .addSerializer(Double.class, new FigureWriter())
                  .addSerializer(double.class, new FigureWriter())
                  .addDeserializer(Double.class, new FigureReader())
                  .addDeserializer(double.class, new FigureReader()))
          .build();

  private Json() {}

  public static String compact(Object value) {
    return write(MAPPER.writer(), value);
  }

  public static String pretty(Object value) {
    var spacing =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    return write(
            MAPPER.writer(
                new DefaultPrettyPrinter(spacing)
                    .withObjectIndenter(new DefaultIndenter("  ", "\n"))),
            value)
        + "\n";
  }

  /** Reads a file that Pullwise wrote. */
  public static <T> T read(Path file, Class<T> type) {
    try {
      JsonNode tree = MAPPER.readTree(TextFile.readAll(file, 64 << 20));
      if (tree.path("format").asInt() > FORMAT) {
        throw new InputException(
            file.toString(),
            "has format "
                + tree.path("format").asInt()
                + ", from a later release of Pullwise. Upgrade to open it.");
      }
      if (tree.path("format").asInt() == FORMAT) {
        return MAPPER.treeToValue(tree, type);
      }
      throw new InputException(
          file.toString(), "names no format, so Pullwise did not write it. Check the path.");
    } catch (JsonProcessingException e) {
      JsonLocation at = e.getLocation();
      throw new InputException(
          file + (at == null || at.getLineNr() < 1 ? "" : ":" + at.getLineNr()),
          "is not as Pullwise wrote it. Restore it, or write it again.");
    }
  }

  private static String write(ObjectWriter writer, Object value) {
    try {
      return writer.writeValueAsString(value);
    } catch (JsonProcessingException e) {
      throw new IllegalStateException(e);
    }
  }

  private static final class FigureWriter extends JsonSerializer<Double> {
    @Override
    public void serialize(Double figure, JsonGenerator out, SerializerProvider unused)
        throws IOException {
      if (Double.isFinite(figure)) {
        out.writeNumber(figure);
      } else {
        out.writeNull();
      }
    }
  }

  private static final class FigureReader extends JsonDeserializer<Double> {
    @Override
    public Double deserialize(JsonParser in, DeserializationContext unused) throws IOException {
      return in.getDoubleValue();
    }

    @Override
    public Double getNullValue(DeserializationContext unused) {
      return Double.NaN;
    }
  }
}
