package org.flexhedra.web.security;

import io.vertx.ext.web.RoutingContext;

/** The service's address as whoever is asking knows it, which may be a proxy's. */
public final class Origin {
  private Origin() {}

  /** The scheme and the host, with no slash at the end. */
  public static String of(RoutingContext http) {
    return (SignInCookie.isSecure(http) ? "https://" : "http://") + http.request().authority();
  }
}
