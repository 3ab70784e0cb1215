package org.flexhedra.formats.read.internal.table;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.IOException;
import java.io.Reader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.cells.Stamp;
import org.flexhedra.formats.read.internal.source.Source;
import org.flexhedra.formats.read.internal.source.Text;
import org.jspecify.annotations.Nullable;

/**
 * A part of a JSON document that is held in memory.
 *
 * @param line where it starts
 * @param text a scalar as written; empty for null, an object or a list
 * @param isNumber whether it is a JSON number
 * @param fields an object's members
 * @param items a list's members
 */
record JsonNode(
    int line, String text, boolean isNumber, Map<String, JsonNode> fields, List<JsonNode> items) {
  private static final int MOST_NODES = 1_000_000;

  /** A scalar that the document implies but does not write. */
  static JsonNode ofText(int line, String text) {
    return new JsonNode(line, text, false, Map.of(), List.of());
  }

  /** A document that is known to be valid, or null if it is too large, or is several documents. */
  static @Nullable JsonNode read(Text text) {
    try (Reader reader = text.open(Source.UNWATCHED);
        JsonParser parser = JsonRecords.FACTORY.createParser(reader)) {
      JsonNode root = parser.nextToken() == null ? null : read(parser, new int[] {MOST_NODES});
      return root != null && parser.nextToken() == null ? root : null;
    } catch (IOException e) {
      throw text.unreadable(e);
    }
  }

  private static @Nullable JsonNode read(JsonParser parser, int[] nodesLeft) throws IOException {
    JsonToken token = parser.currentToken();
    int line = parser.currentTokenLocation().getLineNr();
    if (--nodesLeft[0] < 0) {
      return null;
    }
    if (token.isScalarValue()) {
      return new JsonNode(
          line,
          token == JsonToken.VALUE_NULL ? "" : Cells.trim(parser.getText()),
          token.isNumeric(),
          Map.of(),
          List.of());
    }
    Map<String, JsonNode> fields = new LinkedHashMap<>();
    List<JsonNode> items = new ArrayList<>();
    while (!parser.nextToken().isStructEnd()) {
      String key = parser.currentToken() == JsonToken.FIELD_NAME ? parser.currentName() : null;
      if (key != null) {
        parser.nextToken();
      }
      JsonNode child = read(parser, nodesLeft);
      if (child == null) {
        return null;
      }
      // A data frame writes its lists as objects with the keys 0, 1, 2.
      if (key == null || (fields.isEmpty() && key.equals(Integer.toString(items.size())))) {
        items.add(child);
      } else {
        fields.put(key, child);
      }
    }
    return new JsonNode(line, "", false, fields, items);
  }

  boolean isScalar() {
    return fields.isEmpty() && items.isEmpty();
  }

  boolean isDated() {
    return Stamp.isDated(text);
  }

  /** Whether this is a list of scalars. */
  boolean isColumn() {
    return !items.isEmpty() && items.stream().allMatch(JsonNode::isScalar);
  }

  /** Whether this is an object whose keys are times. */
  boolean isKeyedByTime() {
    return !fields.isEmpty() && fields.keySet().stream().allMatch(Stamp::isDated);
  }

  /** An object's scalars, with those of the objects in it under dotted keys. */
  Map<String, JsonNode> scalars() {
    Map<String, JsonNode> scalars = new LinkedHashMap<>();
    fields.forEach(
        (key, child) -> {
          if (child.isScalar()) {
            scalars.put(key, child);
          } else if (!child.isKeyedByTime()) {
            child.scalars().forEach((inner, value) -> scalars.put(key + "." + inner, value));
          }
        });
    return scalars;
  }
}
