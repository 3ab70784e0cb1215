package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.time.format.DateTimeParseException;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Reads the fields of a charger's message. Real chargers break the schemas, so a number may come as
 * text, and a field that makes no sense counts as left out.
 */
final class Json {
  private Json() {}

  static ObjectNode object() {
    return JsonNodeFactory.instance.objectNode();
  }

  /** The payload of the many messages that have only a status. */
  static ObjectNode status(String status) {
    return object().put("status", status);
  }

  /** A field as text, or the empty text. */
  static String text(JsonNode parent, String field) {
    JsonNode value = parent.path(field);
    return value.isNull() ? "" : value.asText().strip();
  }

  static @Nullable String textOrNull(JsonNode parent, String field) {
    String text = text(parent, field);
    return text.isEmpty() ? null : text;
  }

  /** Whether a field has this word, in upper or lower case. */
  static boolean has(JsonNode parent, String field, String word) {
    return text(parent, field).equalsIgnoreCase(word);
  }

  static @Nullable Double number(JsonNode parent, String field) {
    return number(text(parent, field));
  }

  static @Nullable Double number(String text) {
    try {
      double number = Double.parseDouble(text);
      return Double.isFinite(number) ? number : null;
    } catch (NumberFormatException none) {
      return null;
    }
  }

  /** A field in W or Wh, as kW or kWh. */
  static @Nullable Double kilo(JsonNode parent, String field) {
    Double number = number(parent, field);
    return number == null ? null : number / 1000;
  }

  /** The number of a connector or an EVSE, or 0, which means the whole charger. */
  static int place(JsonNode parent, String field) {
    Double number = number(parent, field);
    return number == null ? 0 : Math.max(0, number.intValue());
  }

  /** A field as a time. One with no offset is in UTC. */
  static Optional<Instant> time(JsonNode parent, String field) {
    String text =
        text(parent, field).replace(' ', 'T').replaceFirst("([+-]\\d\\d)(\\d\\d)$", "$1:$2");
    try {
      // A year has four digits, so that no later arithmetic overflows.
      return text.matches("\\d{4}-.*")
          ? Optional.of(
              Instant.parse(text.matches(".*([Zz]|[+-]\\d\\d:\\d\\d)") ? text : text + "Z"))
          : Optional.empty();
    } catch (DateTimeParseException none) {
      return Optional.empty();
    }
  }
}
