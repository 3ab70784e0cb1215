package org.flexhedra.web.pages.accounts;

import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.validation.Validator;
import jakarta.ws.rs.core.NewCookie;
import jakarta.ws.rs.core.Response;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.UUID;
import java.util.function.Supplier;
import org.flexhedra.service.accounts.ApiKey;
import org.flexhedra.service.accounts.Callers;
import org.flexhedra.service.accounts.IdempotentRequests;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.Tenants;
import org.flexhedra.web.pages.Confirmation;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.pages.forms.Form;
import org.flexhedra.web.security.CurrentCaller;
import org.flexhedra.web.security.SignInCookie;
import org.flexhedra.web.views.KeyBody;
import org.flexhedra.web.views.TenantBody;

/**
 * Does what the forms for tenants and keys ask, and sends the browser on with a confirmation. The
 * use cases refuse what only the admin may do.
 *
 * <p>A double click sends a form twice, and the browser shows only the second answer. So a form
 * that is sent again does nothing more, and gets the same answer, with the same new key.
 */
@RequestScoped
class AccountForms {
  private static final String NEW_KEY = "flexhedra-new-key";
  private static final List<String> OF_A_TENANT =
      List.of(
          "name",
          "solver",
          "max_sessions",
          "max_running_plans",
          "max_queued_plans",
          "max_seconds",
          "max_requests_per_second",
          "max_stations");

  private final RoutingContext http;
  private final CurrentCaller caller;
  private final Callers callers;
  private final Tenants tenants;
  private final IdempotentRequests repeats;
  private final Validator validator;

  AccountForms(
      RoutingContext http,
      CurrentCaller caller,
      Callers callers,
      Tenants tenants,
      IdempotentRequests repeats,
      Validator validator) {
    this.http = http;
    this.caller = caller;
    this.callers = callers;
    this.tenants = tenants;
    this.repeats = repeats;
    this.validator = validator;
  }

  /** What tells the forms of one loading of a page from those of the next. */
  static String newMark() {
    return UUID.randomUUID().toString();
  }

  /** The page with a tenant's keys, for whoever is asking. */
  String pageOf(UUID tenantId) {
    return caller.get().isAdmin() ? "/admin/" + tenantId : "/keys";
  }

  Response act(Form form, String tenantId) {
    String sending =
        form.text("mark").isEmpty() ? newMark() : new TreeMap<>(form.texts()).toString();
    Response.ResponseBuilder next =
        switch (form.text("action")) {
          case "create" -> create(form, sending);
          case "save" -> save(form, tenantId);
          case "delete" -> delete(form, tenantId, sending);
          case "key" -> addKey(form, tenantId, sending);
          case "revoke" -> revokeKey(form, tenantId, sending);
          default -> throw Form.noAction();
        };
    return next.build();
  }

  private Response.ResponseBuilder create(Form form, String sending) {
    TenantBody values = form.body(TenantBody.class, validator, OF_A_TENANT.toArray(String[]::new));
    String key = keyFor(sending);
    String page = pageOf(once(sending, () -> tenants.create(caller.get(), values.toChange(), key)));
    return done(page, "The tenant" + nameIn(form) + " has been added.")
        .cookie(carrying(key, page, 60));
  }

  /** Only what was edited is saved, so that an older form undoes nothing that was changed since. */
  private Response.ResponseBuilder save(Form form, String tenantId) {
    String[] edited =
        OF_A_TENANT.stream()
            .filter(
                field ->
                    !form.text(field).isEmpty()
                        && !form.text(field).equals(form.text("was_" + field)))
            .toArray(String[]::new);
    UUID id =
        tenants
            .change(
                caller.get(), tenantId, form.body(TenantBody.class, validator, edited).toChange())
            .id();
    return done(
        pageOf(id),
        edited.length == 0
            ? "Nothing was edited, so nothing has changed."
            : "Your changes have been saved.");
  }

  private Response.ResponseBuilder delete(Form form, String tenantId, String sending) {
    once(
        sending,
        () -> {
          tenants.remove(caller.get(), tenantId);
          return UUID.fromString(tenantId);
        });
    return done("/admin", "The tenant" + nameIn(form) + " has been deleted.");
  }

  private Response.ResponseBuilder addKey(Form form, String tenantId, String sending) {
    String page = pageOf(tenants.find(caller.get(), tenantId).id());
    KeyBody values = form.body(KeyBody.class, validator, "name");
    String key = keyFor(sending);
    once(sending, () -> tenants.addKey(caller.get(), tenantId, key, values.strippedName()));
    return done(page, "The key" + nameIn(form) + " has been added.")
        .cookie(carrying(key, page, 60));
  }

  private Response.ResponseBuilder revokeKey(Form form, String tenantId, String sending) {
    String page = pageOf(tenants.find(caller.get(), tenantId).id());
    once(
        sending,
        () -> {
          tenants.revokeKey(caller.get(), tenantId, form.text("key"));
          return UUID.fromString(form.text("key"));
        });
    String revoked = "The key" + nameIn(form) + " has been revoked.";
    return callers.withToken(SignInCookie.tokenOf(http)).isPresent()
        ? done(page, revoked)
        : done("/sign-in", revoked + " You had signed in with it, so sign in with another.");
  }

  private UUID once(String sending, Supplier<UUID> action) {
    return repeats.once(caller.get(), sending, "a form", new byte[0], action);
  }

  /** Only a key's hash is stored, so the second answer has to work the key out again. */
  private String keyFor(String sending) {
    return Secrets.derived(SignInCookie.tokenOf(http), sending);
  }

  private static String nameIn(Form form) {
    return form.text("name").isEmpty() ? "" : " “" + form.text("name") + "”";
  }

  /** After a redirect, a reload repeats nothing. */
  private static Response.ResponseBuilder done(String page, String confirmation) {
    return Screens.redirect(page).cookie(Confirmation.of(confirmation));
  }

  /** The secret of the one of these keys that has just been made, or else an empty text. */
  String newKeyAmong(List<ApiKey> keys) {
    return Optional.ofNullable(http.request().getCookie(NEW_KEY))
        .map(cookie -> cookie.getValue())
        .filter(secret -> keys.stream().anyMatch(key -> key.matches(secret)))
        .orElse("");
  }

  /** The cookie that keeps a page from showing its new key a second time. */
  static NewCookie forgettingNewKey(String page) {
    return carrying("", page, 0);
  }

  private static NewCookie carrying(String key, String page, int seconds) {
    return new NewCookie.Builder(NEW_KEY)
        .value(key)
        .path(page)
        .httpOnly(true)
        .sameSite(NewCookie.SameSite.STRICT)
        .maxAge(seconds)
        .build();
  }
}
