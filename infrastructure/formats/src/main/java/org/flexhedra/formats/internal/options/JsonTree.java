package org.flexhedra.formats.internal.options;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.write.Json;
import org.jspecify.annotations.Nullable;

/** A request's JSON as maps, lists, texts, truth values and numbers. A null counts as left out. */
public final class JsonTree {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(16).maxTokenCount(2_000_000).build())
          .build();

  private JsonTree() {}

  /** A number as it was written. */
  record Written(String digits) {
    @Override
    public String toString() {
      return digits;
    }
  }

  /** The fields of a body. An empty body has none. */
  public static Map<String, Object> read(byte[] body) {
    return object(readAny(body), "The body");
  }

  /** A body that may be any value. */
  public static @Nullable Object readAny(byte[] body) {
    try (JsonParser json = FACTORY.createParser(body)) {
      Object root = json.nextToken() == null ? Map.of() : value(json);
      if (json.nextToken() != null) {
        throw new JsonParseException(json, "More follows.");
      }
      return root;
    } catch (IOException wrong) {
      String where =
          wrong instanceof JacksonException json && json.getLocation() != null
              ? ", at line "
                  + json.getLocation().getLineNr()
                  + ", column "
                  + json.getLocation().getColumnNr()
              : "";
      throw new InvalidInputException(
          "The body is no JSON, repeats a key, or is too large or deep" + where + ". Mend it.",
          wrong);
    }
  }

  /** The fields of a value that must be an object. */
  public static Map<String, Object> object(@Nullable Object value, String place) {
    if (!(value instanceof Map<?, ?> fields)) {
      throw new InvalidInputException(place + " is no JSON object. Send one, between braces.");
    }
    Map<String, Object> copy = new LinkedHashMap<>();
    fields.forEach((key, field) -> copy.put(key.toString(), field));
    return copy;
  }

  /** The options in a body. Any but the known options is refused. */
  public static OptionValues options(byte[] body, List<Option> known) {
    return OptionValues.of(read(body), known);
  }

  /** The JSON of some fields. */
  public static byte[] write(Map<String, Object> fields) {
    return Json.compact(json -> members(json, fields)).getBytes(StandardCharsets.UTF_8);
  }

  private static @Nullable Object value(JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> fields = new LinkedHashMap<>();
      while (json.nextToken() != JsonToken.END_OBJECT) {
        String key = json.currentName();
        json.nextToken();
        Optional.ofNullable(value(json)).ifPresent(field -> fields.put(key, field));
      }
      return fields;
    }
    if (json.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(Objects.requireNonNullElse(value(json), "null"));
      }
      return items;
    }
    if (json.currentToken().isNumeric()) {
      return new Written(json.getText());
    }
    return json.currentToken() == JsonToken.VALUE_NULL
        ? null
        : json.currentToken().isBoolean() ? (Object) json.getBooleanValue() : json.getText();
  }

  private static void members(JsonGenerator json, Map<?, ?> fields) throws IOException {
    for (Map.Entry<?, ?> field : fields.entrySet()) {
      json.writeFieldName(field.getKey().toString());
      write(json, field.getValue());
    }
  }

  private static void write(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Map<?, ?> fields) {
      Json.object(json, inner -> members(inner, fields));
    } else if (value instanceof List<?> items) {
      json.writeStartArray();
      for (Object item : items) {
        write(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof Written number) {
      json.writeNumber(number.digits);
    } else {
      json.writeObject(value);
    }
  }
}
