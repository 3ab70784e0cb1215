package org.flexhedra.formats.internal.options;

import com.fasterxml.jackson.core.JsonGenerator;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.table.JsonValues;
import org.flexhedra.formats.write.Json;
import org.jspecify.annotations.Nullable;

/** A request's JSON as maps, lists, texts, truth values and numbers. A null counts as left out. */
public final class JsonTree {

  private JsonTree() {}

  /** The fields of a body. An empty body has none. */
  public static Map<String, Object> read(byte[] body) {
    return object(readAny(body), "The body");
  }

  /** A body that may be any value. */
  public static @Nullable Object readAny(byte[] body) {
    return JsonValues.read(body, "The body");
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
    } else if (value instanceof JsonValues.Written number) {
      json.writeNumber(number.digits());
    } else {
      json.writeObject(value);
    }
  }
}
