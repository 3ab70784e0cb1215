package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** A client that was generated from a released description still fits the present one. */
@ExtendWith(Running.class)
class ReleasedDescriptionTest {
  private final Contract present =
      new Contract(Running.service.get(null, "/q/openapi?format=json").json());

  @Test
  void nothingIsTakenAwayAndNothingMoreIsAsked() throws IOException {
    List<Path> releases;
    try (Stream<Path> files =
        Files.list(Service.ROOT.resolve("web/src/test/resources/descriptions"))) {
      releases = files.toList();
    }
    assertThat(releases).isNotEmpty();
    for (Path release : releases) {
      Contract released = new Contract(Service.JSON.readTree(release.toFile()));
      assertThat(released.offers)
          .isNotEmpty()
          .filteredOn(offer -> !present.offers.contains(offer))
          .isEmpty();
      released.demands.forEach(
          (place, names) ->
              assertThat(present.demands.getOrDefault(place, Set.of()))
                  .as(place)
                  .isSubsetOf(names));
      released.closed.forEach(
          (place, names) -> assertThat(present.answered.get(place)).as(place).isEqualTo(names));
    }
  }

  @Test
  void pollKeepsItsWarningsOutOfTheListOfCars() {
    Service service = Running.service;
    Service.Customer customer = service.customer("", Running.ONE_CAR);
    service.send(customer.key(), "PUT", customer.fleet() + "/policy", "{}").is(200);
    service
        .send(customer.key(), "POST", customer.fleet() + "/events", LiveTest.arrival("a"))
        .is(202);

    JsonNode poll = LiveTest.planned(service, customer, "?since=0&ocpp=1.6");

    assertThat(poll.at("/cars/0").propertyStream().map(Map.Entry::getKey))
        .containsExactly("id", "runs", "payload");
    assertThat(poll.at("/summary/warnings").toString()).contains("guessed");
    service.send(customer.key(), "DELETE", customer.fleet(), null).is(204);
  }

  @Test
  void everyObjectOfAnAnswerMayGrow() {
    assertThat(present.closed.keySet()).allMatch(place -> place.endsWith(Contract.VALUES));
  }

  /** A description as flat statements about places, such as "getPlan answers 200 … .state". */
  private static final class Contract {
    static final String VALUES = " values";

    /** The routes, fields, types and choices that a client may use. */
    final Set<String> offers = new TreeSet<>();

    /** What a request must have at each place. */
    final Map<String, Set<String>> demands = new TreeMap<>();

    /** The keys or values that an answer may have at each place. */
    final Map<String, Set<String>> answered = new TreeMap<>();

    /** The places among those where a generated client throws at anything else. */
    final Map<String, Set<String>> closed = new TreeMap<>();

    private final JsonNode description;

    Contract(JsonNode description) {
      this.description = description;
      Described.in(description).forEach(this::add);
    }

    private void add(Described route) {
      JsonNode operation = route.operation();
      String id = operation.get("operationId").asText();
      offers.add(id + " is " + route.method() + " " + route.path());
      Set<String> required = new TreeSet<>();
      demands.put(id, required);
      for (JsonNode parameter : operation.path("parameters")) {
        String name = parameter.get("in").asText() + " " + parameter.get("name").asText();
        add(id + " takes " + name, parameter.get("schema"), false);
        if (parameter.path("required").asBoolean()) {
          required.add(name);
        }
      }
      // A release described a body for one GET, which the route never read.
      if (!route.method().equals("get")) {
        addContent(id + " takes ", operation.path("requestBody"), false);
        if (operation.at("/requestBody/required").asBoolean()) {
          required.add("body");
        }
      }
      operation
          .get("responses")
          .forEachEntry(
              (status, answer) -> {
                offers.add(id + " answers " + status);
                // A policy is answered as the client sent it.
                addContent(id + " answers " + status + " ", answer, !id.endsWith("Policy"));
              });
    }

    private void addContent(String place, JsonNode message, boolean isAnswer) {
      message
          .path("content")
          .forEachEntry(
              (type, content) -> add(place + type + " ", content.path("schema"), isAnswer));
    }

    private void add(String place, JsonNode schema, boolean isAnswer) {
      if (schema.has("$ref")) {
        add(place, description.at(schema.get("$ref").asText().substring(1)), isAnswer);
        return;
      }
      JsonNode types = schema.path("type");
      (types.isArray() ? types.valueStream() : Stream.of(types).filter(JsonNode::isTextual))
          .forEach(type -> offers.add(place + " may be " + type));
      schema.path("enum").forEach(value -> offers.add(place + " may equal " + value));
      if (!isAnswer && schema.has("properties")) {
        demands
            .computeIfAbsent(place, same -> new TreeSet<>())
            .addAll(schema.path("required").valueStream().map(JsonNode::asText).toList());
      }
      if (isAnswer && schema.has("enum")) {
        answer(place + VALUES, schema.get("enum").valueStream().map(JsonNode::asText), true);
      }
      if (isAnswer && schema.has("properties")) {
        answer(
            place,
            schema.get("properties").propertyStream().map(Map.Entry::getKey),
            !schema.has("additionalProperties"));
      }
      schema
          .path("properties")
          .forEachEntry((name, field) -> add(place + "." + name, field, isAnswer));
      schema.path("oneOf").forEach(way -> add(place, way, isAnswer));
      if (schema.has("items")) {
        add(place + "[]", schema.get("items"), isAnswer);
      }
    }

    private void answer(String place, Stream<String> names, boolean isClosed) {
      Set<String> all = new TreeSet<>(names.toList());
      answered.put(place, all);
      if (isClosed) {
        closed.put(place, all);
      }
    }
  }
}
