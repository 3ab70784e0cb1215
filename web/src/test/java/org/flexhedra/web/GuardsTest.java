package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;
import static org.flexhedra.web.Service.ADMIN;

import com.fasterxml.jackson.databind.JsonNode;
import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import jakarta.ws.rs.HttpMethod;
import java.io.IOException;
import java.nio.file.Files;
import java.sql.DriverManager;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.stream.Stream;
import org.flexhedra.formats.internal.options.PlanOptions;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class GuardsTest {
  /** Each route of the API's description, as its method and path. */
  private static List<String> described() {
    return service
        .get(null, "/q/openapi?format=json")
        .is(200)
        .json()
        .get("paths")
        .propertyStream()
        .flatMap(
            path ->
                path.getValue()
                    .propertyStream()
                    .map(method -> method.getKey().toUpperCase(Locale.ROOT) + " " + path.getKey()))
        .toList();
  }

  private static String pathOf(java.lang.reflect.AnnotatedElement element) {
    var path = element.getAnnotation(jakarta.ws.rs.Path.class);
    return path == null ? "" : (path.value().startsWith("/") ? "" : "/") + path.value();
  }

  @Test
  void descriptionHasEveryRoute() {
    assertThat(
            new ClassFileImporter()
                .importPackages("org.flexhedra.web.api").stream()
                    .map(JavaClass::reflect)
                    .flatMap(
                        type ->
                            Stream.of(type.getDeclaredMethods())
                                .flatMap(
                                    method ->
                                        Stream.of(method.getAnnotations())
                                            .map(
                                                annotation ->
                                                    annotation
                                                        .annotationType()
                                                        .getAnnotation(HttpMethod.class))
                                            .filter(Objects::nonNull)
                                            .map(
                                                verb ->
                                                    verb.value()
                                                        + " "
                                                        + pathOf(type)
                                                        + pathOf(method)))))
        .containsExactlyInAnyOrderElementsOf(described());
  }

  @Test
  void everyRouteRefusesNoKeyARevokedKeyAndAnotherTenants() {
    Customer owner = service.customer("", ONE_CAR);
    Customer other = service.customer("", ONE_CAR);
    String plan = service.plan(owner, "{}").get("/id");
    service.send(owner.key(), "PUT", owner.fleet() + "/policy", "{}").is(200);
    String keys = "tenants/" + owner.id() + "/keys";
    Service.Reply revoked = service.send(owner.key(), "POST", keys, null).is(201);
    service.get(revoked.get("/api_key"), owner.fleet()).is(200);
    service.send(owner.key(), "DELETE", keys + "/" + revoked.get("/id"), null).is(204);
    String keyId = service.get(owner.key(), keys).get("/items/0/id");
    for (String route : described()) {
      String method = route.substring(0, route.indexOf(' '));
      String path =
          route
              .substring(method.length() + 1)
              .replace("tenants/{id}", "tenants/" + owner.id())
              .replace("fleets/{id}", owner.fleet())
              .replace("{id}", plan)
              .replace("{key}", keyId)
              .replace("{car}", "=van")
              .replace("{station}", "bay-1")
              .replace("{connector}", "1")
              .replace("{activation}", "call-1")
              .replace("{name}", "schedules.csv");
      String body = method.startsWith("P") ? "{}" : null;
      service.send(null, method, path, body).isRefused(401, "key");
      service.send(revoked.get("/api_key"), method, path, body).isRefused(401, "key");
      Service.Reply foreign = service.send(other.key(), method, path, body);
      if (route.contains("{id}") || route.endsWith("/tenants")) {
        foreign.is(route.contains("{id}") ? 404 : 403);
      }
      assertThat(foreign.text()).doesNotContain(owner.id(), plan, owner.fleet().substring(7));
    }
    service.get(owner.key(), "plans/" + plan + "/schedules").is(200);
    service
        .send(owner.key(), "PATCH", "tenants/" + owner.id(), "{\"max_seconds\": 9999}")
        .isRefused(400, "max_seconds");
    service
        .send(owner.key(), "PATCH", "tenants/" + owner.id(), "{\"solver\": \"gurobi\"}")
        .isRefused(400, "Available: ojalgo, clarabel");
    service.send(owner.key(), "DELETE", keys + "/" + keyId, null).isRefused(409, "last key");
    service
        .get(owner.key(), "plans/" + plan + "/schedules?id=x", "Accept", "text/csv")
        .isRefused(400, "whole table");
    service.send(ADMIN, "DELETE", "tenants/" + owner.id(), null).is(204);
    service.get(owner.key(), "fleets").is(401);
  }

  @Test
  void badUploadChangesNothing() {
    Customer customer = service.customer(", \"max_sessions\": 3", ONE_CAR);
    String sessions = customer.fleet() + "/sessions";
    String before = service.get(customer.key(), sessions).is(200).text();
    for (String method : List.of("PUT", "POST")) {
      service.send(customer.key(), method, sessions, "").isRefused(400, "empty");
      service.send(customer.key(), method, sessions, "[".repeat(100_000)).is(400);
      service
          .send(customer.key(), method, sessions, ONE_CAR + ONE_CAR.lines().toList().get(1))
          .isRefused(400, "used twice", "`column`");
      service
          .send(customer.key(), method, sessions, Service.generated(4))
          .isRefused(413, "at most 3");
      service.send(customer.key(), method, sessions + "?zone=Mars", ONE_CAR).isRefused(400, "Mars");
    }
    service
        .send(customer.key(), "POST", sessions, Service.generated(3))
        .isRefused(413, "at most 3");
    assertThat(service.get(customer.key(), sessions).text()).isEqualTo(before);
  }

  @Test
  void noBodyOrQueryGivesAServerError() {
    Customer customer = service.customer("", ONE_CAR);
    String plan = service.plan(customer, "{}").get("/id");
    String plans = customer.fleet() + "/plans";
    service.send(customer.key(), "POST", plans, "{\"a\":".repeat(5000)).isRefused(400, "deep");
    service.send(customer.key(), "POST", plans, " ".repeat((16 << 20) + 1)).isRefused(413, "16 MB");
    service.send(customer.key(), "POST", plans, "{\"limt\": 5}").isRefused(400, "limt", "limit");
    service
        .send(
            customer.key(),
            "POST",
            plans,
            "{\"prices\": [{\"time\": \"2026-01-15T18:00\", \"value\": 1}]}")
        .isRefused(400, "ends at", "`end`");
    service
        .send(
            customer.key(),
            "POST",
            plans,
            "{\"prices\": {\"feed\": \"octopus\", \"area\": \"C\", \"product\": \"../x\"}}")
        .isRefused(400, "product");
    JsonNode fields =
        service
            .get(null, "/q/openapi?format=json")
            .json()
            .at("/components/schemas/PlanRequest/properties");
    assertThat(fields).hasSameSizeAs(PlanOptions.OF_A_PLAN);
    for (String value :
        List.of(
            "-1",
            "1e400",
            "1e300",
            "\"\\u0000\"",
            "[]",
            "[[1]]",
            "{}",
            "true",
            "\"9999-12-31\"",
            "\"99999999999999d\"")) {
      fields
          .fieldNames()
          .forEachRemaining(
              field ->
                  assertThat(
                          service
                              .send(
                                  customer.key(),
                                  "POST",
                                  plans,
                                  "{\"" + field + "\": " + value + "}")
                              .status())
                      .as(field + value)
                      .isIn(202, 400));
      assertThat(
              service.send(customer.key(), "POST", "fleets", "{\"name\": " + value + "}").status())
          .isIn(201, 400);
    }
    for (String route : described()) {
      for (String query :
          route.startsWith("GET")
              ? List.of(
                  "limit=-1",
                  "offset=1e99",
                  "zone=%00",
                  "step=1s&end=9000-01-01",
                  "from=x&from=y",
                  "version=1.6&voltage=0",
                  "fleet_id=%27")
              : List.<String>of()) {
        String path =
            route
                .substring(4)
                .replace("tenants/{id}", "tenants/x")
                .replace("fleets/{id}", customer.fleet())
                .replace("{id}", plan)
                .replaceAll("\\{\\w+}", "a%00");
        assertThat(service.get(customer.key(), path + "?" + query).status())
            .as(path + "?" + query)
            .isLessThan(500);
      }
    }
    Service.await(
        () ->
            !service
                .get(customer.key(), "plans?limit=500")
                .text()
                .matches(".*\"state\":\"(queued|running)\".*"));
    assertThat(service.log()).doesNotContain("met a fault");
  }

  @Test
  void ownDatabaseTakesNoConnectionWithoutItsPassword() throws IOException {
    String url =
        "jdbc:postgresql://127.0.0.1:"
            + Files.readAllLines(Running.data.resolve("postgres/data/postmaster.pid")).get(3)
            + "/postgres";
    assertThatThrownBy(() -> DriverManager.getConnection(url, "flexhedra", "wrong"))
        .hasMessageContaining("password authentication failed");
    assertThatThrownBy(() -> DriverManager.getConnection(url, "flexhedra", null))
        .hasMessageContaining("no password");
    assertThat(service.get(null, "/q/health/ready").is(200).text()).contains("Database");
    assertThat(service.get(null, "/q/metrics").text()).contains("flexhedra_plans_queued");
  }
}
