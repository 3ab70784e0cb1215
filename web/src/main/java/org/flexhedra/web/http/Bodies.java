package org.flexhedra.web.http;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.databind.DeserializationContext;
import com.fasterxml.jackson.databind.JsonDeserializer;
import com.fasterxml.jackson.databind.JsonMappingException;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.exc.UnrecognizedPropertyException;
import com.fasterxml.jackson.databind.module.SimpleModule;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.ConstraintViolation;
import jakarta.ws.rs.Consumes;
import jakarta.ws.rs.core.MediaType;
import jakarta.ws.rs.core.MultivaluedMap;
import jakarta.ws.rs.ext.MessageBodyReader;
import jakarta.ws.rs.ext.Provider;
import java.io.IOException;
import java.io.InputStream;
import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.formats.read.internal.cells.Cells;

/**
 * Reads JSON bodies into records. A field that the record does not have is refused, as it is likely
 * a slip.
 */
@Provider
@Consumes(MediaType.APPLICATION_JSON)
public class Bodies implements MessageBodyReader<Body> {
  private static final int MOST_BYTES = 16 << 20;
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

  Bodies(RoutingContext http) {
    this.http = http;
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
    byte[] bytes = bytesOf(body);
    http.put(RAW, bytes);
    Map<String, Object> fields = JsonTree.read(bytes);
    return OptionsBody.class.isAssignableFrom(type) ? new OptionsBody(fields) : bind(fields, type);
  }

  /** The body of a request as it was sent. */
  public static byte[] rawOf(RoutingContext http) {
    return http.get(RAW, new byte[0]);
  }

  /** The bytes of a body, or of a file that is to go into one. */
  public static byte[] bytesOf(InputStream body) {
    try {
      byte[] bytes = body.readNBytes(MOST_BYTES + 1);
      if (bytes.length > MOST_BYTES) {
        throw new InvalidInputException(
            ErrorKind.TOO_LARGE, "The body is above 16 MB. Send only what the horizon needs.");
      }
      return bytes;
    } catch (IOException cutOff) {
      throw new InvalidInputException("The body was cut off. Send it again.", cutOff);
    }
  }

  /** The record with these fields, which is still to be validated. */
  public static <T> T bind(Map<String, Object> fields, Class<T> type) {
    try {
      return JSON.readValue(JsonTree.write(fields), type);
    } catch (IOException wrong) {
      if (wrong.getCause() instanceof InvalidInputException refused) {
        throw refused;
      }
      if (wrong instanceof UnrecognizedPropertyException unknown) {
        JsonTree.requireOnly(
            fields.keySet(),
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
                            : Cells.quote(violation.getInvalidValue().toString()))
                        + ", and "
                        + violation.getMessage()
                        + ".")
            .sorted()
            .collect(Collectors.joining(" ")));
  }
}
