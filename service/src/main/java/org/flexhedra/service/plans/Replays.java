package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.ZoneId;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.time.Interval;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.fleets.UploadFacts;
import org.flexhedra.service.prices.FeedPrices;
import org.flexhedra.service.requests.ReplayQuestion;
import org.flexhedra.service.requests.RequestDocuments;

/**
 * Takes a customer's requests for one of the two kinds of job that replay a fleet's log: a plain
 * replay, or the search for the size of its connection. The log is the fleet's history, or else its
 * sessions. {@link ReplayWork} does the job in the background.
 */
public final class Replays extends FleetJobs {
  private final FeedPrices prices;
  private final JobResults results;

  Replays(
      JobKind kind,
      PlanStore store,
      PlanFileStore files,
      Fleets fleets,
      FeedPrices prices,
      RequestDocuments requests,
      ReplayDocuments documents,
      Clock clock) {
    super(kind, store, fleets, requests, clock);
    this.prices = prices;
    results =
        new JobResults(this, files, documents) {
          @Override
          public OptionValues request(Tenant tenant, String id) {
            return requests.replayOptions(readAll(open(tenant, id, PlanFileStore.REQUEST)));
          }
        };
  }

  /** The files of the jobs that are done. */
  public JobResults results() {
    return results;
  }

  @Override
  public UUID submit(Tenant tenant, String fleetId, OptionValues options, String requestId) {
    StoredFleet fleet = fleets.current(tenant, fleetId);
    ZoneId zone = options.zone().orElseGet(() -> zoneOf(fleet));
    ReplayQuestion asked = questionOf(kind(), requests, options, zone);
    asked.feed().ifPresent(prices::feed);
    tenant.requireOwnSolver(options);
    Interval stays =
        historyOf(fleet)
            .or(() -> Optional.ofNullable(fleet.facts()).filter(facts -> facts.sessions() > 0))
            .orElseThrow(Replays::noLog)
            .stays();
    asked
        .request(Fleet.of().with(requests.sessionDefaults(options)), List.of(), () -> stays)
        .build();
    requireCovered(asked.goal(), asked.horizon(() -> stays));
    // A replay makes a plan at every arrival, so none is small.
    return queue(tenant, fleet, options, zone, false, requestId);
  }

  /** The fleet's history, if that is the log which a job would replay now. */
  public Optional<UploadFacts> historyOf(StoredFleet fleet) {
    return fleets.historyOf(fleet).filter(facts -> facts.sessions() > 0);
  }

  static ReplayQuestion questionOf(
      JobKind kind, RequestDocuments requests, OptionValues options, ZoneId zone) {
    return kind == JobKind.SIZING ? requests.sizing(options, zone) : requests.replay(options, zone);
  }

  static InvalidInputException noLog() {
    return new InvalidInputException(
        ErrorKind.CONFLICT,
        "The fleet has neither a history nor sessions to replay. Upload a log of its past weeks.");
  }
}
