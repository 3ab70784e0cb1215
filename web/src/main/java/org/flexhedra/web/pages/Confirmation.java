package org.flexhedra.web.pages;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.vertx.core.http.Cookie;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.context.RequestScoped;
import jakarta.inject.Named;
import jakarta.ws.rs.core.NewCookie;
import java.util.Base64;

/** Says what an action did, once, at the top of the page that the browser is sent to next. */
@Named
@RequestScoped
public class Confirmation {
  private static final String NAME = "flexhedra-done";
  private final RoutingContext http;

  Confirmation(RoutingContext http) {
    this.http = http;
  }

  /** The cookie that carries a sentence across a redirect. */
  public static NewCookie of(String sentence) {
    return new NewCookie.Builder(NAME)
        .value(Base64.getUrlEncoder().withoutPadding().encodeToString(sentence.getBytes(UTF_8)))
        .path("/")
        .httpOnly(true)
        .sameSite(NewCookie.SameSite.STRICT)
        .maxAge(60)
        .build();
  }

  /** The sentence that is waiting, or an empty text. No later page will show it. */
  public String take() {
    Cookie cookie = http.request().getCookie(NAME);
    // A page that only renews a part of itself would not show it.
    if (cookie == null || Screens.isInBackground(http)) {
      return "";
    }
    String encoded = cookie.getValue();
    cookie.setValue("").setPath("/").setMaxAge(0);
    try {
      return new String(Base64.getUrlDecoder().decode(encoded), UTF_8);
    } catch (IllegalArgumentException notOurs) {
      return "";
    }
  }
}
