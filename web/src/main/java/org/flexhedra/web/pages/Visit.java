package org.flexhedra.web.pages;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.ws.rs.core.Response;
import java.time.Duration;
import org.flexhedra.persistence.Keys;
import org.flexhedra.web.core.Accounts;
import org.flexhedra.web.core.Caller;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Refusal;
import org.flexhedra.web.core.Secrets;
import org.jspecify.annotations.Nullable;

/**
 * A browser's request. Its cookie is a random token, and every form carries a hash of that token,
 * which no other site can know.
 */
@RequestScoped
public class Visit {
  private static final String COOKIE = "flexhedra";
  private static final Duration SIGNED_IN_FOR = Duration.ofHours(12);

  private final RoutingContext http;
  private final Accounts accounts;
  private final Keys keys;
  private final Screens screens;

  Visit(RoutingContext http, Accounts accounts, Keys keys, Screens screens) {
    this.http = http;
    this.accounts = accounts;
    this.keys = keys;
    this.screens = screens;
  }

  private String token() {
    var cookie = http.request().getCookie(COOKIE);
    return cookie == null ? "" : cookie.getValue();
  }

  private static String proofOf(String token) {
    return Secrets.hash("form " + token);
  }

  Caller caller() {
    return keys.signedIn(Secrets.hash(token()))
        .flatMap(accounts::ownerOf)
        .orElseThrow(() -> new Refusal(401, "Sign in first."));
  }

  /** The caller who sent a form. */
  Caller sender(@Nullable String proof) {
    requireOwnForm(proof);
    return caller();
  }

  private void requireOwnForm(@Nullable String proof) {
    if (token().isEmpty() || proof == null || !Secrets.same(proof, proofOf(token()))) {
      throw new Refusal(
          403, "This form did not come from this service, or is too old. Load its page again.");
    }
  }

  Fields query() {
    return Fields.of(http.queryParams());
  }

  /** A page for the caller. */
  Response show(String template, Caller caller, ObjectNode data) {
    return screens
        .render(
            template,
            data.put("proof", proofOf(token()))
                .put("who", caller.isAdmin() ? "Admin" : caller.tenant().name))
        .build();
  }

  Response signInPage(int status, String message) {
    String token = token().isEmpty() ? Secrets.random() : token();
    return screens
        .render(
            "sign-in",
            Fields.JSON.createObjectNode().put("proof", proofOf(token)).put("message", message))
        .status(status)
        .header("Set-Cookie", cookie(token))
        .build();
  }

  Response signIn(@Nullable String proof, String key) {
    requireOwnForm(proof);
    if (accounts.ownerOf(Secrets.hash(key)).isEmpty()) {
      return signInPage(401, "That key is wrong or revoked.");
    }
    // A new token, so that one planted beforehand is worth nothing.
    String token = Secrets.random();
    keys.signIn(Secrets.hash(token), Secrets.hash(key), SIGNED_IN_FOR);
    return Screens.redirect("/").header("Set-Cookie", cookie(token)).build();
  }

  Response signOut(@Nullable String proof) {
    requireOwnForm(proof);
    keys.signOut(Secrets.hash(token()));
    return Screens.redirect("/sign-in").build();
  }

  private String cookie(String token) {
    boolean secure =
        http.request().isSSL() || "https".equals(http.request().getHeader("X-Forwarded-Proto"));
    return COOKIE
        + "="
        + token.replaceAll("[^\\w-]", "")
        + "; Path=/; HttpOnly; SameSite=Lax"
        + (secure ? "; Secure" : "");
  }
}
