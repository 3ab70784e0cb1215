package org.flexhedra.service.live;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.flexhedra.application.internal.control.CarFacts;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.application.internal.control.Policy;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.options.Part;
import org.jspecify.annotations.Nullable;

/**
 * A change that an operator makes by hand, on the live page, to a car that is plugged in: its
 * departure, the energy that it needs, its priority, or whether it is to charge at once. {@link
 * LiveEvents} checks the change, and stores it as an update event. A null field stays as it is, and
 * {@code neededKwh} is for the whole stay.
 */
public record CarChange(
    String id,
    @Nullable Instant departure,
    @Nullable Double neededKwh,
    @Nullable Boolean chargesNow,
    @Nullable Integer priority) {
  /** A change that leaves the car's priority as it is. */
  public CarChange(
      String id,
      @Nullable Instant departure,
      @Nullable Double neededKwh,
      @Nullable Boolean chargesNow) {
    this(id, departure, neededKwh, chargesNow, null);
  }

  /**
   * Refuses an energy for a vehicle with a trip, and more energy than the car's battery has room
   * for. A battery whose state on arrival is not known may have come empty.
   */
  void requireRoom(LiveCar car, Policy policy) {
    Optional<Battery> known = car.session(policy).flatMap(Session::battery);
    Battery battery =
        known
            .or(
                () ->
                    Optional.ofNullable(car.facts().texts().get(Detail.BATTERY_KWH.column()))
                        .map(kwh -> Battery.builder(Double.parseDouble(kwh), 0).build()))
            .orElse(null);
    if (neededKwh == null || battery == null) {
      return;
    }
    if (battery.hasTrip()) {
      throw new InvalidInputException(
          new Part.Place(EventField.ENERGY)
              + ": a vehicle's energy follows from its trip. Send an update with its trip_kwh or a"
              + " target_soc.");
    }
    double roomKwh = battery.kwhToReach(100);
    if (neededKwh > roomKwh + Schedule.NEAR_KWH) {
      throw new InvalidInputException(
          new Part.Place(EventField.ENERGY)
              + ": "
              + Numbers.plain(neededKwh)
              + " kWh do not fit in its battery of "
              + Numbers.plain(battery.capacityKwh())
              + " kWh"
              + (known.isPresent() ? ", which came " + Math.round(battery.soc()) + "% full" : "")
              + (battery.maxSoc() < 100
                  ? " and stops at " + Math.round(battery.maxSoc()) + "%"
                  : "")
              + ". Give at most "
              + Numbers.plain(Math.floor(10 * roomKwh + 1e-6) / 10)
              + " kWh, which allows for the losses of charging.");
    }
  }

  Event toEvent(CarFacts facts, Instant now) {
    Map<String, String> fields = new TreeMap<>();
    if (departure != null) {
      fields.put(EventField.DEPARTURE, departure.truncatedTo(ChronoUnit.SECONDS).toString());
    }
    if (chargesNow != null) {
      fields.put(EventField.CHARGE_NOW, chargesNow.toString());
    }
    if (priority != null) {
      fields.put(Detail.PRIORITY.column(), priority.toString());
    }
    if (neededKwh != null) {
      // A car that may take more than it needs still may.
      Map<String, String> known = facts.texts();
      boolean hasRange = known.containsKey(EventField.MIN_ENERGY);
      double mostKwh =
          hasRange ? Double.parseDouble(known.getOrDefault(EventField.ENERGY, "0")) : 0;
      fields.put(EventField.ENERGY, Double.toString(Math.max(neededKwh, mostKwh)));
      if (hasRange) {
        fields.put(EventField.MIN_ENERGY, neededKwh.toString());
      }
    }
    return new Event(Event.Type.UPDATE, id, now.toEpochMilli(), false, fields);
  }
}
