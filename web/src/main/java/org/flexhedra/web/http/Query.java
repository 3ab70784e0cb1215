package org.flexhedra.web.http;

import io.vertx.ext.web.MIMEHeader;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.validation.Validator;
import jakarta.ws.rs.core.MediaType;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.read.internal.table.JsonValues;
import org.flexhedra.service.ListPage;

/**
 * The query of the request in hand. A field that its route does not know is refused, as it is
 * likely a slip.
 */
@RequestScoped
public class Query {
  private final RoutingContext http;

  private final Validator validator;

  Query(RoutingContext http, Validator validator) {
    this.validator = validator;
    this.http = http;
  }

  /** Fields from a query or a form. Empty values are left out, and repeated ones make a list. */
  public static Map<String, Object> fieldsOf(Iterable<Map.Entry<String, String>> pairs) {
    Map<String, List<String>> all = new LinkedHashMap<>();
    for (Map.Entry<String, String> pair : pairs) {
      if (!pair.getValue().isBlank()) {
        all.computeIfAbsent(pair.getKey(), key -> new ArrayList<>()).add(pair.getValue().strip());
      }
    }
    Map<String, Object> fields = new LinkedHashMap<>();
    all.forEach((name, values) -> fields.put(name, values.size() == 1 ? values.get(0) : values));
    return fields;
  }

  public Map<String, Object> fields() {
    try {
      return fieldsOf(http.queryParams());
    } catch (RuntimeException malformed) {
      throw new InvalidInputException("The query cannot be decoded. Escape its values.", malformed);
    }
  }

  /** Its options. {@code others} are the fields that the route takes beside them. */
  public OptionValues options(List<Option> known, String... others) {
    Map<String, Object> fields = fields();
    fields.keySet().removeAll(List.of(others));
    fields.replaceAll(Query::asInABody);
    return OptionValues.of(fields, known);
  }

  /** A series or a table can be no text, so a query gives it as JSON. */
  private static Object asInABody(String name, Object value) {
    return value instanceof String text
            && (text.startsWith("[") || text.startsWith("{"))
            && Option.withKey(name).filter(Query::takesJson).isPresent()
        ? Objects.requireNonNull(JsonValues.read(text.getBytes(StandardCharsets.UTF_8), name))
        : value;
  }

  /** Whether a query may give an option as JSON. */
  public static boolean takesJson(Option option) {
    return Set.of(Option.Type.SERIES, Option.Type.NAMED_SERIES, Option.Type.TABLE)
        .contains(option.type());
  }

  /** A truth value, which is false if it is left out. */
  public boolean flag(String name) {
    String text = text(name).orElse("false");
    if (!text.equals("true") && !text.equals("false")) {
      throw new InvalidInputException(
          name + ": " + UserText.quote(text) + " is no truth value. Give true or false.");
    }
    return text.equals("true");
  }

  /** A field's one value. */
  public Optional<String> text(String name) {
    return Optional.ofNullable(fields().get(name)).map(value -> OptionValues.text(value, name));
  }

  /** A field's one value, on a route that takes only it and these others. */
  public Optional<String> only(String name, String... others) {
    OptionValues.requireOnly(
        fields().keySet(), Stream.concat(Stream.of(name), Stream.of(others)).toList(), "");
    return text(name);
  }

  /** A whole number from 0 up. {@code place} names it in a refusal. */
  public static long count(String text, String place) {
    if (!text.matches("\\d{1,18}")) {
      throw new InvalidInputException(
          place + ": " + UserText.quote(text) + " is no whole number from 0 up. Write it like 3.");
    }
    return Long.parseLong(text);
  }

  /**
   * A part of a list. {@code others} are the fields that the route takes beside those of paging.
   */
  public <T> Page<T> page(Function<ListPage, List<T>> list, String... others) {
    Map<String, Object> fields = fields();
    OptionValues.requireOnly(
        fields.keySet(),
        Stream.concat(Stream.of("offset", "limit"), Stream.of(others)).toList(),
        "");
    fields.keySet().removeAll(List.of(others));
    return Bodies.valid(fields, Paging.class, validator).of(list);
  }

  /**
   * Of some media types, the one that the request likes best. Among equals, the one that it names,
   * and then the first.
   */
  public Optional<String> preferred(String... types) {
    List<MIMEHeader> accepted = http.parsedHeaders().accept();
    return Stream.of(types)
        .filter(type -> weightOf(type, accepted) > 0)
        .sorted(Comparator.comparingDouble(type -> -weightOf(type, accepted)))
        .findFirst();
  }

  /**
   * For a route that once gave only CSV. Clients that got it then still do: those that take any
   * type, any text or plain bytes as gladly as JSON.
   */
  public boolean prefersCsv() {
    List<MIMEHeader> accepted = http.parsedHeaders().accept();
    double csv =
        Stream.of(
                Downloads.CSV,
                MediaType.TEXT_PLAIN,
                MediaType.TEXT_HTML,
                MediaType.APPLICATION_OCTET_STREAM)
            .mapToDouble(type -> weightOf(type, accepted))
            .max()
            .orElseThrow();
    double json = weightOf(MediaType.APPLICATION_JSON, accepted);
    if (csv == 0 && json == 0) {
      throw new jakarta.ws.rs.NotAcceptableException();
    }
    return csv >= 0.999 * json;
  }

  private static double weightOf(String type, List<MIMEHeader> accepted) {
    for (String pattern :
        List.of(type, type.substring(0, type.indexOf('/')) + "/*", MediaType.WILDCARD)) {
      for (MIMEHeader header : accepted) {
        if (header.value().equalsIgnoreCase(pattern)) {
          return header.weight() * (pattern.equals(type) ? 1 : 0.9999);
        }
      }
    }
    return accepted.isEmpty() ? 1 : 0;
  }
}
