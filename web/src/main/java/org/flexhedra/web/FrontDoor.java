package org.flexhedra.web;

import io.netty.handler.codec.http.TooLongHttpHeaderException;
import io.netty.handler.codec.http.TooLongHttpLineException;
import io.quarkus.vertx.VertxOptionsCustomizer;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.impl.HttpServerConnection;
import io.vertx.core.spi.tracing.SpanKind;
import io.vertx.core.spi.tracing.TagExtractor;
import io.vertx.core.spi.tracing.VertxTracer;
import io.vertx.core.tracing.TracingOptions;
import io.vertx.core.tracing.TracingPolicy;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import jakarta.enterprise.event.Observes;
import jakarta.inject.Singleton;
import java.net.URI;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.web.http.ContentTypes;
import org.flexhedra.web.http.RequestIds;
import org.flexhedra.web.http.SizeLimit;
import org.flexhedra.web.pages.FailurePages;
import org.flexhedra.web.pages.Screens;
import org.flexhedra.web.views.ProblemView;
import org.flexhedra.web.views.StationView;
import org.jboss.logging.Logger;
import org.jboss.logging.MDC;
import org.jspecify.annotations.Nullable;

/**
 * What happens before any route: a request gets its id and its line in the log, and what Vert.x
 * would refuse with no body gets a problem or a page.
 */
@Singleton
class FrontDoor implements VertxOptionsCustomizer {
  private static final Logger LOG = Logger.getLogger("org.flexhedra.requests");

  void register(@Observes Router router, SizeLimit limit, FailurePages pages) {
    router
        .route()
        .order(Integer.MIN_VALUE)
        .handler(
            http -> {
              HttpServerRequest request = http.request();
              MDC.put(RequestIds.IN_THE_LOG, RequestIds.of(request));
              long start = System.nanoTime();
              if (!request.path().startsWith("/q/")) {
                http.addEndHandler(
                    end -> {
                      if (!isQuietPoll(http)) {
                        log(
                            request,
                            (end.succeeded() ? "" : "cut off ")
                                + "after "
                                + (System.nanoTime() - start) / 1_000_000
                                + " ms");
                      }
                    });
              }
              problemOf(http, limit)
                  .ifPresentOrElse(problem -> refuse(http, problem, pages), http::next);
            });
    // A request with no host or no path fails before the first route.
    router
        .route()
        .order(Integer.MIN_VALUE)
        .failureHandler(
            http -> {
              if (http.statusCode() / 100 == 4
                  && !http.response().headers().contains(RequestIds.HEADER)) {
                refuse(http.request(), ProblemView.ofRoute(http.statusCode()));
                log(http.request(), "as it could not be read");
              } else {
                http.next();
              }
            });
    for (int status : new int[] {400, 404, 405, 406, 413, 415}) {
      router.errorHandler(status, http -> refuse(http, ProblemView.ofRoute(status), pages));
    }
  }

  /** An open page asks every few seconds whether there is news, which would fill the log. */
  private static boolean isQuietPoll(RoutingContext http) {
    return Screens.isInBackground(http)
        && !ContentTypes.isApi(http)
        && http.request().method().name().equals("GET")
        && http.response().getStatusCode() < 300;
  }

  private static Optional<ProblemView> problemOf(RoutingContext http, SizeLimit limit) {
    try {
      Objects.requireNonNull(URI.create(http.request().uri()));
      boolean isApi = ContentTypes.isApi(http);
      http.queryParams();
      limit.require(
          Long.parseLong(
              Objects.requireNonNullElse(http.request().getHeader("Content-Length"), "0")));
      // Quarkus reads a form by itself, so its length must be known beforehand.
      return !isApi
              && !http.request().method().name().equals("GET")
              && !http.request().headers().contains("Content-Length")
              && (http.request().headers().contains("Transfer-Encoding")
                  || http.request().version() == io.vertx.core.http.HttpVersion.HTTP_2)
          ? Optional.of(
              ProblemView.of(
                  411, "length-required", "The form has no length. Send Content-Length."))
          : Optional.empty();
    } catch (InvalidInputException tooLarge) {
      return Optional.of(ProblemView.of(tooLarge));
    } catch (RuntimeException malformed) {
      return Optional.of(
          ProblemView.of(
              400,
              "malformed-request",
              "The address cannot be decoded. Escape its values, and write % as %25."));
    }
  }

  /**
   * Quarkus has no hook for a request that is no HTTP. A tracer sees its connection in time to set
   * one.
   */
  @Override
  @SuppressWarnings("deprecation") // Its successor is a builder that Quarkus does not hand out.
  public void accept(VertxOptions options) {
    options.setTracingOptions(
        new TracingOptions()
            .setFactory(
                unused ->
                    new VertxTracer<Object, Object>() {
                      @Override
                      public <R> @Nullable Object receiveRequest(
                          io.vertx.core.Context context,
                          SpanKind kind,
                          TracingPolicy policy,
                          R request,
                          String operation,
                          Iterable<Map.Entry<String, String>> headers,
                          TagExtractor<R> tags) {
                        if (request instanceof HttpServerRequest http
                            && http.decoderResult().isFailure()
                            && http.connection() instanceof HttpServerConnection connection) {
                          connection.invalidRequestHandler(FrontDoor::refuseInvalid);
                        }
                        return null;
                      }
                    }));
  }

  private static void refuseInvalid(HttpServerRequest request) {
    Throwable cause = request.decoderResult().cause();
    refuse(
        request,
        cause instanceof TooLongHttpLineException
            ? ProblemView.of(
                414, "address-too-long", "The address is too long. Send a shorter query.")
            : cause instanceof TooLongHttpHeaderException
                ? ProblemView.of(431, "headers-too-large", "The headers are too large. Send fewer.")
                : ProblemView.of(
                    400,
                    "malformed-request",
                    "The request is no valid HTTP. Escape spaces in the address, and check the"
                        + " headers."));
    log(request, "as it could not be read");
  }

  /** A browser that opens a page gets a page. The address may be too broken to be normalised. */
  private static void refuse(RoutingContext http, ProblemView problem, FailurePages pages) {
    HttpServerRequest request = http.request();
    if (String.valueOf(request.path()).startsWith("/api/")
        || !String.valueOf(request.getHeader("Accept")).contains("text/html")) {
      refuse(request, problem);
      return;
    }
    pages
        .of(http, problem)
        .subscribe()
        .with(
            page -> {
              Map<String, String> headers = new HashMap<>();
              page.getHeaders()
                  .keySet()
                  .forEach(name -> headers.put(name, page.getHeaderString(name)));
              refuse(
                  request, page.getStatus(), headers, Buffer.buffer(page.getEntity().toString()));
            },
            failure -> refuse(request, problem));
  }

  private static void refuse(HttpServerRequest request, ProblemView problem) {
    refuse(
        request,
        problem.status(),
        Map.of("Content-Type", ProblemView.MEDIA_TYPE),
        Buffer.buffer(problem.toJson(RequestIds.of(request))));
  }

  private static void refuse(
      HttpServerRequest request, int status, Map<String, String> headers, Buffer body) {
    if (request.response().headWritten()) {
      return;
    }
    headers.forEach(request.response()::putHeader);
    request.response().setStatusCode(status).putHeader("Connection", "close").end(body);
    // A client that is still sending gets a moment to read the answer.
    request.handler(dropped -> {}).resume();
    io.vertx.core.Vertx.currentContext()
        .owner()
        .setTimer(1000, timer -> request.connection().close());
  }

  private static void log(HttpServerRequest request, String how) {
    MDC.put(RequestIds.IN_THE_LOG, RequestIds.of(request));
    LOG.infof(
        "%s %s: %d %s",
        request.method(),
        // A driver's link is all that lets somebody in to that page.
        String.valueOf(request.path())
            .replaceAll("\\p{C}", "?")
            .replaceFirst(
                "(?i)" + StationView.DRIVERS_PATH + ".+", StationView.DRIVERS_PATH + "LINK"),
        request.response().getStatusCode(),
        how);
  }
}
