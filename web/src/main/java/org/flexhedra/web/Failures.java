package org.flexhedra.web;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.vertx.core.http.HttpServerRequest;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.sql.SQLException;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.web.core.Fields;
import org.flexhedra.web.core.Refusal;
import org.flexhedra.web.pages.Screens;
import org.hibernate.exception.ConstraintViolationException;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Turns whatever goes wrong into an RFC 9457 problem, or for a browser into a page. */
public class Failures {
  private static final Logger LOG = Logger.getLogger(Failures.class);

  private final Screens screens;

  Failures(Screens screens) {
    this.screens = screens;
  }

  /** The answer to a failure. */
  @ServerExceptionMapper({Throwable.class, WebApplicationException.class})
  public Response answer(Throwable failure, HttpServerRequest request) {
    Refusal refusal = refusalOf(failure);
    String detail = Refusal.inRequestTerms(String.valueOf(refusal.getMessage()));
    if (!request.path().startsWith("/api/")) {
      return refusal.status == 401
          ? Screens.redirect("/sign-in").build()
          : screens.failure(refusal.status, detail);
    }
    Response.Status known = Response.Status.fromStatusCode(refusal.status);
    ObjectNode problem =
        Fields.JSON
            .createObjectNode()
            .put("type", "about:blank")
            .put("title", known == null ? "Unprocessable Content" : known.getReasonPhrase())
            .put("status", refusal.status)
            .put("detail", detail);
    return Response.status(refusal.status)
        .type("application/problem+json")
        .entity(problem.toString().getBytes(UTF_8))
        .header("WWW-Authenticate", refusal.status == 401 ? "Bearer" : null)
        .header("Retry-After", (refusal.status == 429 || refusal.status == 503) ? 5 : null)
        .build();
  }

  private static Refusal refusalOf(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof Refusal refusal) {
        return refusal;
      }
      if (cause instanceof InvalidInputException) {
        return new Refusal(400, String.valueOf(cause.getMessage()));
      }
      if (cause instanceof WebApplicationException http) {
        return new Refusal(
            http.getResponse().getStatus(),
            "No route takes this method, address and media type. See /q/openapi.");
      }
      if (cause instanceof ConstraintViolationException) {
        return new Refusal(
            409, "What this request needs was changed or deleted meanwhile. Try again.");
      }
      if (cause instanceof OutOfMemoryError) {
        return new Refusal(413, "This is too large for the service's memory. Send less.");
      }
      if (cause instanceof SQLException) {
        LOG.warn("The database failed.", failure);
        return new Refusal(503, "The database is unavailable. Try again.");
      }
    }
    LOG.error("A request met a fault.", failure);
    return new Refusal(500, "This is a fault in Flexhedra. Please report it, with the time.");
  }
}
