package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.service;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

/** What the API's description may hold, for tools that know no Java. */
@ExtendWith(Running.class)
class DescriptionTest {
  /** What a name may be, in Java's own classes of characters. */
  private static final Predicate<String> IS_A_NAME =
      Pattern.compile("(?=.*\\P{javaWhitespace})[^\\p{Cc}\\p{Cs}]{1,200}").asMatchPredicate();

  private static final List<String> EDGES =
      List.of(
          "Vans",
          " Süd 北 ",
          "",
          "   ",
          "\u2003\u3000",
          "\u00A0",
          "a\u2028b",
          "a\n",
          "a\nb",
          "\ta",
          "a\u0085",
          "a\u0000",
          "a\uD83D",
          "\uDE90\uD83D",
          "a".repeat(200),
          "a".repeat(201),
          "🚐".repeat(200),
          "🚐".repeat(201));

  private final JsonNode description = service.get(null, "/q/openapi?format=json").is(200).json();

  @Test
  void itHasNoPageAndNoInternalType() {
    assertThat(Described.in(description))
        .allSatisfy(route -> assertThat(route.path()).startsWith("/api/v1/"))
        .filteredOn(route -> route.operation().has("requestBody"))
        .allSatisfy(route -> assertThat(route.method()).isIn("post", "put", "patch"));

    // The scanner takes any parameter that it does not know for a body, and follows its getters.
    List<String> parameterTypes =
        new ClassFileImporter()
            .importPackages("org.flexhedra.web.api").stream()
                .flatMap(routes -> routes.getMethods().stream())
                .filter(method -> method.isMetaAnnotatedWith(jakarta.ws.rs.HttpMethod.class))
                .flatMap(method -> method.getRawParameterTypes().stream())
                .map(JavaClass::getSimpleName)
                .toList();
    assertThat(parameterTypes).contains("RoutingContext");
    assertThat(description.at("/components/schemas").propertyStream().map(Map.Entry::getKey))
        .doesNotContainAnyElementsOf(parameterTypes)
        .containsExactlyInAnyOrderElementsOf(
            shapesNamedIn(description.get("paths")).collect(Collectors.toSet()));
  }

  private Stream<String> shapesNamedIn(JsonNode part) {
    return part.findValuesAsText("$ref").stream()
        .distinct()
        .flatMap(
            reference ->
                Stream.concat(
                    Stream.of(reference.substring(reference.lastIndexOf('/') + 1)),
                    shapesNamedIn(description.at(reference.substring(1)))));
  }

  @Test
  void patternsMeanInJavaScriptWhatTheyMeanToTheService() {
    String ofAName =
        description.at("/components/schemas/NewFleet/properties/name/pattern").asText();
    String ofAnId = description.at("/components/schemas/UUID/pattern").asText();
    assertThat(description.findValuesAsText("pattern"))
        .as("A new pattern needs its cases here.")
        .containsOnly(ofAName, ofAnId);

    Customer customer = service.customer("", Running.ONE_CAR);
    for (String name : EDGES) {
      String body = "{\"name\": " + inJson(name) + "}";
      assertThat(service.send(customer.key(), "POST", "fleets", body).status())
          .as(body)
          .isEqualTo(IS_A_NAME.test(name) ? 201 : 400);
    }

    List<String> names =
        Stream.concat(
                EDGES.stream(), IntStream.rangeClosed(0, 0x100FF).mapToObj(Character::toString))
            .toList();
    Set<String> refused =
        names.stream()
            .filter(IS_A_NAME.negate())
            .map(DescriptionTest::inJson)
            .collect(Collectors.toSet());
    try (Visitor visitor = new Visitor()) {
      for (String flags : List.of("u", "")) {
        assertThat(refusedBy(visitor, ofAName, flags, names)).as(flags).isEqualTo(refused);
        assertThat(refusedBy(visitor, ofAnId, flags, List.of(customer.id(), "Vans")))
            .containsExactly(inJson("Vans"));
      }
    }
  }

  /** The texts in which a browser finds no match, each as JSON. */
  private static Set<String> refusedBy(
      Visitor visitor, String pattern, String flags, List<String> texts) {
    List<String> written = texts.stream().map(DescriptionTest::inJson).toList();
    List<?> places =
        (List<?>)
            visitor.page.evaluate(
                "([source, flags, texts]) => { const pattern = new RegExp(source, flags); return"
                    + " JSON.parse(texts).flatMap((text, at) => pattern.test(text) ? [] : [at]); }",
                List.of(pattern, flags, written.toString()));
    return places.stream().map(at -> written.get((Integer) at)).collect(Collectors.toSet());
  }

  /** All in escapes, since UTF-8 cannot carry half of a pair of surrogates. */
  private static String inJson(String text) {
    return text.chars()
        .mapToObj(unit -> "\\u" + HexFormat.of().toHexDigits((char) unit))
        .collect(Collectors.joining("", "\"", "\""));
  }
}
