package org.flexhedra.web.pages;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.quarkus.qute.Engine;
import jakarta.inject.Singleton;
import jakarta.ws.rs.core.Response;
import java.util.Map;
import org.flexhedra.web.core.Fields;

/**
 * Renders templates. They see only maps and texts, so they need no reflection, and Qute escapes
 * every value.
 */
@Singleton
public class Screens {
  private static final String POLICY =
      "default-src 'none'; style-src 'self'; img-src data:; frame-src 'self'; form-action 'self';"
          + " frame-ancestors 'none'; base-uri 'none'";

  private final Engine templates;

  Screens(Engine templates) {
    this.templates = templates;
  }

  Response.ResponseBuilder render(String template, ObjectNode data) {
    return Response.ok(
            templates.getTemplate(template).render(Fields.JSON.convertValue(data, Map.class)),
            "text/html; charset=utf-8")
        .header("Content-Security-Policy", POLICY);
  }

  /** The page that says what went wrong. */
  public Response failure(int status, String message) {
    return render("failure", Fields.JSON.createObjectNode().put("message", message))
        .status(status)
        .build();
  }

  /** Sends the browser to a path on this host. */
  public static Response.ResponseBuilder redirect(String path) {
    return Response.status(303).header("Location", path);
  }
}
