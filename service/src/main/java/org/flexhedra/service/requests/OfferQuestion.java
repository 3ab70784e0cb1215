package org.flexhedra.service.requests;

import java.util.List;
import org.flexhedra.application.OfferRequest;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Problem;
import org.flexhedra.domain.time.Horizon;

/**
 * A parsed request for an offer, which still lacks the fleet's history and a market feed's prices.
 */
public interface OfferQuestion extends PricedQuestion {
  /** The steps to offer. */
  Horizon horizon();

  /** The request for an offer from past sessions. */
  OfferRequest.Builder request(Fleet history, List<Problem> skipped);
}
