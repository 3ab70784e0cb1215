package org.flexhedra.service.live;

import java.time.Instant;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.stages.Lazy;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.time.Times;

/**
 * Checks the stays of vehicles that one request or upload gives a live fleet. They must not overlap
 * each other, and something must tell how full each vehicle is. An overlap with a stay that was
 * sent earlier is news, such as a late return, and is left to the controller.
 */
final class NewStays {
  private final Map<String, List<Stay>> byVehicle = new LinkedHashMap<>();

  /** {@code place} goes before a field's name in a refusal. */
  private record Stay(Session session, boolean hasLevel, String place) {}

  /**
   * Adds a session if it is a vehicle's stay. {@code hasLevel} tells whether it says how full the
   * vehicle is.
   */
  void add(Session session, boolean hasLevel, String place) {
    if (BatteryLevels.hasTrip(session)) {
      List<Stay> stays =
          byVehicle.computeIfAbsent(session.vehicle().orElseThrow(), vehicle -> new ArrayList<>());
      stays.removeIf(stay -> stay.session.id().equals(session.id()));
      stays.add(new Stay(session, hasLevel, place));
    }
  }

  void check(LiveStore store, UUID fleet, ZoneId zone, Instant now) {
    Lazy<KnownCars> known = new Lazy<>(() -> new KnownCars(store, fleet, null, now));
    Lazy<Set<String>> remembered = new Lazy<>(() -> store.reports(fleet).lastStays().keySet());
    byVehicle.forEach(
        (vehicle, stays) -> {
          stays.sort(Comparator.comparing(stay -> stay.session.arrival()));
          for (int place = 1; place < stays.size(); place++) {
            requireApart(stays.get(place - 1).session, stays.get(place), zone);
          }
          Stay first = stays.get(0);
          if (!first.hasLevel
              && !remembered.get().contains(vehicle)
              && known.get().byId.values().stream()
                  .map(LiveCar::facts)
                  .noneMatch(facts -> facts.hasTrip() && facts.vehicle().equals(vehicle))) {
            throw new InvalidInputException(
                first.place
                    + Detail.SOC.column()
                    + " is missing, and no earlier stay of the vehicle "
                    + UserText.quote(vehicle)
                    + " is known. Give its first stay a soc.");
          }
        });
  }

  private static void requireApart(Session earlier, Stay later, ZoneId zone) {
    if (later.session.arrival().isBefore(earlier.departure())) {
      throw new InvalidInputException(
          later.place
              + EventField.ARRIVAL
              + ": "
              + Times.local(later.session.arrival(), zone)
              + " is before the same vehicle leaves "
              + UserText.quote(earlier.id())
              + ", at "
              + Times.local(earlier.departure(), zone)
              + ". Correct their times, or name another vehicle.");
    }
  }
}
