package org.flexhedra.application.internal.control;

import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.flexhedra.application.internal.notes.SupplyGuesses;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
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

  /** With no version, the chargers are taken to follow any schedule exactly. */
  public Chargers(@Nullable OcppVersion version, LiveLimits limits) {
    this.version = version;
    this.limits = limits;
  }

  /** Chargers that follow any schedule exactly. */
  public static Chargers exact(boolean hardLimit) {
    return new Chargers(
        null, new LiveLimits(new Supply(false, 230, null), Integer.MAX_VALUE, hardLimit));
  }

  /** The version that the policy names, if it says anything of its chargers. */
  public Optional<OcppVersion> version() {
    return Optional.ofNullable(version);
  }

  /** Makes the limits that the chargers are sent. */
  public LiveLimits limits() {
    return limits;
  }

  /** Whether they can be asked to discharge. */
  public boolean canDischarge() {
    return version == null || (version.canDischarge() && !limits.supply().inAmps());
  }

  /** Refuses a session that they could not be sent. */
  public void check(Session session) {
    version().ifPresent(own -> own.check(session));
  }

  /** A session with the powers that its charger can be set to. */
  public Session asCharged(Session session) {
    return version == null || session.isStationary() ? session : limits.asCharged(session);
  }

  /** All but its runs that a car's payload rests on. */
  public String termsOf(Session session) {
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
    return limits.supply().tenthKw(session);
  }

  /** What a car draws on a schedule. */
  public List<PowerSpan> drawn(Session session, Schedule schedule) {
    return version == null || session.isStationary()
        ? schedule.runs()
        : limits.drawn(during(session, schedule), schedule.runs());
  }

  /** A session whose stay is the time that a schedule covers. */
  public static Session during(Session session, Schedule schedule) {
    return session.toBuilder()
        .arrival(Instant.ofEpochSecond(schedule.since()))
        .departure(Instant.ofEpochSecond(schedule.until()))
        .build();
  }
}
