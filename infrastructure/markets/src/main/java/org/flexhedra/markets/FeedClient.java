package org.flexhedra.markets;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;

/** The three markets' routes. An instance is bound to one market's address. */
@Path("")
public interface FeedClient extends AutoCloseable {
  /** Octopus's unit rates, the newest first. */
  @GET
  @Path("/v1/products/{product}/electricity-tariffs/{tariff}/standard-unit-rates/")
  Response octopus(
      @PathParam("product") String product,
      @PathParam("tariff") String tariff,
      @QueryParam("period_from") String from,
      @QueryParam("period_to") String to,
      @QueryParam("page_size") int pageSize,
      @QueryParam("page") int page);

  /** ENTSO-E's day-ahead prices. */
  @GET
  @Path("/api")
  Response entsoe(
      @QueryParam("securityToken") String token,
      @QueryParam("documentType") String type,
      @QueryParam("contract_MarketAgreement.type") String contract,
      @QueryParam("in_Domain") String in,
      @QueryParam("out_Domain") String out,
      @QueryParam("periodStart") String from,
      @QueryParam("periodEnd") String to);

  /** aWATTar's market data, between two times in epoch milliseconds. */
  @GET
  @Path("/v1/marketdata")
  Response awattar(@QueryParam("start") long from, @QueryParam("end") long to);

  @Override
  void close();
}
