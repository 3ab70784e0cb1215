package org.flexhedra.web.api;

import org.eclipse.microprofile.openapi.annotations.Components;
import org.eclipse.microprofile.openapi.annotations.OpenAPIDefinition;
import org.eclipse.microprofile.openapi.annotations.info.Info;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.flexhedra.web.views.ProblemView;
import org.jboss.resteasy.reactive.RestResponse;

/** The head of the API's description. */
@OpenAPIDefinition(
    info =
        @Info(
            title = "Flexhedra",
            version = "1",
            description = "Exact plans for the charging of electric vehicles."),
    components =
        @Components(schemas = @Schema(name = "Problem", implementation = ProblemView.class)))
public class Api extends jakarta.ws.rs.core.Application {
  static final String ROOT = "/api/v1";

  /** The answer to a request that made something at this address. */
  static <T> RestResponse<T> made(RestResponse.Status status, String address, T view) {
    return RestResponse.ResponseBuilder.create(status, view)
        .header("Location", ROOT + address)
        .build();
  }
}
