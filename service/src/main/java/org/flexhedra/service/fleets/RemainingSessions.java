package org.flexhedra.service.fleets;

import java.time.Duration;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.StreamSupport;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.schedule.Run;
import org.flexhedra.domain.time.Interval;

/**
 * Cuts a live fleet's stored sessions down to what is still to be done at one moment. A stored
 * session states a car's whole stay, but a car that is charging now has already taken a part of its
 * energy, and cannot charge in the past. Plans and queries that a user asks for pass the sessions
 * through this record first. For a fleet that is not live, {@link #ALL} changes nothing.
 *
 * @param present the live cars by id
 * @param gone the ids of the live cars whose stay is over
 */
public record RemainingSessions(Instant at, Map<String, Car> present, Set<String> gone) {
  /** Of a fleet that is not live, all remains. */
  public static final RemainingSessions ALL =
      new RemainingSessions(Instant.EPOCH, Map.of(), Set.of());

  /**
   * A live car.
   *
   * @param session its stay as the live fleet plans it
   * @param keptKwh what it has gained so far, counted at the charger
   */
  public record Car(Session session, double keptKwh) {}

  /** Whether every session remains as it is stored. */
  public boolean isAll() {
    return present.isEmpty() && gone.isEmpty();
  }

  /** What remains of some stored sessions, one at a time. */
  public Iterable<Session> of(Iterable<Session> stored) {
    return isAll()
        ? stored
        : () ->
            StreamSupport.stream(stored.spliterator(), false)
                .filter(session -> !gone.contains(session.id()))
                .map(
                    session ->
                        Optional.ofNullable(present.get(session.id()))
                            .map(car -> restOf(session, car))
                            .orElse(session))
                .iterator();
  }

  /** An upload with only what remains of its sessions. */
  public Upload of(Upload stored) {
    return isAll()
        ? stored
        : new Upload(Fleet.of(of(stored.fleet())), stored.skipped(), stored.readings());
  }

  /** From the first arrival to the last departure of what remains of some stored sessions. */
  public Interval staysOf(Iterable<Session> stored) {
    return anyStaysOf(stored).orElseThrow(StoredFleet::empty);
  }

  Optional<Interval> anyStaysOf(Iterable<Session> stored) {
    return StreamSupport.stream(of(stored).spliterator(), false)
        .map(session -> new Interval(session.arrival(), session.departure()))
        .reduce(Interval::union);
  }

  /** An earlier plan's runs by id, without the parts that are past for the live cars. */
  public Map<String, List<Run>> ofRuns(Map<String, List<Run>> earlier) {
    Map<String, List<Run>> rests = new HashMap<>(earlier);
    rests.replaceAll((id, runs) -> present.containsKey(id) ? restOf(runs) : runs);
    return rests;
  }

  private List<Run> restOf(List<Run> runs) {
    return runs.stream()
        .filter(run -> run.end().isAfter(at))
        .map(run -> run.start().isBefore(at) ? new Run(at, run.end(), run.powerKw()) : run)
        .toList();
  }

  private Session restOf(Session stored, Car car) {
    // While a plan waited, the id may have passed to another stay.
    Session whole = stored.arrival().equals(car.session.arrival()) ? stored : car.session;
    Instant from = whole.arrival().isAfter(at) ? whole.arrival() : at;
    boolean isOverdue = !whole.departure().isAfter(at);
    Session.Builder rest = whole.toBuilder().arrival(from);
    whole.battery().ifPresent(battery -> rest.detail(Detail.SOC, socOf(battery, car)));
    // With a target, the energies follow from the state of charge.
    if (whole.detail(Detail.TARGET_SOC).isEmpty()) {
      rest.energyKwh(Math.max(0, whole.energyKwh() - car.keptKwh))
          .minEnergyKwh(Math.max(0, whole.minEnergyKwh() - car.keptKwh));
    }
    if (isOverdue) {
      // As in the live plan, it takes what it still needs at once.
      double neededKwh = rest.departure(at.plusSeconds(1)).build().minEnergyKwh();
      double maxKw = car.session.maxPowerKw();
      int seconds = maxKw > 0 ? (int) Math.ceil(3600 * neededKwh / maxKw) : 0;
      rest.departure(
          at.plusSeconds(Math.max(1, Math.min(seconds, secondsUntilNextStay(car.session)))));
    }
    return rest.build();
  }

  private long secondsUntilNextStay(Session stay) {
    return !BatteryLevels.hasTrip(stay)
        ? Long.MAX_VALUE
        : present.values().stream()
            .map(Car::session)
            .filter(
                other ->
                    other.vehicle().equals(stay.vehicle())
                        && other.arrival().isAfter(stay.arrival()))
            .mapToLong(next -> Duration.between(at, next.arrival()).toSeconds())
            .min()
            .orElse(Long.MAX_VALUE);
  }

  private static double socOf(Battery onArrival, Car car) {
    double storedKwh = car.keptKwh * CarUsage.efficiencyOf(car.session);
    return Math.max(0, Math.min(100, onArrival.soc() + 100 * storedKwh / onArrival.capacityKwh()));
  }
}
