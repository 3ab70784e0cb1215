package org.flexhedra.markets;

import io.quarkus.rest.client.reactive.ClientQueryParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;

/** ENTSO-E's transparency platform. */
@Path("/api")
public interface EntsoeClient {
  /** A bidding zone's day-ahead prices. Both domains are its EIC code. */
  @GET
  @ClientQueryParam(name = "documentType", value = "A44")
  @ClientQueryParam(name = "contract_MarketAgreement.type", value = "A01")
  Response dayAhead(
      @QueryParam("securityToken") String token,
      @QueryParam("in_Domain") String in,
      @QueryParam("out_Domain") String out,
      @QueryParam("periodStart") String from,
      @QueryParam("periodEnd") String to);
}
