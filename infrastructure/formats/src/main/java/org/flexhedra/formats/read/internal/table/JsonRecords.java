package org.flexhedra.formats.read.internal.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import java.io.IOException;
import java.io.Reader;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.function.DoubleConsumer;
import java.util.function.Predicate;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.formats.read.internal.cells.Cells;
import org.flexhedra.formats.read.internal.source.InputLimits;
import org.flexhedra.formats.read.internal.source.Text;

/** Streams the objects of a JSON document: those in its lists, and those at its top. */
final class JsonRecords {
  /** The path of an object at the top, or in a list that is at the top. */
  static final String TOP = "";

  static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(JsonReadFeature.ALLOW_JAVA_COMMENTS)
          .enable(JsonReadFeature.ALLOW_TRAILING_COMMA)
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxNestingDepth(InputLimits.NESTING)
                  .maxStringLength(InputLimits.ROW_CHARS)
                  .build())
          .build();

  /** A scalar as written, and whether it is a JSON number. Null is empty. */
  record Value(String text, boolean isNumber) {}

  /** An object with nested objects flattened to dotted keys, and the path of its list. */
  record Item(String path, int line, Map<String, Value> fields) {}

  private final Text text;
  private final JsonParser parser;
  private final Predicate<Item> visitor;
  private boolean stopped;

  private JsonRecords(Text text, JsonParser parser, Predicate<Item> visitor) {
    this.text = text;
    this.parser = parser;
    this.visitor = visitor;
  }

  /** Shows the visitor each object, until it returns false. */
  static void scan(Text text, Predicate<Item> visitor, DoubleConsumer progress) {
    try (Reader reader = text.open(progress);
        JsonParser parser = FACTORY.createParser(reader)) {
      new JsonRecords(text, parser, visitor).document();
    } catch (JsonProcessingException e) {
      throw malformed(text, e);
    } catch (IOException e) {
      throw text.unreadable(e);
    }
  }

  private void document() throws IOException {
    while (!stopped && parser.nextToken() != null) {
      if (parser.currentToken() == JsonToken.START_ARRAY) {
        list(TOP);
      } else if (parser.currentToken() == JsonToken.START_OBJECT) {
        item(TOP, true);
      }
    }
  }

  private void list(String path) throws IOException {
    while (!stopped && parser.nextToken() != JsonToken.END_ARRAY) {
      if (parser.currentToken() == JsonToken.START_OBJECT) {
        item(path, false);
      } else {
        parser.skipChildren();
      }
    }
  }

  private void item(String path, boolean atTop) throws IOException {
    Item item = new Item(path, parser.currentTokenLocation().getLineNr(), new LinkedHashMap<>());
    fields(item, "", atTop);
    stopped = stopped || !visitor.test(item);
  }

  private void fields(Item item, String prefix, boolean atTop) throws IOException {
    while (!stopped && parser.nextToken() == JsonToken.FIELD_NAME) {
      String name = parser.currentName();
      String key = prefix.isEmpty() ? name : prefix + name;
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT) {
        // OCPI wraps a single session in "data".
        fields(item, atTop && key.equals("data") ? "" : key + ".", atTop);
      } else if (token != JsonToken.START_ARRAY) {
        String value = token == JsonToken.VALUE_NULL ? "" : Cells.trim(parser.getText());
        put(item, key, new Value(value, token.isNumeric()));
      } else if (key.equals("charging_periods")) {
        ocpiPeakPower(item);
      } else if (key.equals("userInputs")) {
        acnStatement(item);
      } else if (atTop) {
        list(key);
      } else {
        parser.skipChildren();
      }
    }
  }

  private void put(Item item, String key, Value value) {
    Value earlier = item.fields.put(key, value);
    if (earlier != null && !earlier.equals(value)) {
      throw text.source()
          .refusal(
              item.line, "an object has two values for " + UserText.quote(key) + ". Keep one.");
    }
    if (item.fields.size() > InputLimits.COLUMNS) {
      throw text.source()
          .refusal(item.line, "an object has more than 16,384 keys. Give a list of objects.");
    }
  }

  /** ACN-Data lists each change of a driver's mind. Only the first was known on arrival. */
  private void acnStatement(Item item) throws IOException {
    for (int depth = 1; depth > 0; ) {
      JsonToken token = parser.nextToken();
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      if (token == JsonToken.VALUE_STRING && "requestedDeparture".equals(parser.currentName())) {
        item.fields.putIfAbsent(
            "requestedDeparture", new Value(Cells.trim(parser.getText()), false));
      }
    }
  }

  /** OCPI has a session's power only as the MAX_POWER dimensions of its periods. */
  private void ocpiPeakPower(Item item) throws IOException {
    double peak = 0;
    double volume = 0;
    boolean isPeak = false;
    for (int depth = 1; depth > 0; ) {
      JsonToken token = parser.nextToken();
      depth += token.isStructStart() ? 1 : token.isStructEnd() ? -1 : 0;
      if (token == JsonToken.END_OBJECT) {
        peak = isPeak ? Math.max(peak, volume) : peak;
        volume = 0;
        isPeak = false;
      } else if (token.isScalarValue() && "type".equals(parser.currentName())) {
        isPeak = parser.getText().equals("MAX_POWER");
      } else if (token.isScalarValue() && "volume".equals(parser.currentName())) {
        volume = parser.getValueAsDouble();
      }
    }
    if (peak > 0) {
      put(item, "MAX_POWER (kW)", new Value(Double.toString(peak), true));
    }
  }

  private static InvalidInputException malformed(Text text, JsonProcessingException fault) {
    if (fault instanceof StreamConstraintsException) {
      return text.source()
          .refusal(
              "is JSON beyond the limits: 64 levels deep, 1,000,000 characters in a text and 1,000"
                  + " in a number. Give a plain list of objects.");
    }
    JsonLocation place = fault.getLocation();
    String problem =
        String.valueOf(fault.getOriginalMessage()).contains("end-of-input")
            ? "the JSON stops before it is complete. Export or download it again."
            : "this is not valid JSON"
                + (place == null ? "" : " near column " + place.getColumnNr())
                + ". Mend it there, or export it again.";
    return text.source().refusal(place == null ? 1 : place.getLineNr(), problem);
  }
}
