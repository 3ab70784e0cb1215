package org.flexhedra.web.pages.reference;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The API's description, laid out for reading. */
public record Reference(String introduction, List<Topic> topics, List<Shape> shapes) {
  private static final List<String> TOPICS_AS_CALLED =
      List.of("tenants", "fleets", "plans", "offers", "replays", "live", "stations", "dispatches");

  /** The routes of one tag. */
  public record Topic(String name, List<Route> routes) {}

  /** One method on one path. */
  public record Route(
      String method,
      String path,
      String summary,
      String description,
      List<Entry> parameters,
      List<Entry> bodies,
      String exampleUpload,
      List<Entry> answers) {}

  /** A named schema, with its fields. */
  public record Shape(
      String name, String description, Type type, List<Entry> fields, String example) {}

  /** A field, a parameter, a body or an answer. */
  public record Entry(String name, boolean isRequired, Type type, String description) {}

  /** A type in words, and the shapes that it names. */
  public record Type(String words, List<String> shapes) {}

  static Reference of(JsonNode document) {
    Map<String, List<Route>> byTag = new LinkedHashMap<>();
    TOPICS_AS_CALLED.forEach(tag -> byTag.put(tag, new ArrayList<>()));
    document
        .path("paths")
        .forEachEntry(
            (path, methods) ->
                methods.forEachEntry(
                    (method, route) ->
                        byTag
                            .computeIfAbsent(
                                route.at("/tags/0").asText("other"), tag -> new ArrayList<>())
                            .add(routeOf(document, method, path, route))));
    return new Reference(
        document.at("/info/description").asText(""),
        byTag.entrySet().stream().map(tag -> new Topic(tag.getKey(), tag.getValue())).toList(),
        document
            .at("/components/schemas")
            .propertyStream()
            .sorted(Map.Entry.comparingByKey())
            .map(shape -> shapeOf(shape.getKey(), shape.getValue()))
            .toList());
  }

  private static Route routeOf(JsonNode document, String method, String path, JsonNode route) {
    UnaryOperator<JsonNode> followed =
        node -> node.has("$ref") ? document.at(node.get("$ref").asText().substring(1)) : node;
    return new Route(
        method.toUpperCase(Locale.ROOT),
        path,
        route.path("summary").asText(""),
        descriptionOf(route),
        route
            .path("parameters")
            .valueStream()
            .map(followed)
            .map(
                parameter ->
                    new Entry(
                        parameter.path("name").asText()
                            + " ("
                            + parameter.path("in").asText()
                            + ")",
                        parameter.path("required").asBoolean(),
                        typeOf(parameter.path("schema")),
                        descriptionOf(parameter)))
            .toList(),
        contents("", followed.apply(route.path("requestBody"))),
        route.at("/requestBody/content/application~1octet-stream/example").asText(""),
        route
            .path("responses")
            .propertyStream()
            .flatMap(
                answer ->
                    contents(answer.getKey() + " ", followed.apply(answer.getValue())).stream())
            .toList());
  }

  /** A body or an answer, in each of its media types. */
  private static List<Entry> contents(String status, JsonNode message) {
    if (message.isMissingNode()) {
      return List.of();
    }
    return message.path("content").isEmpty()
        ? List.of(
            new Entry(
                status.strip(), false, new Type("no body", List.of()), descriptionOf(message)))
        : message
            .path("content")
            .propertyStream()
            .map(
                content ->
                    new Entry(
                        status + content.getKey(),
                        false,
                        typeOf(content.getValue().path("schema")),
                        descriptionOf(message)))
            .toList();
  }

  private static Shape shapeOf(String name, JsonNode schema) {
    Set<String> required =
        schema.path("required").valueStream().map(JsonNode::asText).collect(Collectors.toSet());
    JsonNode example = schema.has("example") ? schema.path("example") : schema.at("/examples/0");
    return new Shape(
        name,
        descriptionOf(schema),
        typeOf(schema),
        schema
            .path("properties")
            .propertyStream()
            .map(
                field ->
                    new Entry(
                        field.getKey(),
                        required.contains(field.getKey()),
                        typeOf(field.getValue()),
                        descriptionOf(field.getValue())))
            .toList(),
        example.isTextual() ? example.asText() : example.toString());
  }

  private static Type typeOf(JsonNode schema) {
    return new Type(
        wordsOf(schema),
        schema.has("properties")
            ? List.of()
            : schema.findValuesAsText("$ref").stream().map(Reference::nameOf).distinct().toList());
  }

  private static String wordsOf(JsonNode schema) {
    if (schema.has("$ref")) {
      return nameOf(schema.get("$ref").asText());
    }
    if (schema.has("items")) {
      return "list of " + wordsOf(schema.get("items"));
    }
    if (schema.has("properties")) {
      return schema
          .get("properties")
          .propertyStream()
          .map(Map.Entry::getKey)
          .collect(Collectors.joining(", ", "{", "}"));
    }
    List<String> ways =
        Stream.concat(
                schema.path("enum").valueStream().map(JsonNode::toString),
                Stream.of("oneOf", "anyOf", "allOf")
                    .flatMap(kind -> schema.path(kind).valueStream())
                    .map(Reference::wordsOf))
            .toList();
    if (!ways.isEmpty()) {
      return String.join(" or ", ways);
    }
    JsonNode type = schema.path("type");
    return (type.isArray()
            ? type.valueStream().map(JsonNode::asText).collect(Collectors.joining(" or "))
            : type.asText("any"))
        + (schema.has("format") ? ", " + schema.get("format").asText() : "");
  }

  private static String nameOf(String reference) {
    return reference.substring(reference.lastIndexOf('/') + 1);
  }

  private static String descriptionOf(JsonNode node) {
    return node.path("description").asText("");
  }
}
