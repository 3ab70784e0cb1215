package org.flexhedra.web.http;

import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.formats.internal.options.JsonTree;
import org.flexhedra.formats.internal.options.OptionValues;
import org.flexhedra.service.Slice;

/**
 * The query of the request in hand. A field that its route does not know is refused, as it is
 * likely a slip.
 */
@RequestScoped
public class Query {
  private final RoutingContext http;

  Query(RoutingContext http) {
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

  public OptionValues options(List<Option> known) {
    return OptionValues.of(fields(), known);
  }

  /**
   * A part of a list. {@code others} are the fields that the route takes beside those of paging.
   */
  public <T> Page<T> page(Paging paging, Function<Slice, List<T>> list, String... others) {
    Map<String, Object> fields = fields();
    JsonTree.requireOnly(
        fields.keySet(),
        Stream.concat(Stream.of("offset", "limit"), Stream.of(others)).toList(),
        "");
    fields.forEach(
        (name, value) -> {
          if (value instanceof List) {
            throw new InvalidInputException(name + " is given more than once. Give one value.");
          }
        });
    return paging.of(list);
  }

  /** Whether the request asks for a media type by its name. */
  public boolean accepts(String type) {
    return Objects.requireNonNullElse(http.request().getHeader("Accept"), "").contains(type);
  }
}
