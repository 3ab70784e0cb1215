package org.flexhedra.markets;

import io.quarkus.rest.client.reactive.ClientQueryParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;

/** Octopus Energy's API. */
@Path("/v1/products")
public interface OctopusClient {
  /** A page of unit rates, the newest first. */
  @GET
  // The last slash is needed, and is kept only in a method's path.
  @Path("{product}/electricity-tariffs/{tariff}/standard-unit-rates/")
  @ClientQueryParam(name = "page_size", value = "1500")
  Response rates(
      @PathParam("product") String product,
      @PathParam("tariff") String tariff,
      @QueryParam("period_from") String from,
      @QueryParam("period_to") String to,
      @QueryParam("page") int page);
}
