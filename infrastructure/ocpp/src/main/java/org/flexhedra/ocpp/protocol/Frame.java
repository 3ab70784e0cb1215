package org.flexhedra.ocpp.protocol;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.TextNode;

/** One message on the wire: a call, or the result or the error that answers the call of its id. */
sealed interface Frame {
  ObjectMapper JSON = new ObjectMapper();

  /** The id under which OCPP answers a frame whose own id cannot be read. */
  String NO_ID = "-1";

  record Call(String id, String action, JsonNode payload) implements Frame {}

  record Result(String id, JsonNode payload) implements Frame {}

  record Fault(String id, String code, String description) implements Frame {}

  /** One of the two kinds of frame that OCPP 2.1 adds, and that get no answer. */
  record Notice() implements Frame {}

  record Unreadable() implements Frame {}

  /** Reads a frame. A payload that is null or missing has no fields. */
  static Frame read(String text) {
    JsonNode parts;
    try {
      parts = JSON.readTree(text);
    } catch (JsonProcessingException noJson) {
      return new Unreadable();
    }
    String id = parts.path(1).asText();
    return switch (id.isEmpty() ? 0 : parts.path(0).asInt()) {
      case 2 -> new Call(id, parts.path(2).asText(), parts.path(3));
      case 3 -> new Result(id, parts.path(2));
      case 4 -> new Fault(id, parts.path(2).asText(), parts.path(3).asText(""));
      case 5, 6 -> new Notice();
      default -> new Unreadable();
    };
  }

  static String call(String id, String action, String payload) {
    return "[2," + new TextNode(id) + "," + new TextNode(action) + "," + payload + "]";
  }

  static String result(String id, JsonNode payload) {
    return JSON.createArrayNode().add(3).add(id).add(payload).toString();
  }

  static String fault(String id, String code, String description) {
    return JSON.createArrayNode()
        .add(4)
        .add(id)
        .add(code)
        .add(description)
        .add(Json.object())
        .toString();
  }
}
