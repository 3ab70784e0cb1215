package org.flexhedra.markets;

import jakarta.ws.rs.GET;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;

/** aWATTar's API. */
@Path("/v1/marketdata")
public interface AwattarClient {
  /** The prices between two times in epoch milliseconds. */
  @GET
  Response prices(@QueryParam("start") long from, @QueryParam("end") long to);
}
