package org.flexhedra.web;

import io.micrometer.core.instrument.MeterRegistry;
import jakarta.inject.Singleton;
import jakarta.ws.rs.Produces;
import java.time.Clock;
import java.util.concurrent.Executors;
import org.flexhedra.documents.StationFormats;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.fleets.Fleets;
import org.flexhedra.service.live.LiveEvents;
import org.flexhedra.service.live.LiveSites;
import org.flexhedra.service.live.LiveStore;
import org.flexhedra.service.live.PolicyCache;
import org.flexhedra.service.stations.Drivers;
import org.flexhedra.service.stations.StationChanges;
import org.flexhedra.service.stations.StationHub;
import org.flexhedra.service.stations.StationStore;
import org.flexhedra.service.stations.Stations;
import org.flexhedra.web.jobs.LiveChores;

/** Makes the use cases of chargers that connect. */
class StationWiring {
  // They only store chargers' answers, so a few keep up and leave most of the database's
  // connections to others.
  private static final int THREADS_FOR_ANSWERS = 4;

  @Produces
  @Singleton
  LiveSites sites(LiveStore store, PolicyCache policies) {
    return new LiveSites(store, policies);
  }

  @Produces
  @Singleton
  StationChanges changes(
      StationStore store, LiveSites sites, Transactions transactions, Clock clock) {
    return new StationChanges(store, sites, transactions, clock);
  }

  @Produces
  @Singleton
  Stations stations(
      Fleets fleets,
      StationStore store,
      StationChanges changes,
      LiveSites sites,
      TenantStore tenants,
      Transactions transactions,
      Clock clock) {
    return new Stations(fleets, store, changes, sites, tenants, transactions, clock);
  }

  @Produces
  @Singleton
  Drivers drivers(
      StationStore store, LiveSites sites, LiveEvents events, TenantStore tenants, Clock clock) {
    return new Drivers(store, sites, events, tenants, clock);
  }

  @Produces
  @Singleton
  StationHub hub(
      StationStore store,
      StationChanges changes,
      LiveSites sites,
      MeterRegistry meters,
      Clock clock) {
    StationHub hub =
        new StationHub(
            store,
            changes,
            sites,
            new StationFormats(),
            Executors.newFixedThreadPool(THREADS_FOR_ANSWERS, LiveChores.named("station-answers")),
            clock);
    meters.gauge("flexhedra.stations.connected", hub, StationHub::connections);
    return hub;
  }
}
