package org.flexhedra.web.core;

import com.fasterxml.jackson.core.JacksonException;
import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.io.InputStream;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.formats.internal.Names;
import org.flexhedra.formats.read.TimeText;

/**
 * The fields of a request, from JSON, a query or a form. One that nobody asks for is refused, as it
 * is likely a slip.
 */
public final class Fields {
  /** The largest JSON body. */
  public static final int MOST_BYTES = 16 << 20;

  /** Reads and writes all of the service's JSON. */
  public static final ObjectMapper JSON =
      new ObjectMapper(
              JsonFactory.builder()
                  .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
                  .streamReadConstraints(
                      StreamReadConstraints.builder()
                          .maxNestingDepth(16)
                          .maxTokenCount(2_000_000)
                          .build())
                  .build())
          .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

  private final JsonNode object;
  private final String place;
  private final Set<String> asked = new TreeSet<>();

  /** {@code place} goes before a field's name in messages. */
  public Fields(JsonNode object, String place) {
    if (!object.isObject()) {
      throw new InvalidInputException(
          (place.isEmpty() ? "The body" : place.substring(0, place.length() - 1))
              + " is no JSON object. Send one, between braces.");
    }
    this.object = object;
    this.place = place;
  }

  /** The bytes of a JSON body. */
  public static byte[] bytesOf(InputStream body) {
    try {
      byte[] bytes = body.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new Refusal(413, "The body is above 16 MB. Send only what the horizon needs.");
      }
      return bytes;
    } catch (IOException cutOff) {
      throw new InvalidInputException("The body was cut off. Send it again.", cutOff);
    }
  }

  /** The fields of a JSON body. An empty body has none. */
  public static Fields of(byte[] body) {
    try {
      return new Fields(body.length == 0 ? JSON.createObjectNode() : JSON.readTree(body), "");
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

  /** The fields of a query or a form. Empty values are left out, and repeated ones make a list. */
  public static Fields of(Iterable<Map.Entry<String, String>> pairs) {
    ObjectNode object = JSON.createObjectNode();
    for (Map.Entry<String, String> pair : pairs) {
      JsonNode earlier = object.get(pair.getKey());
      if (pair.getValue().isBlank()) {
        continue;
      }
      if (earlier == null) {
        object.put(pair.getKey(), pair.getValue().strip());
      } else {
        (earlier instanceof ArrayNode list ? list : object.putArray(pair.getKey()).add(earlier))
            .add(pair.getValue());
      }
    }
    return new Fields(object, "");
  }

  /** A field as it was sent; null counts as left out. */
  public Optional<JsonNode> node(String name) {
    asked.add(name);
    return Optional.ofNullable(object.get(name)).filter(value -> !value.isNull());
  }

  /** A text. A number or a truth value counts as its text. */
  public Optional<String> text(String name) {
    return node(name)
        .map(
            value -> {
              if (!value.isValueNode() || value.asText().length() > 1000) {
                throw wrong(name, "one short text or number");
              }
              return value.asText();
            });
  }

  /** A text, or a list of them. */
  public List<String> texts(String name) {
    return node(name).stream()
        .flatMap(value -> value.isArray() ? value.valueStream() : Stream.of(value))
        .map(JsonNode::asText)
        .toList();
  }

  /** The name of a tenant or a fleet. */
  public Optional<String> name() {
    return text("name")
        .map(
            name -> {
              if (name.isBlank()
                  || name.length() > 200
                  || name.codePoints()
                      .anyMatch(
                          code ->
                              Character.isISOControl(code)
                                  || Character.getType(code) == Character.SURROGATE)) {
                throw wrong("name", "1 to 200 characters on one line");
              }
              return name.strip();
            });
  }

  /** A finite number. */
  public Optional<Double> number(String name) {
    return text(name)
        .map(
            text -> {
              if (!Numbers.isNumber(text) || !Double.isFinite(Double.parseDouble(text))) {
                throw wrong(name, "a number like 7.4");
              }
              return Double.parseDouble(text);
            });
  }

  /** A whole number in a range. */
  public Optional<Integer> whole(String name, int least, int most) {
    return number(name)
        .map(
            value -> {
              if (value != Math.rint(value) || value < least || value > most) {
                throw wrong(name, "a whole number from " + least + " to " + most);
              }
              return value.intValue();
            });
  }

  /** A truth value; false if left out. */
  public boolean flag(String name) {
    String text = text(name).orElse("false");
    if (!text.equals("true") && !text.equals("false")) {
      throw wrong(name, "true or false");
    }
    return text.equals("true");
  }

  /** One of some choices. */
  public <E extends Enum<E>> Optional<E> choice(String name, E[] choices) {
    return text(name).map(text -> Names.choice(text, choices, name));
  }

  /** A time, which is in this zone if it names none. */
  public Optional<Instant> time(String name, ZoneId zone) {
    return text(name).map(text -> TimeText.parse(text, zone, place + name));
  }

  /** A length of time. */
  public Optional<Duration> duration(String name) {
    return text(name).map(text -> TimeText.duration(text, name));
  }

  /** The field {@code zone}. */
  public Optional<ZoneId> zone() {
    try {
      return text("zone").map(ZoneId::of);
    } catch (DateTimeException unknown) {
      throw wrong("zone", "a name like Europe/Berlin, or UTC");
    }
  }

  /** The refusal of a field's value. */
  public InvalidInputException wrong(String name, String wanted) {
    String value = object.has(name) ? object.get(name).toString() : "missing";
    return new InvalidInputException(
        place
            + name
            + " is "
            + (value.length() > 80 ? value.substring(0, 80) + "…" : value)
            + ". Give "
            + wanted
            + ".");
  }

  /** Just these fields. Any other that was not asked for yet is refused. */
  public Fields only(String... names) {
    asked.addAll(List.of(names));
    requireNoOthers();
    return new Fields(object.<ObjectNode>deepCopy().retain(names), place);
  }

  /** The fields as JSON. */
  public ObjectNode copy() {
    return object.deepCopy();
  }

  /** Refuses any field that was not asked for. */
  public void requireNoOthers() {
    object
        .fieldNames()
        .forEachRemaining(
            name -> {
              if (!asked.contains(name)) {
                throw new InvalidInputException(
                    "Unknown field \""
                        + place
                        + name.substring(0, Math.min(80, name.length()))
                        + "\". Available: "
                        + String.join(", ", asked)
                        + ".");
              }
            });
  }
}
