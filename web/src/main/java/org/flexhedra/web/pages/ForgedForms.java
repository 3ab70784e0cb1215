package org.flexhedra.web.pages;

import io.smallrye.mutiny.Uni;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.web.http.ContentTypes;
import org.jboss.resteasy.reactive.server.ServerRequestFilter;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Completes Quarkus's guard against forms from other sites. */
public class ForgedForms {
  private final FailurePages failures;

  ForgedForms(FailurePages failures) {
    this.failures = failures;
  }

  /**
   * Its token only has to match a cookie, which a site on another port or subdomain can set. A
   * browser tells where a form came from.
   */
  @ServerRequestFilter
  public Optional<Response> refuseOtherOrigins(RoutingContext http) {
    HttpServerRequest request = http.request();
    String site = request.getHeader("Sec-Fetch-Site");
    String origin = request.getHeader("Origin");
    String host =
        Objects.requireNonNullElse(
            request.getHeader("X-Forwarded-Host"),
            Objects.requireNonNullElse(request.getHeader("Host"), ""));
    boolean isOwn =
        site != null
            ? site.equals("same-origin") || site.equals("none")
            : origin == null || origin.endsWith("://" + host);
    return isOwn || ContentTypes.isApi(http) || request.method().name().equals("GET")
        ? Optional.empty()
        : Optional.of(Response.status(400).build());
  }

  /** It refuses with a bare 400. This says why. */
  @ServerResponseFilter
  public Uni<Void> explain(ContainerResponseContext response, RoutingContext http) {
    if (response.getStatus() != 400 || response.hasEntity() || ContentTypes.isApi(http)) {
      return Uni.createFrom().voidItem();
    }
    return failures
        .of(
            http,
            403,
            "This form did not come from this service, or is too old. Load its page again.")
        .invoke(
            page -> {
              response.setStatus(page.getStatus());
              response.getHeaders().putAll(page.getHeaders());
              response.setEntity(page.getEntity());
            })
        .replaceWithVoid();
  }
}
