package org.flexhedra.service.stations;

import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ConcurrentHashMap;
import org.flexhedra.application.internal.control.ChargerState;
import org.flexhedra.application.internal.control.EventField;
import org.flexhedra.application.internal.control.LiveCar;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.ErrorKind;
import org.flexhedra.domain.internal.options.Part;
import org.flexhedra.service.Ids;
import org.flexhedra.service.accounts.Secrets;
import org.flexhedra.service.accounts.TenantStore;
import org.flexhedra.service.live.CarChange;
import org.flexhedra.service.live.LiveEvents;
import org.flexhedra.service.live.LiveSite;
import org.flexhedra.service.live.LiveSites;
import org.jspecify.annotations.Nullable;

/**
 * What a driver can do with no account, by the link on a connector: see when the car there will be
 * ready, and say when it leaves and how much it needs.
 */
public final class Drivers {
  /** The latest departure that can be set, from now. */
  public static final Duration LONGEST_STAY = Duration.ofDays(14);

  /** The most energy that can be asked for. */
  public static final double MOST_KWH = 2000;

  // Each change has the fleet planned again.
  private static final double CHANGES_A_SECOND = 0.1;
  private static final double CHANGES_AT_ONCE = 10;

  private final StationStore store;
  private final LiveSites sites;
  private final LiveEvents events;
  private final TenantStore tenants;
  private final Clock clock;
  private final Map<UUID, Allowance> changesByLink = new ConcurrentHashMap<>();

  public Drivers(
      StationStore store, LiveSites sites, LiveEvents events, TenantStore tenants, Clock clock) {
    this.store = store;
    this.sites = sites;
    this.events = events;
    this.tenants = tenants;
    this.clock = clock;
  }

  private record Place(Station station, Connector connector) {
    Optional<Stay> stay() {
      return station.stays().openAt(connector.number()).filter(Stay::isManaged);
    }
  }

  private Place placeOf(String link) {
    return DriverLink.parse(link)
        .flatMap(parsed -> store.get(parsed.station()))
        .flatMap(
            station ->
                station.connectors().stream()
                    .filter(own -> Secrets.same(station.driverLink(own), link))
                    .findFirst()
                    .map(own -> new Place(station, own)))
        .orElseThrow(
            () ->
                new InvalidInputException(
                    ErrorKind.NOT_FOUND,
                    "This link is not, or no longer, that of a charger. Scan the code on the"
                        + " charger again."));
  }

  /** The connector of a link, as {@link Station#driverLink} gives it. */
  public DriverView see(String link) {
    Place place = placeOf(link);
    Optional<LiveSite> site = sites.find(place.station.fleetId());
    return new DriverView(
        place.station.id(),
        place.connector.number(),
        site.map(live -> live.policy().zone).orElse(ZoneOffset.UTC),
        site.flatMap(
                live -> place.stay().flatMap(stay -> carOf(live, place.station.carId(stay), stay)))
            .orElse(null));
  }

  private Optional<DriverView.Car> carOf(LiveSite site, String id, Stay stay) {
    Instant now = clock.instant();
    LiveSite.Cars cars = site.cars(List.of(id), now);
    LiveCar car = cars.car(id);
    Optional<Session> planned =
        site.plannedCars(List.of(id)).stream()
            .findFirst()
            .filter(own -> own.schedule() != null)
            .flatMap(own -> own.session(site.policy()));
    return car.session(site.policy())
        .filter(session -> cars.isPresent(id))
        .map(
            session -> {
              long second = now.getEpochSecond();
              Schedule schedule = planned.equals(Optional.of(session)) ? car.schedule() : null;
              double chargedKwh = car.usage().keptKwh(second, 1);
              List<PowerSpan> runs = schedule == null ? List.of() : schedule.plannedFrom(second);
              double shortKwh = schedule == null ? 0 : car.shortKwh(session, second);
              DriverView.Outlook outlook =
                  schedule == null
                      ? DriverView.Outlook.PLANNING
                      : outlookOf(
                          car.charger().conditionAt(second, site.policy()),
                          schedule.laterKwh(),
                          runs,
                          shortKwh,
                          session.minEnergyKwh() - chargedKwh);
              Map<String, String> said = car.facts().texts();
              return new DriverView.Car(
                  stay.number(),
                  session.departure(),
                  !said.containsKey(EventField.DEPARTURE),
                  session.minEnergyKwh(),
                  !said.containsKey(EventField.ENERGY),
                  Math.max(0, chargedKwh),
                  PowerSpan.kwAt(car.usage().drawn(), second) > 0,
                  outlook,
                  outlook == DriverView.Outlook.READY_AT
                      ? Instant.ofEpochSecond(runs.get(runs.size() - 1).end())
                      : null,
                  shortKwh);
            });
  }

  private static DriverView.Outlook outlookOf(
      ChargerState.Condition charger,
      double laterKwh,
      List<PowerSpan> runs,
      double shortKwh,
      double missingKwh) {
    if (charger == ChargerState.Condition.FULL
        || (missingKwh <= Schedule.NEAR_KWH && runs.stream().noneMatch(run -> run.kw() < 0))) {
      return DriverView.Outlook.READY;
    }
    if (charger.isBooked) {
      return DriverView.Outlook.UNKNOWN;
    }
    if (shortKwh > 0) {
      return DriverView.Outlook.SHORT;
    }
    // A need that is only guessed is never called short, but may not be met either.
    if (PowerSpan.kwhOf(runs) + laterKwh < missingKwh - 10 * Schedule.NEAR_KWH) {
      return DriverView.Outlook.UNKNOWN;
    }
    return laterKwh > 0 || runs.isEmpty()
        ? DriverView.Outlook.READY_BY_DEPARTURE
        : DriverView.Outlook.READY_AT;
  }

  /**
   * Sets when the car at a link's connector leaves, and the energy that it needs over its whole
   * stay. A null value stays as it is.
   *
   * @param stay as {@link DriverView.Car#stay}, so that a page which was left open does not change
   *     the next car
   */
  public void set(String link, int stay, @Nullable Instant departure, @Nullable Double neededKwh) {
    Place place = placeOf(link);
    Instant now = clock.instant();
    Stay present =
        place
            .stay()
            .filter(own -> own.number() == stay)
            .orElseThrow(
                () ->
                    new InvalidInputException(
                        ErrorKind.CONFLICT,
                        "That car is no longer plugged in, so nothing was changed. Load the page"
                            + " again."));
    if (departure != null
        && (!departure.isAfter(now) || departure.isAfter(now.plus(LONGEST_STAY)))) {
      throw new InvalidInputException(
          new Part.Place(EventField.DEPARTURE)
              + ": that time is "
              + (departure.isAfter(now) ? "too far ahead" : "past")
              + ". Give one within the next "
              + LONGEST_STAY.toDays()
              + " days.");
    }
    if (neededKwh != null && !(neededKwh >= 0 && neededKwh <= MOST_KWH)) {
      throw new InvalidInputException(
          new Part.Place(EventField.ENERGY)
              + ": "
              + neededKwh
              + " is out of range. Give from 0 to "
              + Numbers.count((long) MOST_KWH)
              + " kWh.");
    }
    changesByLink
        .values()
        .removeIf(
            allowance -> allowance.isIdleSince(now.minus(Duration.ofHours(1)).toEpochMilli()));
    if (!changesByLink
        .computeIfAbsent(place.connector.driverSecret(), same -> new Allowance())
        .take(now.toEpochMilli(), CHANGES_A_SECOND, CHANGES_AT_ONCE)) {
      throw new InvalidInputException(
          ErrorKind.RATE_LIMITED, "That is too many changes. Wait ten seconds, and try again.");
    }
    if (departure != null || neededKwh != null) {
      events.change(
          tenants
              .get(place.station.registration().tenantId())
              .orElseThrow(() -> Ids.notFound("station")),
          place.station.fleetId().toString(),
          new CarChange(place.station.carId(present), departure, neededKwh, null));
    }
  }
}
