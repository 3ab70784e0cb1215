package org.flexhedra.web.pages;

import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.container.ContainerResponseContext;
import org.jboss.resteasy.reactive.server.ServerResponseFilter;

/**
 * A script would follow a redirect by itself, and put a whole page into a part of one. htmx has a
 * header for it.
 */
public class BackgroundRedirects {
  @ServerResponseFilter
  public void tellTheScript(ContainerResponseContext response, RoutingContext http) {
    if (response.getStatus() == 303 && Screens.isInBackground(http)) {
      response.setStatus(204);
      response.getHeaders().add("HX-Redirect", response.getHeaderString("Location"));
    }
  }
}
