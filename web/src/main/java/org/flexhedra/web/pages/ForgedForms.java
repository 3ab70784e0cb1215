package org.flexhedra.web.pages;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import jakarta.ws.rs.core.Response;
import org.flexhedra.web.http.ContentTypes;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/** Quarkus refuses a form without its token with a bare 400. This says why. */
public class ForgedForms {
  @ServerResponseFilter
  public void explain(ContainerResponseContext response, RoutingContext http) {
    if (response.getStatus() == 400 && !response.hasEntity() && !ContentTypes.isApi(http)) {
      Response page =
          Screens.failure(
              403, "This form did not come from this service, or is too old. Load its page again.");
      response.setStatus(page.getStatus());
      response.getHeaders().putAll(page.getHeaders());
      response.setEntity(page.getEntity());
    }
  }
}
