package org.flexhedra.formats.write;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import com.fasterxml.jackson.core.util.DefaultIndenter;
import com.fasterxml.jackson.core.util.DefaultPrettyPrinter;
import com.fasterxml.jackson.core.util.Separators;
import java.io.IOException;
import java.io.OutputStream;
import java.io.StringWriter;
import java.io.UncheckedIOException;
import java.util.OptionalDouble;
import org.flexhedra.domain.internal.Internal;
import org.flexhedra.formats.internal.Decimals;

/** JSON documents as Flexhedra writes them. */
@Internal
public final class Json {
  private static final JsonFactory FACTORY =
      JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

  private Json() {}

  /** Writes the fields of an object. */
  @FunctionalInterface
  public interface Fields {
    /** Writes them, between braces that the caller writes. */
    void write(JsonGenerator json) throws IOException;
  }

  /** One object, indented for people. */
  public static Content indented(Fields fields) {
    return out -> {
      try (JsonGenerator json = generator(out)) {
        Separators separators =
            Separators.createDefaultInstance()
                .withObjectFieldValueSpacing(Separators.Spacing.AFTER)
                .withArrayEmptySeparator("");
        json.setPrettyPrinter(
            new DefaultPrettyPrinter(separators)
                .withObjectIndenter(new DefaultIndenter("  ", "\n")));
        object(json, fields);
        json.writeRaw('\n');
      }
    };
  }

  /** One object on one line. */
  public static String compact(Fields fields) {
    StringWriter text = new StringWriter();
    try (JsonGenerator json = FACTORY.createGenerator(text)) {
      object(json, fields);
    } catch (IOException impossible) {
      throw new UncheckedIOException(impossible);
    }
    return text.toString();
  }

  /** A generator of compact UTF-8 that flushes the stream when closed, and leaves it open. */
  public static JsonGenerator generator(OutputStream out) throws IOException {
    return FACTORY.createGenerator(out);
  }

  /** Writes an object as the next value. */
  public static void object(JsonGenerator json, Fields fields) throws IOException {
    json.writeStartObject();
    fields.write(json);
    json.writeEndObject();
  }

  /** Writes an object as a field. */
  public static void object(JsonGenerator json, String name, Fields fields) throws IOException {
    json.writeFieldName(name);
    object(json, fields);
  }

  /** Writes a number with up to six decimals. */
  public static void decimal(JsonGenerator json, String name, double value) throws IOException {
    json.writeFieldName(name);
    json.writeNumber(Decimals.format(value));
  }

  /** Writes a number with up to six decimals, or null. */
  public static void decimal(JsonGenerator json, String name, OptionalDouble value)
      throws IOException {
    if (value.isPresent()) {
      decimal(json, name, value.getAsDouble());
    } else {
      json.writeNullField(name);
    }
  }

  /** Writes a list of texts. */
  public static void texts(JsonGenerator json, String name, Iterable<String> texts)
      throws IOException {
    json.writeArrayFieldStart(name);
    for (String text : texts) {
      json.writeString(text);
    }
    json.writeEndArray();
  }
}
