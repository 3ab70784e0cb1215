package org.flexhedra.service.stations;

import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.Event;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Names;
import org.flexhedra.domain.internal.UserText;
import org.flexhedra.service.live.LiveSite;

/**
 * Tells a live fleet what has changed at one of its stations, as the events that a client of the
 * API would send. It goes by what the fleet really has, so it also makes up for a time in which the
 * fleet was not live, and brings back a car that was deleted while it is still plugged in.
 */
final class StationEvents {
  // A car that is told of later than this is planned as if it had just come.
  private static final long OLDEST_ARRIVAL = Duration.ofDays(1).toMillis();

  private final Station before;
  private final LiveSite.Cars cars;
  private final Circuits circuits;
  private final long now;
  private Station after;

  private StationEvents(
      Station before, Station after, LiveSite.Cars cars, Circuits circuits, long now) {
    this.circuits = circuits;
    this.before = before;
    this.after = after;
    this.cars = cars;
    this.now = now;
  }

  /**
   * Stores the events for a change, and returns the station with a note of what was told or
   * refused.
   *
   * @param answers by the number of a stay, what its charger has made of a profile, as an update's
   *     fields
   */
  static Station tell(
      LiveSite site,
      Station before,
      Station after,
      Map<Integer, Map<String, String>> answers,
      Instant now) {
    List<Stay> stays =
        after.stays().all().stream()
            .filter(
                stay ->
                    stay.concernsTheFleet()
                        || (stay.transaction().isAllowed() && !before.stays().all().contains(stay)))
            .sorted(Comparator.comparingInt(Stay::number))
            .toList();
    if (stays.isEmpty()) {
      return after;
    }
    StationEvents events =
        new StationEvents(
            before,
            after,
            site.cars(stays.stream().map(after::carId).toList(), now),
            site.policy().limits.tree,
            now.toEpochMilli());
    stays.forEach(stay -> events.tell(stay, answers.getOrDefault(stay.number(), Map.of())));
    events.cars.store();
    return events.after;
  }

  private void tell(Stay stay, Map<String, String> answer) {
    String id = after.carId(stay);
    Optional<Stay> told = before.stays().numbered(stay.number());
    if (stay.isOpen() && !cars.isPresent(id)) {
      arrive(stay);
      told = Optional.empty();
    }
    if (!cars.car(id).facts().hasArrived()) {
      after = after.with(stay.reported());
      return;
    }
    if (stay.isOpen()) {
      update(
          id,
          now,
          news(
              told.map(old -> factsOf(before, old))
                  .orElseGet(() -> CarFields.ofCharger(after, stay, circuits)),
              factsOf(after, stay)));
      if (told.isPresent() ? before.isConnected() != after.isConnected() : !after.isConnected()) {
        update(
            id,
            now,
            Map.of(
                EventField.STATUS,
                Names.ofChoice(
                    after.isConnected() ? ChargerState.Status.OK : ChargerState.Status.OFFLINE)));
      }
      update(id, now, answer);
    }
    Stay.End end = stay.end();
    update(
        id,
        Math.min(stay.meter().readAt(), end == null ? now : end.at()),
        readings(told.map(Stay::meter), stay, cars.car(id)));
    if (end != null && !end.isReported()) {
      offer(Event.Type.LEAVE, id, end.at(), Map.of());
      after = after.with(stay.reported());
    }
  }

  private void arrive(Stay stay) {
    String id = after.carId(stay);
    boolean isFirst =
        !cars.car(id).facts().hasArrived() && now - stay.start().at() < OLDEST_ARRIVAL;
    long arrival = isFirst ? stay.start().at() : now;
    Map<String, String> fields = new TreeMap<>(CarFields.ofCharger(after, stay, circuits));
    fields.values().removeIf(String::isEmpty);
    fields.put(EventField.ARRIVAL, Instant.ofEpochSecond(arrival / 1000).toString());
    offer(Event.Type.ARRIVE, id, arrival, fields).ifPresent(why -> refuse(id, why));
  }

  private Map<String, String> factsOf(Station station, Stay stay) {
    Map<String, String> fields = CarFields.ofCharger(station, stay, circuits);
    fields.putAll(CarFields.ofNeeds(stay));
    return fields;
  }

  /**
   * Only what has changed is sent, so that what a driver or an operator has set since then stays.
   */
  private static Map<String, String> news(Map<String, String> old, Map<String, String> fresh) {
    Map<String, String> news = new LinkedHashMap<>(fresh);
    news.entrySet().removeAll(old.entrySet());
    return news;
  }

  private static Map<String, String> readings(Optional<StayMeter> told, Stay stay, LiveCar car) {
    StayMeter meter = stay.meter();
    Map<String, String> known = car.facts().texts();
    Map<String, String> fields = new LinkedHashMap<>();
    boolean isCounted =
        meter.readAt() > 0
            && meter.imported().last() != null
            && told.filter(
                    old ->
                        Objects.equals(old.imported().last(), meter.imported().last())
                            && Objects.equals(old.exported().last(), meter.exported().last()))
                .isEmpty();
    // With no register of what a car gives back, only its power tells what it has kept.
    boolean isWhole =
        meter.exported().last() != null
            || Double.parseDouble(known.getOrDefault(Detail.MAX_DISCHARGE_KW.column(), "0")) == 0;
    if (isCounted && isWhole) {
      fields.put(EventField.CHARGED, Double.toString(meter.chargedKwh()));
    }
    StayMeter.Moment moment = meter.moment();
    if (moment != null
        && stay.isOpen()
        && moment.at() == meter.readAt()
        && !told.map(StayMeter::moment).equals(Optional.of(moment))) {
      Optional.ofNullable(moment.powerKw())
          .ifPresent(kw -> fields.put(EventField.POWER, kw.toString()));
      Optional.ofNullable(moment.soc())
          .filter(soc -> known.containsKey(Detail.BATTERY_KWH.column()))
          .ifPresent(soc -> fields.put(EventField.SOC_NOW, soc.toString()));
    }
    return fields;
  }

  /** One value that does not fit must not keep the others back. */
  private void update(String id, long time, Map<String, String> fields) {
    if (!fields.isEmpty() && offer(Event.Type.UPDATE, id, time, fields).isPresent()) {
      fields.forEach(
          (name, text) ->
              offer(Event.Type.UPDATE, id, time, Map.of(name, text))
                  .ifPresent(why -> refuse(id, why)));
    }
  }

  /**
   * The events are in order already, and their times are corrected. So they go as events with no
   * time of their sender's, which the controller takes as they come.
   */
  private Optional<String> offer(
      Event.Type type, String id, long time, Map<String, String> fields) {
    return cars.offer(new Event(type, id, time, false, new TreeMap<>(fields), now));
  }

  private void refuse(String id, String why) {
    after = after.withError("A report of " + UserText.quote(id) + " was left out. " + why, now);
  }
}
