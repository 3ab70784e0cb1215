package org.flexhedra.web.views;

import com.fasterxml.jackson.annotation.JsonInclude;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.quarkus.runtime.annotations.RegisterForReflection;
import jakarta.ws.rs.core.Response;
import java.nio.charset.StandardCharsets;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.internal.options.Spelling;
import org.jspecify.annotations.Nullable;

/** A refusal, as RFC 9457 has it. */
@JsonInclude(JsonInclude.Include.NON_NULL)
@RegisterForReflection
@Schema(name = "Problem")
public record ProblemView(
    String type,
    String title,
    int status,
    String detail,
    @Schema(description = "The option at fault, or else the one that mends it.")
        @Nullable String option) {
  private static final ObjectMapper JSON = new ObjectMapper();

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
          case BUSY -> 429;
          case UNAVAILABLE -> 503;
        };
    return new ProblemView(
        "about:blank",
        titleOf(status),
        status,
        refused.message(Spelling.FIELDS),
        refused.option().map(Option::key).orElse(null));
  }

  public static ProblemView of(int status, String detail) {
    return new ProblemView("about:blank", titleOf(status), status, detail, null);
  }

  private static String titleOf(int status) {
    Response.Status known = Response.Status.fromStatusCode(status);
    return known == null ? "Unprocessable Content" : known.getReasonPhrase();
  }

  public byte[] toJson() {
    return JSON.valueToTree(this).toString().getBytes(StandardCharsets.UTF_8);
  }
}
