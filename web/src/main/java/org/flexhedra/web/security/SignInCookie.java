package org.flexhedra.web.security;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.NewCookie;

/** The cookie that holds a browser's random token. */
public final class SignInCookie {
  private static final String NAME = "flexhedra";

  private SignInCookie() {}

  /** The token, or an empty text. */
  public static String tokenOf(RoutingContext http) {
    var cookie = http.request().getCookie(NAME);
    return cookie == null ? "" : cookie.getValue();
  }

  public static NewCookie of(String token, RoutingContext http) {
    return new NewCookie.Builder(NAME)
        .value(token)
        .path("/")
        .httpOnly(true)
        .sameSite(NewCookie.SameSite.LAX)
        .secure(isSecure(http))
        .build();
  }

  /** Whether the browser speaks TLS, with us or with a proxy. */
  public static boolean isSecure(RoutingContext http) {
    return http.request().isSSL() || "https".equals(http.request().getHeader("X-Forwarded-Proto"));
  }
}
