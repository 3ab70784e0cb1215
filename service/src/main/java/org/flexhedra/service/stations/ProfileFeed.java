package org.flexhedra.service.stations;

import java.time.Instant;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.service.live.LiveSite;
import org.flexhedra.service.live.LiveSites;

/**
 * Brings each new revision's schedules to the stations that this replica holds. It polls the store,
 * so it does not matter which replica planned the fleet. It serves one thread.
 */
final class ProfileFeed {
  private static final System.Logger LOG = System.getLogger(ProfileFeed.class.getName());
  private static final Seen NOTHING = new Seen(-1, Instant.EPOCH);

  private final LiveSites sites;
  private final Consumer<HeldStation> retell;
  private final Map<UUID, Seen> seen = new HashMap<>();
  private final Set<UUID> failing = new HashSet<>();

  /** The revision that a fleet's stations have been given, and when its policy was set. */
  private record Seen(long revision, Instant policySetAt) {}

  /**
   * {@code retell} has a station tell its fleet of its cars again, when the fleet may lack some.
   */
  ProfileFeed(LiveSites sites, Consumer<HeldStation> retell) {
    this.sites = sites;
    this.retell = retell;
  }

  void tick(Collection<HeldStation> held) {
    Map<UUID, List<HeldStation>> byFleet =
        held.stream()
            .filter(station -> station.isStored)
            .collect(Collectors.groupingBy(station -> station.registration.fleetId()));
    seen.keySet().retainAll(byFleet.keySet());
    failing.retainAll(byFleet.keySet());
    Map<UUID, Long> latest = byFleet.isEmpty() ? Map.of() : sites.revisions(byFleet.keySet());
    byFleet.forEach(
        (fleet, stations) -> {
          Set<HeldStation> lacking =
              stations.stream()
                  .filter(HeldStation::takeLackOfSchedules)
                  .collect(Collectors.toSet());
          Seen before = seen.getOrDefault(fleet, NOTHING);
          long revision = latest.getOrDefault(fleet, 0L);
          if (revision != before.revision || !lacking.isEmpty()) {
            // If this fails, all of the fleet's cars are looked at again.
            seen.remove(fleet);
            try {
              seen.put(
                  fleet,
                  sites
                      .find(fleet)
                      .map(site -> catchUp(site, before, stations, lacking))
                      .orElse(new Seen(revision, Instant.EPOCH)));
              failing.remove(fleet);
            } catch (RuntimeException unread) {
              // One fleet's fault must not keep the other fleets' profiles back, nor fill the log.
              if (failing.add(fleet)) {
                LOG.log(
                    System.Logger.Level.WARNING,
                    "The schedules of fleet " + fleet + " could not be read.",
                    unread);
              }
            }
          }
          stations.forEach(station -> station.outbox.sendNext());
        });
  }

  private Seen catchUp(
      LiveSite site, Seen before, List<HeldStation> stations, Set<HeldStation> lacking) {
    boolean hasNewPolicy = !site.policy().setAt.equals(before.policySetAt);
    Optional<Set<String>> changed =
        hasNewPolicy ? Optional.empty() : site.carsChangedSince(before.revision);
    Map<String, HeldStation> wanted = new HashMap<>();
    for (HeldStation station : stations) {
      station.carIds().stream()
          .filter(
              id -> lacking.contains(station) || changed.map(ids -> ids.contains(id)).orElse(true))
          .forEach(id -> wanted.put(id, station));
      if (hasNewPolicy) {
        retell.accept(station);
      }
    }
    for (LiveCar car : site.plannedCars(wanted.keySet())) {
      HeldStation station = Objects.requireNonNull(wanted.get(car.id()));
      station.plan(site.policy(), car);
      if (car.schedule() == null) {
        retell.accept(station);
      }
    }
    return new Seen(site.revision(), site.policy().setAt);
  }
}
