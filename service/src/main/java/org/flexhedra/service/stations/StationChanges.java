package org.flexhedra.service.stations;

import java.time.Clock;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.service.Transactions;
import org.flexhedra.service.live.LiveSite;
import org.flexhedra.service.live.LiveSites;

/**
 * The one way in which a station changes: in a transaction that also stores the events which the
 * change means for its live fleet. So a crash loses both or neither.
 */
public final class StationChanges {
  private final StationStore store;
  private final LiveSites sites;
  private final Transactions transactions;
  private final Clock clock;

  public StationChanges(
      StationStore store, LiveSites sites, Transactions transactions, Clock clock) {
    this.store = store;
    this.sites = sites;
    this.transactions = transactions;
    this.clock = clock;
  }

  /** A station after a change, with its fleet's policy if the fleet is live. */
  record Changed(Station station, Optional<Policy> policy) {}

  /** Changes a station, unless it is gone. */
  Optional<Changed> apply(UUID key, UnaryOperator<Station> change) {
    return apply(key, change, Map.of());
  }

  /** The same, with the charger's answers to profiles as {@link StationEvents#tell} takes them. */
  Optional<Changed> apply(
      UUID key, UnaryOperator<Station> change, Map<Integer, Map<String, String>> answers) {
    return transactions.atomically(
        () ->
            store
                .lock(key)
                .map(
                    before -> {
                      Optional<LiveSite> site = sites.find(before.fleetId());
                      Station after = save(site, before, change.apply(before), answers);
                      if (!after.forPlans().equals(before.forPlans())) {
                        sites.stationsChanged(before.fleetId());
                      }
                      return new Changed(after, site.map(LiveSite::policy));
                    }));
  }

  /**
   * Stores a change to a locked station. The caller tells the fleet if the change matters for
   * plans.
   */
  Station save(
      Optional<LiveSite> site,
      Station before,
      Station changed,
      Map<Integer, Map<String, String>> answers) {
    Station after =
        site.map(live -> StationEvents.tell(live, before, changed, answers, clock.instant()))
            .orElse(changed);
    if (!after.equals(before)) {
      store.save(after);
    }
    return after;
  }

  /** Notes that a connection has ended, unless the station has another by now. */
  void disconnect(UUID key, UUID connection) {
    apply(key, station -> station.isOn(connection) ? station.withContact(null) : station);
  }

  /** Sets a station's last error, which means nothing for its fleet. */
  void noteError(UUID key, String error) {
    transactions.atomically(
        () -> {
          Optional<Station> found = store.lock(key);
          found.ifPresent(station -> store.save(station.withError(error, clock.millis())));
          return found;
        });
  }
}
