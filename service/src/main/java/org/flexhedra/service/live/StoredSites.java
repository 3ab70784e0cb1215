package org.flexhedra.service.live;

import org.flexhedra.application.internal.control.Alerts;
import org.flexhedra.application.internal.control.Site;

/**
 * Loads a live fleet from the {@link LiveStore} as a {@link Site}: the controller's in-memory state
 * of the cars, the past load and the alerts. The state is as the last planning left it, without the
 * events that still wait. Planning uses it when a fleet is not in memory, and so do the views that
 * only read.
 */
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
