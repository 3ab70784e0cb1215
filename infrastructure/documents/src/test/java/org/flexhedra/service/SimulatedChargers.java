package org.flexhedra.service;

import java.time.OffsetDateTime;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.flexhedra.domain.fleet.Session;

/**
 * Chargers that know nothing but the OCPP 1.6 payloads that they were sent. With none, a car draws
 * nothing.
 */
final class SimulatedChargers {
  final Map<String, Double> deliveredKwh = new HashMap<>();
  private final Map<String, Session> plugged = new LinkedHashMap<>();
  private final Map<String, Profile> profiles = new HashMap<>();

  private record Profile(long end, NavigableMap<Long, Double> limitKw) {}

  void plug(Session session) {
    plugged.put(session.id(), session);
    deliveredKwh.put(session.id(), 0.0);
  }

  void unplug(String id) {
    plugged.remove(id);
  }

  Collection<Session> plugged() {
    return plugged.values();
  }

  void receive(String id, Object payload) {
    Map<?, ?> schedule =
        (Map<?, ?>) InMemoryLive.at(payload, "csChargingProfiles", "chargingSchedule");
    long start = OffsetDateTime.parse(schedule.get("startSchedule").toString()).toEpochSecond();
    NavigableMap<Long, Double> limitKw = new TreeMap<>();
    for (Object period : (List<?>) schedule.get("chargingSchedulePeriod")) {
      double kwPerUnit =
          schedule.get("chargingRateUnit").equals("A")
              ? 0.208 * InMemoryLive.number(period, "numberPhases")
              : 0.001;
      double limit = InMemoryLive.number(period, "limit");
      // No car charges below 6 A.
      limitKw.put(
          start + (long) InMemoryLive.number(period, "startPeriod"),
          limit * kwPerUnit < 6 * 0.208 - 1e-9 ? 0 : limit * kwPerUnit);
    }
    profiles.put(
        id,
        new Profile(
            schedule.containsKey("duration")
                ? start + (long) InMemoryLive.number(schedule, "duration")
                : Long.MAX_VALUE,
            limitKw));
  }

  /**
   * What a car draws in a second. Before its profile starts and once it has ended, nothing holds it
   * back.
   */
  double kw(Session car, long second) {
    Profile profile = profiles.get(car.id());
    double limitKw =
        profile == null
            ? 0
            : second >= profile.end || second < profile.limitKw.firstKey()
                ? Double.POSITIVE_INFINITY
                : profile.limitKw.floorEntry(second).getValue();
    return Math.min(
        Math.min(limitKw, car.maxPowerKw()), 3600 * (car.energyKwh() - deliveredKwh.get(car.id())));
  }

  void run(long second) {
    plugged
        .values()
        .forEach(car -> deliveredKwh.merge(car.id(), kw(car, second) / 3600, Double::sum));
  }
}
