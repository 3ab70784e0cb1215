package org.flexhedra.formats.read.internal.table;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.jspecify.annotations.Nullable;

/**
 * A small JSON document as maps, lists, texts, truth values and numbers. A null counts as left out.
 */
public final class JsonValues {
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(
              StreamReadConstraints.builder().maxNestingDepth(16).maxTokenCount(2_000_000).build())
          .build();

  private JsonValues() {}

  /** A number as it was written. */
  public record Written(String digits) {
    @Override
    public String toString() {
      return digits;
    }
  }

  /**
   * The document's value. An empty document is an object with no fields. {@code name} starts a
   * refusal.
   */
  public static @Nullable Object read(byte[] document, String name) {
    try (JsonParser json = FACTORY.createParser(document)) {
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
          name + " is no JSON, repeats a key, or is too large or deep" + where + ". Mend it.",
          wrong);
    }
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
}
