package org.flexhedra.application;

import java.util.Arrays;
import java.util.List;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.flexibility.StayRounding;
import org.flexhedra.domain.time.Horizon;

/** The rules for a session, written out plainly and apart from the product's own code. */
final class ReferenceCar {
  final Session session;
  final double[] capacityKwh;
  final double leastKwh;
  final double mostKwh;

  ReferenceCar(Session session, Horizon horizon, StayRounding rounding) {
    this.session = session;
    long arrival = session.arrival().getEpochSecond();
    long departure = session.departure().getEpochSecond();
    capacityKwh = new double[horizon.steps()];
    for (int t = 0; t < horizon.steps(); t++) {
      long seconds =
          Math.min(departure, horizon.startSecondOf(t + 1))
              - Math.max(arrival, horizon.startSecondOf(t));
      boolean usable = rounding == StayRounding.EXACT || seconds == horizon.stepSeconds();
      capacityKwh[t] = usable ? session.maxPowerKw() * Math.max(0, seconds) / 3600 : 0;
    }
    double fits = Arrays.stream(capacityKwh).sum();
    double later =
        session.maxPowerKw() * Math.max(0, departure - horizon.end().getEpochSecond()) / 3600;
    leastKwh = Math.min(fits, Math.max(0, session.minEnergyKwh() - later));
    mostKwh = Math.min(fits, session.energyKwh());
  }

  static List<ReferenceCar> allOf(List<Session> sessions, Horizon horizon, StayRounding rounding) {
    return sessions.stream()
        .filter(s -> s.arrival().isBefore(horizon.end()) && s.departure().isAfter(horizon.start()))
        .map(session -> new ReferenceCar(session, horizon, rounding))
        .toList();
  }

  /** The most that the car can put in a set of steps and the spare, which is the highest bit. */
  double mostIn(int set) {
    double capacity = (set >> capacityKwh.length & 1) * (mostKwh - leastKwh);
    for (int t = 0; t < capacityKwh.length; t++) {
      capacity += (set >> t & 1) * capacityKwh[t];
    }
    return Math.min(mostKwh, capacity);
  }

  /** The least that the car must put in a set of steps. */
  double leastIn(int steps) {
    return mostKwh - mostIn(~steps);
  }
}
