package org.flexhedra.service.live;

import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.control.ChargerUpdates;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.application.internal.control.ScheduledCar;

/**
 * Works out what a live fleet's chargers must be told to catch up with the latest plan: which
 * charging profiles to clear, and which to set. It holds the cars that changed after the revision
 * (the numbered version of the fleet's schedules) that the chargers last got. Both the answers to
 * polling clients and the webhook messages are made from it.
 *
 * @param since the revision that the chargers have, or 0 if that is not known
 * @param changed the cars whose schedules have changed since, in the order in which to send them
 * @param gone the cars that have lost their schedules since
 */
record ChargerOrders(long since, List<LiveCar> changed, List<LiveCar> gone) {
  ChargerUpdates shown(Policy policy) {
    List<ScheduledCar> cars = changed.stream().flatMap(car -> car.shown(policy).stream()).toList();
    // A client that keeps no revision would clear these at every call, and so stop their cars for
    // a moment. Setting a profile replaces the one that has its id anyway.
    Set<ChargerUpdates.Cleared> inUse =
        since > 0
            ? Set.of()
            : cars.stream().map(ChargerOrders::profileOf).collect(Collectors.toSet());
    return new ChargerUpdates(
        Stream.concat(gone.stream(), changed.stream())
            .flatMap(this::clearedOf)
            .distinct()
            .filter(profile -> !inUse.contains(profile))
            .toList(),
        cars);
  }

  private Stream<ChargerUpdates.Cleared> clearedOf(LiveCar car) {
    return car.clearings().stream()
        .filter(clearing -> clearing.revision() > since)
        .map(
            clearing ->
                new ChargerUpdates.Cleared(
                    car.id(), Optional.ofNullable(clearing.station()), clearing.profileId()));
  }

  private static ChargerUpdates.Cleared profileOf(ScheduledCar car) {
    return new ChargerUpdates.Cleared(car.session().id(), car.session().station(), car.profileId());
  }
}
