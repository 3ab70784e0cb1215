package org.flexhedra.application.internal.control;

import org.flexhedra.domain.fleet.Detail;
import org.flexhedra.domain.fleet.Phases;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.internal.scheduling.charger.Supply;

/**
 * Completes what a live car states of its phases with what the policy knows, so that its plan and
 * its payloads count on the same lines.
 */
public record CarWiring(SiteLimits limits, Supply supply) {
  /**
   * A session with the policy's phases if it states none, and with its circuit's rotation if that
   * gives its charger fewer than three lines.
   */
  Session completed(Session session) {
    int circuit =
        Math.max(
            Circuits.CONNECTION,
            session.circuit().map(limits.tree::numberOf).orElse(Circuits.CONNECTION));
    Session wired = limits.tree.wired(session);
    return limits.hasLinesAbove(circuit)
            && session.statedPhases().isEmpty()
            && !supply.isSurelyDc(session)
        ? wired.toBuilder().detail(Detail.PHASES, supply.usualPhases()).build()
        : wired;
  }

  /**
   * A car at a lower power than its rated one. Phases are guessed from the power, so they are
   * stated if the guess would change.
   */
  public static Session withPhasesOf(Session rated, Session lowered) {
    Phases guess = Phases.usualAt(rated.maxPowerKw());
    return rated.statedPhases().isPresent() || guess == Phases.usualAt(lowered.maxPowerKw())
        ? lowered
        : lowered.toBuilder().detail(Detail.PHASES, guess).build();
  }
}
