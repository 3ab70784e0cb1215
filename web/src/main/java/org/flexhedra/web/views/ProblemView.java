package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.jspecify.annotations.Nullable;

/** A refusal, as RFC 9457 has it. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@RegisterForReflection
@Schema(name = "Problem")
public record ProblemView(
    @Schema(description = "Its kind, which stays in later releases.") String type,
    String title,
    int status,
    String detail,
    @Schema(description = "The option at fault, or else the one that mends it.")
        @Nullable String option,
    @Nullable String requestId) {
  public static final String MEDIA_TYPE = "application/problem+json";
  private static final String TYPES = "urn:flexhedra:problem:";
  private static final ObjectMapper JSON =
      new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE);

  public static ProblemView of(InvalidInputException refused) {
    int status =
        switch (refused.kind()) {
          case INVALID_INPUT, NO_PLAN -> 400;
          case UNAUTHENTICATED -> 401;
          case FORBIDDEN -> 403;
          case NOT_FOUND -> 404;
          case CONFLICT -> 409;
          case TOO_LARGE -> 413;
          case KEY_REUSED -> 422;
          case BUSY, RATE_LIMITED -> 429;
          case UNAVAILABLE -> 503;
        };
    return new ProblemView(
        TYPES + Names.ofChoice(refused.kind()),
        titleOf(status),
        status,
        refused.message(Spelling.FIELDS),
        refused.option().map(Option::key).orElse(null),
        null);
  }

  public static ProblemView of(int status, String kind, String detail) {
    return new ProblemView(TYPES + kind, titleOf(status), status, detail, null, null);
  }

  /** The refusal of a request that reached no route. */
  public static ProblemView ofRoute(int status) {
    return switch (status) {
      case 400 ->
          of(
              status,
              "malformed-request",
              "The request cannot be read. Check its address, its headers and its body.");
      case 413 -> of(status, "too-large", "The request is too large. Send less.");
      default ->
          of(
              status,
              "no-route",
              "No route takes this method, address and media type. See /q/openapi.");
    };
  }

  private static String titleOf(int status) {
    Response.Status known = Response.Status.fromStatusCode(status);
    return known == null ? "Unprocessable Content" : known.getReasonPhrase();
  }

  /** When to try again, if that may help. */
  public @Nullable Integer retryAfterSeconds() {
    return type.endsWith(Names.ofChoice(ErrorKind.RATE_LIMITED))
        ? Integer.valueOf(1)
        : (status == 429 || status == 503) ? Integer.valueOf(5) : null;
  }

  public byte[] toJson(String ofRequest) {
    return JSON.valueToTree(new ProblemView(type, title, status, detail, option, ofRequest))
        .toString()
        .getBytes(StandardCharsets.UTF_8);
  }
}
