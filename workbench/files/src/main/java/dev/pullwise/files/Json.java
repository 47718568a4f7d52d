package dev.pullwise.files;

import com.fasterxml.jackson.annotation.JsonAutoDetect;
import com.fasterxml.jackson.annotation.PropertyAccessor;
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
import com.fasterxml.jackson.databind.JsonSerializer;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.ObjectWriter;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.SerializationFeature;
import com.fasterxml.jackson.databind.SerializerProvider;
import com.fasterxml.jackson.databind.json.JsonMapper;
import com.fasterxml.jackson.databind.module.SimpleModule;
import java.io.IOException;
import java.lang.reflect.Method;
import java.lang.reflect.RecordComponent;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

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
          .enable(SerializationFeature.WRITE_ENUMS_USING_TO_STRING)
          .enable(DeserializationFeature.READ_ENUMS_USING_TO_STRING)
          .visibility(PropertyAccessor.IS_GETTER, JsonAutoDetect.Visibility.NONE)
          .addModule(
              new SimpleModule()
                  .addSerializer(Double.class, new FigureWriter())
                  .addSerializer(double.class, new FigureWriter())
                  .addDeserializer(Double.class, new FigureReader())
                  .addDeserializer(double.class, new FigureReader()))
          .build();

  /** Each record's accessors, and whether each may give null. */
  private static final ClassValue<Map<Method, Boolean>> FIELDS =
      new ClassValue<>() {
        @Override
        protected Map<Method, Boolean> computeValue(Class<?> type) {
          Map<Method, Boolean> fields = new HashMap<>();
          for (RecordComponent component : type.getRecordComponents()) {
            Method accessor = component.getAccessor();
            accessor.setAccessible(true);
            fields.put(accessor, component.getAnnotatedType().isAnnotationPresent(Nullable.class));
          }
          return fields;
        }
      };

  /** The one key that every file has. */
  private record Versioned(int format) {}

  private Json() {}

  public static String compact(Object value) {
    return write(MAPPER.writer(), value);
  }

  public static String pretty(Object value) {
    return write(prettyWriter(), value) + "\n";
  }

  /** The same text, without ever holding all of it. */
  public static WholeFile.Content streamed(Object value) {
    return out -> {
      prettyWriter().without(JsonGenerator.Feature.AUTO_CLOSE_TARGET).writeValue(out, value);
      out.write("\n");
    };
  }

  private static ObjectWriter prettyWriter() {
    var spacing =
        Separators.createDefaultInstance().withObjectFieldValueSpacing(Separators.Spacing.AFTER);
    return MAPPER.writer(
        new DefaultPrettyPrinter(spacing).withObjectIndenter(new DefaultIndenter("  ", "\n")));
  }

  /**
   * Reads a file that Pullwise wrote. Nothing in the result is null unless its type says that it
   * may be.
   */
  public static <T> T read(Path file, Class<T> type) {
    int format = parse(file, Versioned.class).format();
    if (format != FORMAT) {
      throw new InputException(
          file.toString(),
          format > FORMAT
              ? "has format " + format + ", from a later release of Pullwise. Upgrade to open it."
              : "names no format, so Pullwise did not write it. Check the path.");
    }
    return parse(file, type);
  }

  private static <T> T parse(Path file, Class<T> type) {
    JsonLocation at = null;
    try (TextFile text = TextFile.openUnbroken(file)) {
      T value = MAPPER.readValue(text, type);
      if (isWhole(value)) {
        return value;
      }
    } catch (JsonProcessingException e) {
      at = e.getLocation();
    } catch (IOException e) {
      throw TextFile.unreadable(file, e);
    }
    throw new InputException(
        file + (at == null || at.getLineNr() < 1 ? "" : ":" + at.getLineNr()),
        "is not as Pullwise wrote it. Restore it, or write it again.");
  }

  private static boolean isWhole(@Nullable Object value) {
    if (value instanceof Record) {
      return FIELDS.get(value.getClass()).entrySet().stream()
          .allMatch(
              field -> {
                try {
                  Object part = field.getKey().invoke(value);
                  return part == null ? field.getValue() : isWhole(part);
                } catch (ReflectiveOperationException e) {
                  throw new IllegalStateException(e);
                }
              });
    }
    Object parts = value instanceof Map<?, ?> map ? map.values() : value;
    return parts instanceof Collection<?> items
        ? items.stream().allMatch(Json::isWhole)
        : value != null;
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
