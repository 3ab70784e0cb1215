package org.flexhedra.service.live;

import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.Site;

/** Reads a live fleet as its last round left it. */
final class StoredSites {
  private StoredSites() {}

  static Site read(LiveStore store, LiveFleet fleet) {
    return new Site(
        store.cars(fleet.id(), null),
        store.past(fleet.id()),
        store.reports(fleet.id()),
        store.status(fleet.id()).map(LiveStatus::alerts).orElse(Alerts.NONE),
        fleet.revision());
  }

  static Overview overviewOf(LiveStore store, LiveFleet fleet) {
    return store.overview(fleet.id()).orElse(Overview.NONE);
  }
}
