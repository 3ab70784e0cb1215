package org.flexhedra.domain.internal.model.cars;

import java.util.List;
import java.util.stream.Stream;
import org.flexhedra.domain.fleet.Fleet;
import org.flexhedra.domain.fleet.Session;

/**
 * A hash of a fleet's charging sessions, which shows whether a file belongs to these cars without
 * revealing the sessions.
 *
 * <p>It goes with an <em>aggregate</em>, which describes only what all cars together can charge,
 * and with a <em>dispatch</em>, the instructions for sharing out a load that was planned on an
 * aggregate.
 *
 * @param parts a fingerprint for each group of sessions that was aggregated on its own
 */
public record FleetFingerprint(long cars, boolean wholeSteps, List<Long> parts) {
  public FleetFingerprint {
    parts = List.copyOf(parts);
  }

  /** The fingerprint of one group, from the sum of its sessions' fingerprints. */
  public static FleetFingerprint of(long cars, boolean wholeSteps, long fingerprint) {
    return new FleetFingerprint(cars, wholeSteps, cars == 0 ? List.of() : List.of(fingerprint));
  }

  public static FleetFingerprint of(Cars cars) {
    Fleet fleet = cars.fleet;
    long sum = 0;
    for (int car = 0; car < cars.size; car++) {
      int at = cars.session[car];
      sum +=
          fingerprint(
              fleet.id(at),
              fleet.arrivalSecond(at),
              fleet.departureSecond(at),
              fleet.minEnergyKwh(at),
              fleet.energyKwh(at),
              fleet.maxPowerKw(at));
    }
    return of(cars.size, cars.wholeSteps, sum);
  }

  /** The fingerprint of both groups together. */
  public FleetFingerprint plus(FleetFingerprint other) {
    return new FleetFingerprint(
        cars + other.cars,
        wholeSteps,
        Stream.concat(parts.stream(), other.parts.stream()).toList());
  }

  /** Whether some sessions are exactly one of these groups, or all of them. */
  public boolean covers(FleetFingerprint share) {
    return parts.containsAll(share.parts)
        || share.parts.contains(parts.stream().mapToLong(Long::longValue).sum());
  }

  /**
   * One session's fingerprint. A group's fingerprint is the sum over its sessions, so their order
   * does not matter. Files store the sum, so this hash must not change.
   */
  public static long fingerprint(Session session) {
    return fingerprint(
        session.id(),
        session.arrival().getEpochSecond(),
        session.departure().getEpochSecond(),
        session.minEnergyKwh(),
        session.energyKwh(),
        session.maxPowerKw());
  }

  private static long fingerprint(
      String id, long arrival, long departure, double minKwh, double maxKwh, double powerKw) {
    long hash = mix(mix(id.hashCode(), arrival), departure);
    return mix(
        mix(mix(hash, Double.doubleToLongBits(minKwh)), Double.doubleToLongBits(maxKwh)),
        Double.doubleToLongBits(powerKw));
  }

  private static long mix(long hash, long value) {
    long mixed = (Long.rotateLeft(hash, 27) ^ value) * 0x9E3779B97F4A7C15L;
    return (mixed ^ (mixed >>> 32)) * 0xBF58476D1CE4E5B9L;
  }
}
