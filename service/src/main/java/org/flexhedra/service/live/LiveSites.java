package org.flexhedra.service.live;

import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.flexhedra.application.internal.control.SiteStation;
import org.jspecify.annotations.Nullable;

/**
 * The way in to live fleets for the chargers that connect to the service. Those have signed in by
 * themselves, so no tenant is asked for.
 */
public final class LiveSites {
  private final LiveStore store;
  private final PolicyCache policies;

  public LiveSites(LiveStore store, PolicyCache policies) {
    this.store = store;
    this.policies = policies;
  }

  /** A fleet as it is now, if it is live. */
  public Optional<LiveSite> find(UUID fleet) {
    return store
        .get(fleet)
        .filter(LiveFleet::isLive)
        .map(live -> new LiveSite(store, live, policies.documentOf(live)));
  }

  /** Whether a card may charge in a fleet, or for null a car whose driver has shown none. */
  public boolean mayCharge(UUID fleet, @Nullable String card) {
    return find(fleet).map(LiveSite::tags).orElse(Tags.ALL).allow(card);
  }

  /** The latest revision of each of some fleets. */
  public Map<UUID, Long> revisions(Collection<UUID> fleets) {
    return store.latest(fleets);
  }

  /** Has a fleet planned again, as something that plans rest on has changed at its stations. */
  public void stationsChanged(UUID fleet) {
    store.stationsChanged(fleet);
  }

  /** A fleet's stations as they are stored now, which may be newer than its policy has them. */
  public List<SiteStation> stations(UUID fleet) {
    return store.stations(fleet);
  }
}
