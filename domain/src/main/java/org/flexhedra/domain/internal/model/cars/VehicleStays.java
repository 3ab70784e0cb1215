package org.flexhedra.domain.internal.model.cars;

import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.domain.time.Horizon;

/**
 * Joins the sessions that are stays of one vehicle. Only a vehicle's first stay gives a state of
 * charge. This class gives each later stay the least with which the vehicle can arrive: what it had
 * to leave with, less its trip. What it brings beyond that is for a plan to decide, through {@link
 * Trips}.
 */
public final class VehicleStays {
  private VehicleStays() {}

  /**
   * The sessions of each vehicle, as indices in the order of time.
   *
   * @throws InvalidInputException if two of them overlap, or the first has no state of charge
   */
  public static List<int[]> of(Fleet fleet) {
    Map<Object, List<Integer>> byVehicle = new LinkedHashMap<>();
    for (int session = 0; fleet.has(Detail.TRIP_KWH) && session < fleet.size(); session++) {
      Battery battery = fleet.battery(session);
      if (battery != null && battery.hasTrip()) {
        byVehicle
            .computeIfAbsent(
                Objects.requireNonNull(fleet.detail(session, Detail.VEHICLE)),
                name -> new ArrayList<>())
            .add(session);
      }
    }
    List<int[]> vehicles =
        byVehicle.values().stream()
            .map(
                stays ->
                    stays.stream()
                        .sorted(Comparator.comparingLong(fleet::arrivalSecond))
                        .mapToInt(Integer::intValue)
                        .toArray())
            .toList();
    vehicles.forEach(stays -> check(fleet, stays));
    return vehicles;
  }

  private static void check(Fleet fleet, int[] stays) {
    String vehicle =
        "The vehicle " + UserText.quote(String.valueOf(fleet.detail(stays[0], Detail.VEHICLE)));
    if (fleet.detail(stays[0], Detail.SOC) == null) {
      throw new InvalidInputException(
          vehicle
              + " has no state of charge in its first stay, "
              + nameOf(fleet, stays[0])
              + ". Give that stay a soc.");
    }
    for (int place = 1; place < stays.length; place++) {
      if (fleet.arrivalSecond(stays[place]) < fleet.departureSecond(stays[place - 1])) {
        throw new InvalidInputException(
            vehicle
                + " arrives for the stay "
                + nameOf(fleet, stays[place])
                + " before it has left "
                + nameOf(fleet, stays[place - 1])
                + ". Correct their times, or name another vehicle.");
      }
    }
  }

  private static String nameOf(Fleet fleet, int session) {
    int line = fleet.session(session).line();
    return UserText.quote(fleet.id(session)) + (line > 0 ? " on line " + line : "");
  }

  /**
   * The fleet in which every stay of a vehicle has its least state of charge on arrival. A stay
   * before the horizon is taken to have got just what it needed. The last stay in the horizon must
   * also bring what the later stays have no time for. All stays in the horizon get the highest of
   * their priorities, as each may serve the next.
   */
  public static Fleet joined(Fleet fleet, Horizon horizon) {
    List<int[]> vehicles = of(fleet);
    if (vehicles.isEmpty()) {
      return fleet;
    }
    Session[] sessions =
        IntStream.range(0, fleet.size()).mapToObj(fleet::session).toArray(Session[]::new);
    long open = horizon.openSecondOf(0);
    long close = horizon.openSecondOf(horizon.steps());
    for (int[] stays : vehicles) {
      int[] inside =
          Arrays.stream(stays)
              .filter(
                  stay -> fleet.departureSecond(stay) > open && fleet.arrivalSecond(stay) < close)
              .toArray();
      int priority = Arrays.stream(inside).map(stay -> sessions[stay].priority()).max().orElse(0);
      for (int place = 1; place < stays.length; place++) {
        Battery before = batteryOf(sessions[stays[place - 1]]);
        double leftSoc =
            Math.max(
                before.socForTrip(),
                fleet.departureSecond(stays[place - 1]) <= open ? before.soc() : 0);
        double soc =
            (leftSoc * before.capacityKwh() - 100 * before.tripKwh())
                / batteryOf(sessions[stays[place]]).capacityKwh();
        sessions[stays[place]] =
            sessions[stays[place]].toBuilder()
                .detail(Detail.SOC, Math.max(0, Math.min(100, soc)))
                .build();
      }
      Arrays.stream(inside)
          .forEach(stay -> sessions[stay] = sessions[stay].toBuilder().priority(priority).build());
      if (inside.length > 0) {
        int last = inside[inside.length - 1];
        List<Session> later =
            Arrays.stream(stays)
                .filter(stay -> fleet.arrivalSecond(stay) >= close)
                .mapToObj(stay -> sessions[stay])
                .toList();
        double soc = socToLeaveWith(sessions[last], later, horizon.stepHours());
        if (soc > batteryOf(sessions[last]).socForTrip() + 1e-9) {
          sessions[last] = sessions[last].toBuilder().detail(Detail.TARGET_SOC, soc).build();
        }
      }
    }
    return Fleet.of(sessions);
  }

  /**
   * The least state of charge at the end of a stay that lets the later stays have theirs at full
   * power, as far as the battery holds it.
   */
  private static double socToLeaveWith(Session stay, List<Session> later, double stepHours) {
    double arrivalKwh = 0;
    for (int place = later.size() - 1; place >= 0; place--) {
      Session next = later.get(place);
      Battery battery = batteryOf(next);
      double soc = socBeforeTrip(battery, arrivalKwh);
      double hours = Duration.between(next.arrival(), next.departure()).toSeconds() / 3600.0;
      for (; hours > 0 && soc > 0; hours -= stepHours) {
        double endSoc = soc;
        double kw =
            Math.min(
                next.maxPowerKw(),
                battery.chargingCurve().map(curve -> curve.kwAt(endSoc)).orElse(next.maxPowerKw()));
        soc -= kw * Math.min(hours, stepHours) / battery.kwhPerPercent();
      }
      arrivalKwh = Math.max(0, soc) * battery.capacityKwh() / 100;
    }
    return socBeforeTrip(batteryOf(stay), arrivalKwh);
  }

  private static double socBeforeTrip(Battery battery, double arrivalKwh) {
    return Math.min(
        battery.maxSoc(),
        Math.max(
            battery.socForTrip(), 100 * (arrivalKwh + battery.tripKwh()) / battery.capacityKwh()));
  }

  private static Battery batteryOf(Session stay) {
    return stay.battery().orElseThrow();
  }
}
