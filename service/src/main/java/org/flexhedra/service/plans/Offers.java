package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.UUID;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.requests.OfferQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Takes a customer's requests for offers: the position and the reserve to sell for one day, learned
 * from the fleet's history. {@link OfferWork} makes the offer in the background, and {@link
 * OfferResults} reads it.
 */
public final class Offers extends FleetJobs {
  private final FeedPrices prices;

  public Offers(
      PlanStore store, Fleets fleets, FeedPrices prices, RequestDocuments requests, Clock clock) {
    super(JobKind.OFFER, store, fleets, requests, clock);
    this.prices = prices;
  }

  @Override
  public UUID submit(Tenant tenant, String fleetId, OptionValues options, String requestId) {
    StoredFleet fleet = fleets.current(tenant, fleetId);
    ZoneId zone = options.zone().orElseGet(() -> zoneOf(fleet));
    OfferQuestion asked = requests.offer(options, zone);
    asked.feed().ifPresent(prices::feed);
    tenant.requireOwnSolver(options);
    asked.request(Fleet.of().with(requests.sessionDefaults(options)), List.of()).build();
    Horizon day = asked.horizon();
    requireCovered(asked.goal(), day);
    UploadFacts history = fleets.historyOf(fleet).orElseThrow(Offers::noHistory);
    return queue(
        tenant,
        fleet,
        options,
        zone,
        isSmall(history.sessions(), day) && !options.has(Option.BACKTEST),
        requestId);
  }

  static InvalidInputException noHistory() {
    return new InvalidInputException(
        ErrorKind.CONFLICT,
        "An offer learns from the fleet's history, and this fleet has none. Upload a log of its"
            + " past weeks as its history.");
  }
}
