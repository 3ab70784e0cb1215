package org.flexhedra.web.http;

import io.quarkus.vertx.http.runtime.filters.Filters;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.ws.rs.core.MediaType;
import java.util.List;
import java.util.Objects;

/** Sets each request's content type to what its route takes, before any route is chosen. */
public class ContentTypes {
  private static final String HEADER = "Content-Type";
  private static final int PRIORITY = 500;

  /** Whether a request is for the API, and not for a page. */
  public static boolean isApi(RoutingContext http) {
    return http.normalizedPath().startsWith("/api/");
  }

  void register(@Observes Filters filters) {
    filters.register(
        http -> {
          http.request().headers().set(HEADER, typeFor(http));
          if (isApi(http)) {
            // Where only a refusal has a body, a generated client accepts nothing else. The router
            // would refuse that with a 406.
            if ("application/problem+json".equals(http.request().getHeader("Accept"))) {
              http.request().headers().remove("Accept");
            }
            // Quarkus checks every route against forged forms, and the API has no use for its
            // cookie.
            http.request().headers().remove("Cookie");
            http.addHeadersEndHandler(
                head -> http.response().removeCookies("flexhedra-proof", false));
          }
          http.next();
        },
        PRIORITY);
  }

  private static String typeFor(RoutingContext http) {
    // The API ignores the type that is stated: curl calls anything a form, and a file's kind is
    // told by its content.
    if (isApi(http)) {
      return http.normalizedPath().matches(".*/(sessions|history)/?")
          ? MediaType.APPLICATION_OCTET_STREAM
          : MediaType.APPLICATION_JSON;
    }
    if (List.of("GET", "HEAD").contains(http.request().method().name())) {
      return MediaType.WILDCARD;
    }
    // The check against forged forms passes over a request with no type.
    return Objects.requireNonNullElse(
        http.request().getHeader(HEADER), MediaType.APPLICATION_FORM_URLENCODED);
  }
}
