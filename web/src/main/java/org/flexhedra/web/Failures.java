package org.flexhedra.web;

import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.ForbiddenException;
import io.quarkus.security.UnauthorizedException;
import io.smallrye.mutiny.Uni;
import io.vertx.ext.web.RoutingContext;
import jakarta.validation.ConstraintViolationException;
import jakarta.ws.rs.WebApplicationException;
import jakarta.ws.rs.core.Response;
import java.util.Objects;
import java.util.stream.Stream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Message;
import org.flexhedra.service.StorageDownException;
import org.flexhedra.service.accounts.Caller;
import org.flexhedra.web.http.Bodies;
import org.flexhedra.web.http.ContentTypes;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.pages.FailurePages;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.security.WantedPage;
import org.flexhedra.web.views.ProblemView;
import org.jboss.logging.Logger;
import org.jboss.resteasy.reactive.server.ServerExceptionMapper;

/** Turns whatever goes wrong into an RFC 9457 problem, or for a browser into a page. */
public class Failures {
  private static final Logger LOG = Logger.getLogger(Failures.class);
  private final FailurePages pages;

  Failures(FailurePages pages) {
    this.pages = pages;
  }

  /** The answer to a failure. Quarkus has mappers of its own for the kinds that are named. */
  @ServerExceptionMapper({
    Throwable.class,
    WebApplicationException.class,
    ConstraintViolationException.class,
    AuthenticationFailedException.class,
    UnauthorizedException.class,
    ForbiddenException.class
  })
  public Uni<Response> answer(Throwable failure, RoutingContext http) {
    // The client has gone, which is no fault.
    if (http.response().closed()) {
      return now(Response.status(400));
    }
    ProblemView problem = problemOf(failure);
    if (!ContentTypes.isApi(http)) {
      return problem.status() == 401
          ? now(Screens.redirect("/sign-in").cookie(WantedPage.remembered(http)))
          : pages.of(http, problem, messageOf(failure, problem));
    }
    return now(
        Response.status(problem.status())
            .type(ProblemView.MEDIA_TYPE)
            .entity(problem.toJson(RequestIds.of(http.request())))
            .header("WWW-Authenticate", problem.status() == 401 ? "Bearer" : null)
            .header("Retry-After", problem.retryAfterSeconds()));
  }

  private static Uni<Response> now(Response.ResponseBuilder answer) {
    return Uni.createFrom().item(answer.build());
  }

  private static Message messageOf(Throwable failure, ProblemView problem) {
    return Stream.iterate(failure, Objects::nonNull, Throwable::getCause)
        .flatMap(
            cause ->
                cause instanceof InvalidInputException refused
                    ? Stream.of(refused.message())
                    : Stream.empty())
        .findFirst()
        .orElseGet(() -> Message.of(problem.detail()));
  }

  private static ProblemView problemOf(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof StorageDownException) {
        LOG.warn("The database failed.", failure);
      }
      if (cause instanceof InvalidInputException refused) {
        return ProblemView.of(refused);
      }
      if (cause instanceof OutOfMemoryError) {
        LOG.warn("A request ran out of memory.", failure);
        return ProblemView.of(
            new InvalidInputException(
                ErrorKind.TOO_LARGE, "This is too large for the service's memory. Send less."));
      }
    }
    if (failure instanceof ConstraintViolationException broken) {
      return ProblemView.of(Bodies.refusal(broken.getConstraintViolations()));
    }
    if (failure instanceof AuthenticationFailedException
        || failure instanceof UnauthorizedException) {
      return ProblemView.of(
          new InvalidInputException(
              ErrorKind.UNAUTHENTICATED,
              "The key is missing, wrong or revoked. Send it as Authorization: Bearer KEY."));
    }
    if (failure instanceof ForbiddenException) {
      return ProblemView.of(Caller.wrongKind());
    }
    if (failure instanceof WebApplicationException http) {
      return ProblemView.ofRoute(http.getResponse().getStatus());
    }
    LOG.error("A request met a fault.", failure);
    return ProblemView.of(
        500, "fault", "This is a fault in Flexhedra. Please report it, with the request's id.");
  }
}
