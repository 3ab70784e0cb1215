package org.flexhedra.web.http;

import io.vertx.core.http.HttpServerRequest;
import java.util.Objects;
import java.util.UUID;

/** Each request's id, which its reply and its lines in the log carry. */
public final class RequestIds {
  public static final String HEADER = "X-Request-Id";
  public static final String IN_THE_LOG = "request_id";

  private RequestIds() {}

  /** The id that a proxy or the caller gave, if it is plain, or else a new one. */
  public static String of(HttpServerRequest request) {
    if (!request.response().headers().contains(HEADER)) {
      String given = Objects.requireNonNullElse(request.getHeader(HEADER), "");
      request
          .response()
          .putHeader(
              HEADER, given.matches("[\\w.:=;/+-]{1,200}") ? given : UUID.randomUUID().toString());
    }
    return request.response().headers().get(HEADER);
  }
}
