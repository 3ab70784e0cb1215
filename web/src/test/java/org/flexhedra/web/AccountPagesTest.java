package org.flexhedra.web;

import static org.assertj.core.api.Assertions.assertThat;
import static org.flexhedra.web.Running.ONE_CAR;
import static org.flexhedra.web.Running.service;
import static org.flexhedra.web.Service.ADMIN;

import com.fasterxml.jackson.databind.JsonNode;
import com.microsoft.playwright.BrowserContext;
import com.microsoft.playwright.Page;
import com.microsoft.playwright.Response;
import java.util.List;
import java.util.Map;
import org.flexhedra.web.Service.Customer;
import org.flexhedra.web.Service.Reply;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(Running.class)
class AccountPagesTest {
  /** Presses a button twice. As in a double click, the browser never sees the first answer. */
  private static void pressTwice(Visitor visitor, String button) {
    visitor
        .page
        .locator("button:text-is('" + button + "')")
        .evaluate(
            "button => fetch(button.form.getAttribute('action'), {method: 'POST', redirect:"
                + " 'manual', body: new FormData(button.form, button)}).then(() => null)");
    for (String cookie : List.of("flexhedra-new-key", "flexhedra-done")) {
      visitor.page.context().clearCookies(new BrowserContext.ClearCookiesOptions().setName(cookie));
    }
    visitor.press(button);
  }

  @Test
  void apiTellsEachKeysNameEndAndUse() {
    Customer customer = service.customer("", ONE_CAR);
    String keys = "tenants/" + customer.id() + "/keys";
    Reply made =
        service
            .send(customer.key(), "POST", keys, "{\"name\": \" Billing \"}", "Idempotency-Key", "k")
            .is(201);
    String secret = made.get("/api_key");
    assertThat(made.get("/name")).isEqualTo("Billing");
    assertThat(made.get("/last_characters")).isEqualTo(secret.substring(secret.length() - 4));
    JsonNode listed = service.get(customer.key(), keys).json().get("items");
    assertThat(listed.findValuesAsText("name")).containsExactly("First key", "Billing");
    assertThat(listed.findValuesAsText("current")).containsExactly("true", "false");
    assertThat(listed).map(key -> key.has("last_used_at")).containsExactly(true, false);
    assertThat(listed.toString()).doesNotContain(secret);
    listed = service.get(secret, keys).json().get("items");
    assertThat(listed.findValuesAsText("current")).containsExactly("false", "true");
    assertThat(listed).allMatch(key -> key.has("last_used_at"));

    assertThat(service.send(secret, "POST", keys, null).is(201).json().has("name")).isFalse();
    service.send(customer.key(), "DELETE", keys + "/" + made.get("/id"), null).is(204);
    Reply repeated =
        service
            .send(customer.key(), "POST", keys, "{\"name\": \" Billing \"}", "Idempotency-Key", "k")
            .is(201);
    assertThat(repeated.get("/id")).isEqualTo(made.get("/id"));
    assertThat(repeated.json().has("api_key")).isFalse();
  }

  @Test
  void apiAddsAKeyWhateverTheBodyAsItWasReleased() {
    Customer customer = service.customer("", ONE_CAR);
    String keys = "tenants/" + customer.id() + "/keys";
    for (String body :
        List.of(
            "null",
            "[]",
            "\"Billing\"",
            "a=b",
            "{",
            "{\"label\": 1}",
            "{\"name\": \" \"}",
            "{\"name\": {}}",
            "x".repeat(2 << 20))) {
      assertThat(service.send(customer.key(), "POST", keys, body).is(201).json().has("name"))
          .isFalse();
    }
    String named = "{\"name\": \"Billing\", \"scopes\": []}";
    Reply made = service.send(customer.key(), "POST", keys, named, "Idempotency-Key", "k").is(201);
    assertThat(made.get("/name")).isEqualTo("Billing");
    assertThat(
            service
                .send(customer.key(), "POST", keys, "{}", "Idempotency-Key", "k")
                .is(201)
                .get("/id"))
        .isEqualTo(made.get("/id"));
  }

  @Test
  void tenantTellsItsKeysApartAndIsAskedBeforeRevokingOne() {
    Customer customer = service.customer("", ONE_CAR);
    try (Visitor visitor = new Visitor(customer.key())) {
      Page page = visitor.page;
      visitor.go("keys");
      assertThat(visitor.text("#keys tbody"))
          .contains("First key", "In use here", "add another first");
      page.fill("[name=name]", "<i>Billing</i>");
      pressTwice(visitor, "New key");
      String secret = visitor.text("#new-key");
      assertThat(visitor.text("#confirmation"))
          .isEqualTo("The key “<i>Billing</i>” has been added.");
      assertThat(page.locator("#keys tbody tr").count()).isEqualTo(2);
      assertThat(visitor.text("#keys tr:has-text('Billing')"))
          .contains("…" + secret.substring(secret.length() - 4), "Never")
          .doesNotContain("In use here");
      visitor.check("named-keys");
      service.get(secret, customer.fleet()).is(200);
      page.reload();
      assertThat(visitor.text("main")).doesNotContain("Never", "has been added", secret);

      page.click("tr:has-text('Billing') >> text=Revoke");
      page.click("text=Keep it");
      visitor.reachAndEnter("tr:has-text('First key') button");
      page.waitForURL("**/keys?revoke=*");
      assertThat(visitor.text("main"))
          .contains("Revoke “First key”?", "You signed in with this key");
      visitor.check("revoke");
      service.get(customer.key(), customer.fleet()).is(200);
      visitor.press("Revoke the key");
      assertThat(visitor.text("#confirmation"))
          .contains("“First key” has been revoked", "sign in with another");
      service.get(customer.key(), customer.fleet()).is(401);
      service.get(secret, customer.fleet()).is(200);
    }
  }

  @Test
  void adminAddsFindsChangesAndDeletesATenantOnceEach() {
    service.customer("", ONE_CAR);
    try (Visitor visitor = new Visitor(ADMIN)) {
      Page page = visitor.page;
      page.fill("[name=name]", "Zürich <i>West</i>");
      pressTwice(visitor, "Add tenant");
      assertThat(visitor.text("#confirmation"))
          .isEqualTo("The tenant “Zürich <i>West</i>” has been added.");
      String key = visitor.text("#new-key");
      String tenant = "tenants/" + service.get(key, "tenant").is(200).get("/id");
      visitor.check("tenant");

      page.click("nav >> text=Tenants");
      page.fill("[name=q]", "ZÜRICH");
      visitor.press("Search");
      page.waitForURL("**/admin?q=*");
      assertThat(page.locator("#tenants tbody a").allInnerTexts())
          .containsExactly("Zürich <i>West</i>");
      visitor.check("tenant-search");

      page.click("#tenants tbody a");
      page.fill("[name=max_seconds]", "60");
      service.send(key, "PATCH", tenant, "{\"solver\": \"clarabel\"}").is(200);
      service.send(ADMIN, "PATCH", tenant, "{\"max_requests_per_second\": 500}").is(200);
      visitor.press("Save");
      assertThat(visitor.text("#confirmation")).isEqualTo("Your changes have been saved.");
      assertThat(List.of("/solver", "/max_seconds", "/max_requests_per_second"))
          .map(service.get(key, tenant)::get)
          .containsExactly("clarabel", "60", "500");
      page.selectOption("[name=solver]", "ojalgo");
      page.fill("[name=max_requests_per_second]", "0");
      visitor.press("Save");
      assertThat(List.of("/solver", "/max_requests_per_second"))
          .map(service.get(key, tenant)::get)
          .containsExactly("ojalgo", "null");

      visitor.press("Revoke");
      assertThat(visitor.text(".notice")).contains("last key");
      pressTwice(visitor, "Revoke the key");
      assertThat(visitor.text("main")).contains("“First key” has been revoked", "has no keys");
      page.click("text=Delete this tenant");
      pressTwice(visitor, "Delete it, with its fleets and plans");
      assertThat(visitor.text("#confirmation"))
          .isEqualTo("The tenant “Zürich <i>West</i>” has been deleted.");
      service.get(ADMIN, tenant).is(404);
    }
  }

  private static void assertKeepsItsBearings(Visitor visitor, Response failure, int status) {
    assertThat(failure.status()).as(failure.url()).isEqualTo(status);
    assertThat(visitor.text("header"))
        .as(failure.url())
        .contains("Fleets", "Keys", "Depot", "Sign out");
    assertThat(visitor.text("#request-id")).isEqualTo(failure.headerValue("X-Request-Id"));
  }

  @Test
  void errorPagesKeepTheNavigationAndShowTheRequestsId() {
    try (Visitor visitor = new Visitor(service.customer("", ONE_CAR).key())) {
      Page page = visitor.page;
      visitor.go("keys");
      page.evaluate("document.querySelector('main [name=proof]').value = 'A'.repeat(22)");
      assertKeepsItsBearings(
          visitor, page.waitForResponse("**/keys", () -> visitor.press("New key")), 403);
      Map.of(
              "admin",
              403,
              "fleets/unknown",
              404,
              "sign-out",
              405,
              "?offset=x",
              400,
              "fleets/%zz",
              400)
          .forEach((path, status) -> assertKeepsItsBearings(visitor, visitor.go(path), status));
      assertKeepsItsBearings(visitor, visitor.go("nothing/here"), 404);
      visitor.check("not-found");
      visitor.press("Sign out");
      assertThat(visitor.text("#confirmation")).isEqualTo("You have signed out.");
      assertThat(visitor.go("nothing/here").status()).isEqualTo(404);
      assertThat(visitor.text("header")).doesNotContain("Depot", "Sign out");
    }
  }
}
