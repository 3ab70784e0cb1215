package org.flexhedra.domain.internal.model.cars;

import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;

/**
 * The least power at which a car charges, for sessions that state none. A least current makes it
 * depend on the car's phases.
 *
 * @param kw for any car, or 0
 * @param kwPerPhase the least current times the voltage, or 0
 */
public record LeastPower(double kw, double kwPerPhase) {
  public static final LeastPower NONE = new LeastPower(0, 0);

  /** The session, with this least power unless it states its own. */
  public Session fillIn(Session session) {
    return equals(NONE) || !Double.isNaN(session.statedMinPowerKw())
        ? session
        : session.toBuilder().minPowerKw(kwOf(session)).build();
  }

  /**
   * A session on its circuit. If it had this least power, that follows the phases it gets there.
   */
  public Session wiredTo(Circuits circuits, Session session) {
    Session wired = circuits.wired(session);
    return kwPerPhase > 0 && session.statedMinPowerKw() == kwOf(session)
        ? wired.toBuilder().minPowerKw(kwOf(wired)).build()
        : wired;
  }

  private double kwOf(Session session) {
    int phases =
        Math.min(
            session.statedPhases().orElse(Phases.usualAt(session.maxPowerKw())).lines(),
            session.statedRotation().map(rotation -> rotation.lines().size()).orElse(3));
    return Math.max(kw, kwPerPhase * phases);
  }
}
