package org.flexhedra.web.pages;

import io.quarkus.qute.TemplateInstance;
import io.vertx.ext.web.RoutingContext;
import jakarta.ws.rs.core.Response;

/** Sends pages. Qute escapes every value. */
public final class Screens {
  private static final String POLICY =
      "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src 'self';"
          + " form-action 'self'; frame-ancestors 'none'; base-uri 'none'";

  private Screens() {}

  public static Response.ResponseBuilder page(TemplateInstance template) {
    return Response.ok(template.render(), "text/html; charset=utf-8")
        .header("Content-Security-Policy", POLICY)

        // A driver's link is secret, so no page passes its path on. With no referrer at all, a
        // browser would also hide the Origin of a form.
        .header("Referrer-Policy", "strict-origin");
  }

  /** Sends the browser to a path on this host. */
  public static Response.ResponseBuilder redirect(String path) {
    return Response.status(303).header("Location", path);
  }

  /** Whether a page's script made this request, and will put the answer into that page. */
  public static boolean isInBackground(RoutingContext http) {
    return http.request().headers().contains("HX-Request");
  }

  /** Has a page that asked in the background load itself again. */
  public static Response reload() {
    return Response.noContent().header("HX-Refresh", "true").build();
  }
}
