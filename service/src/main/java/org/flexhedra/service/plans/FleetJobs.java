package org.flexhedra.service.plans;

import java.time.Clock;
import java.time.ZoneId;
import java.util.UUID;
import org.flexhedra.application.internal.options.OptionValues;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.options.Option;
import org.flexhedra.service.accounts.Tenant;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.fleets.StoredFleet;
import org.flexhedra.service.requests.RequestDocuments;

/** The {@link Jobs} of a kind that works on one fleet, and is deleted with that fleet. */
public abstract class FleetJobs extends Jobs {
  final RequestDocuments requests;

  FleetJobs(JobKind kind, PlanStore store, Fleets fleets, RequestDocuments requests, Clock clock) {
    super(kind, store, fleets, clock);
    this.requests = requests;
  }

  /** Checks a request and queues its job. */
  public abstract UUID submit(
      Tenant tenant, String fleetId, OptionValues options, String requestId);

  /** The zone of a job that names none. A fleet that has only a history goes by that history's. */
  public ZoneId zoneOf(StoredFleet fleet) {
    return fleet.facts() != null
        ? fleet.zone()
        : fleets.historyOf(fleet).map(history -> ZoneId.of(history.zone())).orElse(fleet.zone());
  }

  /**
   * Stores a job. Its options name their zone, since the fleet's can change while the job waits.
   */
  final UUID queue(
      Tenant tenant,
      StoredFleet fleet,
      OptionValues options,
      ZoneId zone,
      boolean small,
      String requestId) {
    return queue(
        tenant,
        fleet,
        requests.toJson(options.with(Option.ZONE, Names.ofZone(zone))),
        small,
        requestId);
  }
}
