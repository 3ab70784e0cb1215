package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.provider;
import static org.flexhedra.web.Running.service;

import com.microsoft.playwright.Page;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.testing.Chromium;
import org.flexhedra.web.Service.Customer;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class SignInTest {
  static void signInAtTheProvider(Visitor visitor, Map<String, Object> claims) {
    provider.enqueueCallback(Running.claims("the-pages", claims, 600));
    visitor.reachAndEnter("a[href='/sign-in/provider']");
  }

  @Test
  void peopleSignInAtTheProviderAndTheAuditLogHasTheirNames() {
    Customer customer = service.customer("", ONE_CAR);
    try (Visitor visitor = new Visitor()) {
      Page page = visitor.page;
      visitor.go(customer.fleet());
      visitor.check("sign-in");
      signInAtTheProvider(visitor, Map.of("preferred_username", "stranger"));
      assertThat(visitor.text("[role=alert]")).contains("belongs to no tenant");
      signInAtTheProvider(
          visitor,
          Map.of("preferred_username", "<i>operator</i>", "flexhedra_tenant", customer.id()));
      assertThat(visitor.text("header span")).isEqualTo("<i>operator</i>, Depot");
      assertThat(page.url()).endsWith(customer.fleet());
      assertThat(visitor.go("admin").status()).isEqualTo(403);
      visitor.go("keys");
      visitor.press("New key");
      service.get(visitor.text("#new-key"), customer.fleet()).is(200);
      visitor.check("keys");
      visitor.press("Sign out");

      signInAtTheProvider(
          visitor, Map.of("preferred_username", "admin", "groups", List.of("flexhedra-admin")));
      page.fill("[name=name]", "<i>North</i>");
      visitor.press("Add tenant");
      service.get(visitor.text("#new-key"), "fleets").is(200);
      int tenants = service.get(Service.ADMIN, "tenants?limit=999").json().get("items").size();
      page.reload();
      assertThat(page.locator("#new-key").count()).isZero();
      assertThat(service.get(Service.ADMIN, "tenants?limit=999").json().get("items"))
          .hasSize(tenants);
      visitor.go("admin?offset=" + (tenants - 2));
      visitor.check("admin");
      page.click("text=Audit log");
      assertThat(visitor.text("table"))
          .contains("user admin\ttenant created\t<i>North</i>", "user <i>operator</i>\tkey added");
      visitor.check("audit");
    }
  }

  @Test
  void descriptionCanBeBrowsedWithNoKey() {
    try (Visitor visitor = new Visitor()) {
      visitor.go("reference");
      assertThat(visitor.page.locator("summary:has-text('/api/v1')").count())
          .isEqualTo(
              service.get(null, "/reference/openapi.json").json().findValues("operationId").size());
      visitor.reachAndEnter("summary:has-text('POST /api/v1/fleets/{id}/plans')");
      visitor.page.click("details[open] >> text=PlanRequest");
      assertThat(visitor.text("#shape-PlanRequest"))
          .contains("hard_limit", Option.HARD_LIMIT.help());
      visitor.check("reference");
      visitor.page.evaluate("document.body.append(document.createElement('button'))");
      assertThat(Service.unchecked(() -> Chromium.barriersOn(visitor.page)))
          .as("Axe can fail.")
          .singleElement()
          .asString()
          .startsWith("button-name");
    }
  }

  static String token(String audience, Map<String, Object> claims, int secondsLeft) {
    return provider
        .issueToken(Running.ISSUER, "any", Running.claims(audience, claims, secondsLeft))
        .serialize();
  }

  @Test
  void auditLogHasThePersonsBestName() {
    Customer customer = service.customer("", ONE_CAR);
    Map.of(
            "ada", Map.of("preferred_username", "ada", "name", "Ada King"),
            "Ada King", Map.of("name", "Ada King", "email", "ada@depot.example"),
            "Ada Byron",
                Map.of("preferred_username", " ", "given_name", "Ada", "family_name", "Byron"),
            "ada@depot.example", Map.of("email", "ada@depot.example"),
            "someone", Map.<String, String>of())
        .forEach(
            (name, about) -> {
              Map<String, Object> claims = new HashMap<>(about);
              claims.put("flexhedra_tenant", customer.id());
              service
                  .send(
                      token("flexhedra", claims, 600),
                      "POST",
                      "tenants/" + customer.id() + "/keys",
                      null)
                  .is(201);
              assertThat(service.get(Service.ADMIN, "audit?limit=1").get("/items/0/actor"))
                  .isEqualTo("user " + name);
            });
  }

  @Test
  void apiTakesOnlyTheProvidersLiveTokensForThisService() {
    Customer customer = service.customer("", ONE_CAR);
    Map<String, Object> claims = Map.of("flexhedra_tenant", customer.id());
    String good = token("flexhedra", claims, 600);
    String admin = token("flexhedra", Map.of("groups", List.of("flexhedra-admin")), 600);
    service.get(good, customer.fleet()).is(200);
    service.get(admin, "tenants").is(200);
    service.get(token("flexhedra", claims, -600), customer.fleet()).is(401);
    service.get(token("the-pages", claims, 600), customer.fleet()).is(401);
    service.get(token("flexhedra", Map.of(), 600), "tenants").is(401);
    service
        .get(
            admin.substring(0, admin.lastIndexOf('.')) + good.substring(good.lastIndexOf('.')),
            "tenants")
        .is(401);
    service.get("not.a.token", "tenants").is(401);
  }
}
