package org.flexhedra.web.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.Validator;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.formats.internal.options.JsonTree;

/**
 * Reads JSON bodies into records. A field that the record does not have is refused, as it is likely
 * a slip.
 */
@Provider
@Consumes(MediaType.APPLICATION_JSON)
public class Bodies implements MessageBodyReader<Body> {
  private static final int MOST_BYTES = 16 << 20;
  private static final int MOST_BYTES_OF_A_RECORD = 1 << 20;
  private static final String RAW = "raw body";
  private static final PropertyNamingStrategies.NamingBase NAMES =
      new PropertyNamingStrategies.SnakeCaseStrategy();
  private static final ObjectMapper JSON =
      new ObjectMapper()
          .setPropertyNamingStrategy(NAMES)
          .registerModule(
              new SimpleModule()
                  .addDeserializer(
                      Integer.class,
                      new JsonDeserializer<>() {
                        @Override
                        public Integer deserialize(JsonParser json, DeserializationContext context)
                            throws IOException {
                          return OptionValues.whole(json.getText(), json.currentName());
                        }
                      }));
  private final RoutingContext http;
  private final Validator validator;

  Bodies(RoutingContext http, Validator validator) {
    this.http = http;
    this.validator = validator;
  }

  @Override
  public boolean isReadable(
      Class<?> type, Type generic, Annotation[] annotations, MediaType media) {
    return Body.class.isAssignableFrom(type);
  }

  @Override
  public Body readFrom(
      Class<Body> type,
      Type generic,
      Annotation[] annotations,
      MediaType media,
      MultivaluedMap<String, String> headers,
      InputStream body) {
    if (OptionsBody.class.isAssignableFrom(type)) {
      return new OptionsBody(body);
    }
    if (Body.Lenient.class.isAssignableFrom(type)) {
      return leniently(body, type);
    }
    byte[] bytes = keep(http, bytesOf(body, MOST_BYTES_OF_A_RECORD));
    // That refuses what is no JSON object, in better words.
    return bind(
        JsonTree.read(bytes).isEmpty() && new String(bytes, StandardCharsets.UTF_8).isBlank()
            ? "{}".getBytes(StandardCharsets.UTF_8)
            : bytes,
        type);
  }

  /** The bytes are not kept, so a request with another body still counts as a repeat. */
  private Body leniently(InputStream body, Class<Body> type) {
    Body read;
    try {
      read =
          JSON.readerFor(type)
              .without(DeserializationFeature.FAIL_ON_UNKNOWN_PROPERTIES)
              .readValue(body.readNBytes(MOST_BYTES_OF_A_RECORD));
    } catch (IOException noRecord) {
      read = null;
    }
    return read != null && validator.validate(read).isEmpty()
        ? read
        : bind(JsonTree.write(Map.of()), type);
  }

  static byte[] keep(RoutingContext http, byte[] raw) {
    http.put(RAW, raw);
    return raw;
  }

  /** The body of a request as it was sent. */
  public static byte[] rawOf(RoutingContext http) {
    return http.get(RAW, new byte[0]);
  }

  /** The bytes of a body, or of a file that is to go into one. */
  public static byte[] bytesOf(InputStream body) {
    return bytesOf(body, MOST_BYTES);
  }

  private static byte[] bytesOf(InputStream body, int most) {
    try {
      byte[] bytes = body.readNBytes(most + 1);
      if (bytes.length > most) {
        throw new InvalidInputException(
            ErrorKind.TOO_LARGE,
            "The body is above " + (most >> 20) + " MB. Send only what is needed.");
      }
      return bytes;
    } catch (IOException cutOff) {
      throw new InvalidInputException("The body was cut off. Send it again.", cutOff);
    }
  }

  /** The record with the fields of a query or a form, if it keeps its rules. */
  public static <T> T valid(Map<String, Object> fields, Class<T> type, Validator validator) {
    T record = bind(JsonTree.write(fields), type);
    Set<ConstraintViolation<T>> violations = validator.validate(record);
    if (!violations.isEmpty()) {
      throw refusal(violations);
    }
    return record;
  }

  private static <T> T bind(byte[] json, Class<T> type) {
    try {
      return JSON.readValue(json, type);
    } catch (IOException wrong) {
      if (wrong.getCause() instanceof InvalidInputException refused) {
        throw refused;
      }
      if (wrong instanceof UnrecognizedPropertyException unknown) {
        OptionValues.requireOnly(
            List.of(unknown.getPropertyName()),
            unknown.getKnownPropertyIds().stream().map(Object::toString).toList(),
            "");
      }
      String field =
          wrong instanceof JsonMappingException mapping && !mapping.getPath().isEmpty()
              ? mapping.getPath().get(0).getFieldName()
              : "A field";
      throw new InvalidInputException(
          field + " holds a list or an object. Give one text or number.", wrong);
    }
  }

  /** The refusal of what Bean Validation found. */
  public static InvalidInputException refusal(Set<? extends ConstraintViolation<?>> violations) {
    return new InvalidInputException(
        violations.stream()
            .map(
                violation ->
                    NAMES.nameForField(
                            null,
                            null,
                            violation.getPropertyPath().toString().replaceAll(".*\\.", ""))
                        + " is "
                        + (violation.getInvalidValue() == null
                            ? "missing"
                            : UserText.quote(violation.getInvalidValue().toString()))
                        + ", and "
                        + violation.getMessage()
                        + ".")
            .sorted()
            .collect(Collectors.joining(" ")));
  }
}
