package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.notes.SupplyGuesses;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.control.BatteryLevels;
import org.flexhedra.domain.internal.control.CarUsage;
import org.flexhedra.domain.internal.control.Schedule;
import org.flexhedra.domain.internal.model.runs.PowerSpan;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.internal.scheduling.charger.LiveLimits;
import org.flexhedra.domain.internal.scheduling.charger.OcppVersion;
import org.flexhedra.domain.internal.scheduling.charger.Supply;
import org.jspecify.annotations.Nullable;

/**
 * Describes what a live site's chargers accept: their OCPP version, units and number of periods.
 * From that it tells what a car will really draw when it is sent a schedule.
 */
public final class Chargers {

  private final @Nullable OcppVersion version;
  private final LiveLimits limits;
  private final Map<String, SiteStation> stations;

  /** With no version, the chargers are taken to follow any schedule exactly. */
  public Chargers(@Nullable OcppVersion version, LiveLimits limits) {
    this(version, limits, Map.of());
  }

  private Chargers(
      @Nullable OcppVersion version, LiveLimits limits, Map<String, SiteStation> stations) {
    this.version = version;
    this.limits = limits;
    this.stations = stations;
  }

  /** Chargers that follow any schedule exactly. */
  public static Chargers exact(boolean hardLimit) {
    return new Chargers(
        null, new LiveLimits(new Supply(false, 230, null), Integer.MAX_VALUE, hardLimit));
  }

  Chargers withStations(List<SiteStation> connecting) {
    Map<String, SiteStation> byId = new TreeMap<>();
    connecting.forEach(station -> byId.put(station.id(), station));
    return new Chargers(version, limits, byId);
  }

  /** The chargers that connect to the service itself, in the order of their ids. */
  public Collection<SiteStation> stations() {
    return Collections.unmodifiableCollection(stations.values());
  }

  /** The charger of a session, if it is one that connects to the service itself. */
  public Optional<SiteStation> stationOf(Session session) {
    return session.station().map(stations::get);
  }

  /**
   * What a session's own charger accepts. A station that has connected has said that itself, and
   * any other is as the policy says.
   */
  public Chargers of(Session session) {
    return stationOf(session)
        .filter(station -> station.version() != null)
        .map(
            station ->
                accepting(
                    Objects.requireNonNull(station.version()),
                    station.inAmps(),
                    station.maxPeriods()))
        .orElse(this);
  }

  /** Chargers at the same site that accept other profiles. */
  public Chargers accepting(OcppVersion spoken, boolean inAmps, int maxPeriods) {
    Supply supply = limits.supply();
    return new Chargers(
        spoken,
        new LiveLimits(
            new Supply(inAmps, supply.volts(), supply.usualPhases()), maxPeriods, limits.isHard()));
  }

  /**
   * Whether it is known what some of the chargers accept, so that plans count what their payloads
   * really give.
   */
  public boolean areDescribed() {
    return version != null || !stations.isEmpty();
  }

  /** The version that the policy names, if it says anything of its chargers. */
  public Optional<OcppVersion> version() {
    return Optional.ofNullable(version);
  }

  /** Makes the limits that the chargers are sent. For one car, ask {@link #of} first. */
  public LiveLimits limits() {
    return limits;
  }

  /** Whether they can be asked to discharge. */
  public boolean canDischarge() {
    return version == null || (version.canDischarge() && !limits.supply().inAmps());
  }

  /** Refuses a session that they could not be sent. */
  public void check(Session session) {
    of(session).version().ifPresent(own -> own.check(session));
  }

  /** A session with the powers that its charger can be set to. */
  public Session asCharged(Session session) {
    Chargers own = of(session);
    return own.version == null || session.isStationary() ? session : own.limits.asCharged(session);
  }

  /** All but its runs that a car's payload rests on. */
  public String termsOf(Session session) {
    return of(session).ownTermsOf(session);
  }

  private String ownTermsOf(Session session) {
    return Stream.of(
            session.station().orElse(""),
            session.connector().orElse(1),
            session.transaction().orElse(""),
            limits.supply().isSurelyAc(session) ? limits.supply().phases(session) : Phases.DC,
            version == null
                ? ""
                : version
                    + (limits.supply().inAmps() ? " A " : " W ")
                    + limits.supply().volts()
                    + " "
                    + limits.mostPeriods()
                    + " "
                    + limits.isHard()
                    + " "
                    + session.maxPowerKw())
        .map(Object::toString)
        .collect(Collectors.joining("|"));
  }

  /** A warning for each way in which some cars' payloads rest on a guess of their supply. */
  public List<Warning> warnings(List<Session> sessions) {
    SupplyGuesses guesses = new SupplyGuesses(limits.supply());
    sessions.forEach(guesses::add);
    return guesses.ofLiveFleet();
  }

  /** The least power by which two of a car's limits differ. */
  public double resolutionKw(Session session) {
    return of(session).limits.supply().tenthKw(session);
  }

  /**
   * What a car draws on a schedule. Where its limit is above its charging curve, it draws only what
   * the curve allows.
   */
  public List<PowerSpan> drawn(Session session, Schedule schedule) {
    Chargers own = of(session);
    if (own.version == null || session.isStationary()) {
      return schedule.runs();
    }
    Session stay = during(session, schedule);
    List<PowerSpan> allowed = own.limits.drawn(stay, schedule.runs());
    // Under a hard limit no payload is above its runs, and those are under the curve.
    if (own.limits.isHard() || !BatteryLevels.hasCurve(stay)) {
      return allowed;
    }
    List<PowerSpan> drawn = new ArrayList<>();
    double keptKwh = 0;
    for (PowerSpan limit : allowed) {
      List<PowerSpan> taken = BatteryLevels.underCurve(stay, keptKwh, limit);
      drawn.addAll(taken);
      keptKwh += CarUsage.keptKwh(taken, CarUsage.efficiencyOf(stay));
    }
    return drawn;
  }

  /**
   * A session whose stay is the time that a schedule covers. A car with a charging curve arrives as
   * full as the schedule takes it to be then.
   */
  public static Session during(Session session, Schedule schedule) {
    Session starting =
        BatteryLevels.hasCurve(session)
            ? BatteryLevels.startingAfter(session, schedule.keptKwh())
            : session;
    return starting.toBuilder()
        .arrival(Instant.ofEpochSecond(schedule.since()))
        .departure(Instant.ofEpochSecond(schedule.until()))
        .build();
  }
}
