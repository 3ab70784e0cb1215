package org.flexhedra.formats.exchange;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.security.MessageDigest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import java.util.zip.ZipException;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Digests;
import org.flexhedra.formats.read.Input;
import org.flexhedra.formats.write.Content;
import org.flexhedra.formats.write.Json;
import org.jspecify.annotations.Nullable;

/**
 * A JSON object with a format, a version and a checksum. Its values are texts, booleans, numbers,
 * arrays of numbers, lists and objects. The checksum covers the values and not their layout, so
 * reformatting does no harm.
 */
final class Document {
  private static final String CHECKSUM = "sha256";
  private static final JsonFactory FACTORY =
      JsonFactory.builder()
          .enable(StreamReadFeature.STRICT_DUPLICATE_DETECTION)
          .streamReadConstraints(StreamReadConstraints.builder().maxNestingDepth(8).build())
          .build();

  private final String name;
  private final Map<?, ?> fields;

  private Document(String name, Map<?, ?> fields) {
    this.name = name;
    this.fields = fields;
  }

  /** The fields, after the format and version and before the checksum. */
  static Content write(String kind, int version, Map<String, Object> content) {
    Map<String, Object> all = new LinkedHashMap<>();
    all.put("format", "flexhedra-" + kind);
    all.put("version", (double) version);
    all.putAll(content);
    all.put(CHECKSUM, checksum(all));
    return out -> {
      try (JsonGenerator json = Json.generator(out)) {
        writeValue(json, all);
        json.writeRaw('\n');
      }
    };
  }

  private static void writeValue(JsonGenerator json, Object value) throws IOException {
    if (value instanceof Map<?, ?> map) {
      json.writeStartObject();
      for (Map.Entry<?, ?> field : map.entrySet()) {
        json.writeFieldName(field.getKey().toString());
        writeValue(json, field.getValue());
      }
      json.writeEndObject();
    } else if (value instanceof List<?> list) {
      json.writeStartArray();
      for (Object item : list) {
        writeValue(json, item);
      }
      json.writeEndArray();
    } else if (value instanceof double[] numbers) {
      writeValue(json, Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof Double number) {
      json.writeNumber(
          number == number.longValue() && Math.abs(number) < 1e15
              ? Long.toString(number.longValue())
              : number.toString());
    } else {
      json.writeObject(value);
    }
  }

  /** Whether a file says near its start that it is of this kind. */
  static boolean looksLike(Input input, String kind) {
    try (InputStream in = input.open()) {
      return Pattern.compile("\"format\"\\s*:\\s*\"flexhedra-" + kind + "\"")
          .matcher(new String(in.readNBytes(1 << 12), UTF_8).replace("\0", ""))
          .find();
    } catch (IOException unreadable) {
      return false;
    }
  }

  /** Reads a file that the command {@code maker} wrote, and checks that it is whole. */
  static Document read(Input input, String kind, int newestVersion, String maker) {
    String name = input.name();
    Object root;
    try (InputStream in = input.open();
        JsonParser json = FACTORY.createParser(in)) {
      root = json.nextToken() == JsonToken.START_OBJECT ? readValue(json) : "";
      if (root instanceof Map && json.nextToken() != null) {
        throw damaged(name, "more follows its end");
      }
    } catch (IOException failure) {
      if (looksLike(input, kind)
          || failure instanceof EOFException
          || failure instanceof ZipException) {
        throw damaged(name, "it is cut short, or is no longer JSON");
      }
      root = "";
    }
    if (!(root instanceof Map<?, ?> fields && ("flexhedra-" + kind).equals(fields.get("format")))) {
      throw new InvalidInputException(
          name + " is no " + kind + " file. Make one with flexhedra " + maker + ".");
    }
    Document document = new Document(name, fields);
    long version = document.version();
    if (version > newestVersion) {
      throw new InvalidInputException(
          name
              + " has format version "
              + version
              + ", and this Flexhedra reads up to "
              + newestVersion
              + ". Upgrade it.");
    }
    if (!Objects.equals(fields.remove(CHECKSUM), checksum(fields))) {
      throw document.damaged("its checksum does not match, so it was edited");
    }
    return document;
  }

  private static Object readValue(JsonParser json) throws IOException {
    if (json.currentToken() == JsonToken.START_OBJECT) {
      Map<String, Object> fields = new HashMap<>();
      while (json.nextToken() != JsonToken.END_OBJECT) {
        String key = json.currentName();
        json.nextToken();
        fields.put(key, readValue(json));
      }
      return fields;
    }
    if (json.currentToken() == JsonToken.START_ARRAY) {
      List<Object> items = new ArrayList<>();
      while (json.nextToken() != JsonToken.END_ARRAY) {
        items.add(readValue(json));
      }
      return !items.isEmpty() && items.stream().allMatch(Double.class::isInstance)
          ? items.stream().mapToDouble(Double.class::cast).toArray()
          : items;
    }
    if (json.currentToken().isNumeric()) {
      return json.getDoubleValue();
    }
    return json.currentToken().isBoolean() ? (Object) json.getBooleanValue() : json.getText();
  }

  private static String checksum(Map<?, ?> fields) {
    MessageDigest digest = Digests.sha256();
    digest(digest, fields);
    return HexFormat.of().formatHex(digest.digest());
  }

  private static void digest(MessageDigest digest, Object value) {
    if (value instanceof Map<?, ?> map) {
      digest(
          digest,
          new TreeMap<Object, Object>(map)
              .entrySet().stream()
                  .flatMap(field -> Stream.of(field.getKey(), field.getValue()))
                  .toList());
    } else if (value instanceof double[] numbers) {
      digest(digest, Arrays.stream(numbers).boxed().toList());
    } else if (value instanceof List<?> list) {
      digest.update((byte) '[');
      list.forEach(item -> digest(digest, item));
      digest.update((byte) ']');
    } else if (value instanceof Double number) {
      digest.update(ByteBuffer.allocate(9).put((byte) '#').putDouble(number + 0.0).array());
    } else {
      digest.update(("\"" + value + "\"").getBytes(UTF_8));
    }
  }

  <T> T get(String key, Class<T> type) {
    return as(fields.get(key), type, key);
  }

  boolean has(String key) {
    return fields.containsKey(key);
  }

  long version() {
    return whole("version", 1, Integer.MAX_VALUE);
  }

  <T> List<T> list(String key, Class<T> type) {
    List<?> items = get(key, List.class);
    return items.stream().map(item -> as(item, type, key)).toList();
  }

  List<Document> objects(String key) {
    return list(key, Map.class).stream().map(map -> new Document(name, map)).toList();
  }

  long whole(String key, long least, long most) {
    return whole(get(key, Double.class), least, most, key);
  }

  long whole(double value, long least, long most, String key) {
    require(value == Math.rint(value) && value >= least && value <= most, key);
    return (long) value;
  }

  private <T> T as(@Nullable Object value, Class<T> type, String key) {
    require(type.isInstance(value), key);
    return type.cast(Objects.requireNonNull(value));
  }

  void require(boolean holds, String key) {
    if (!holds) {
      throw damaged("its \"" + key + "\" is missing or wrong");
    }
  }

  InvalidInputException damaged(String finding) {
    return damaged(name, finding);
  }

  private static InvalidInputException damaged(String name, String finding) {
    return new InvalidInputException(
        name + " is damaged: " + finding + ". Get it again from whoever made it.");
  }
}
