package org.flexhedra.domain.internal.scheduling.charger;

import java.util.ArrayList;
import java.util.List;
import org.flexhedra.domain.InvalidInputException;
import org.flexhedra.domain.fleet.Session;
import org.flexhedra.domain.internal.model.runs.PowerSpan;

/**
 * Turns a car's planned charging into instructions for its charger, such as "at most 11 kW from
 * 18:00", at a site that is planned again and again as cars come and go. The instructions depend on
 * that car alone, so they change only when its own plan does.
 *
 * <p>The instructions are the <em>limits</em> of a charging profile, and the plan is a list of
 * <em>runs</em>, times of constant power.
 *
 * @param isHard whether the limits must never let a car draw more than its runs
 */
public record LiveLimits(Supply supply, int mostPeriods, boolean isHard) {
  /**
   * The session with the least and most power that its charger can be set to, so that runs planned
   * for it need no repair.
   */
  public Session asCharged(Session session) {
    ChargerLimits limits = supply.limits(session, mostPeriods);
    return session.toBuilder()
        .maxPowerKw(limits.drawnKw(session.maxPowerKw()))
        .minPowerKw(limits.leastKw())
        .build();
  }

  /**
   * Whether a car is held at 0 beyond its departure. Only a profile that ends with its transaction
   * can do that.
   */
  public boolean endsOff(Session session) {
    return isHard && mostPeriods > 1 && session.transaction().isPresent();
  }

  /**
   * The limits for some runs, which cover the session's stay. The last runs of a car that
   * discharges may have to wait for a later profile. A battery must have the state of charge with
   * which the runs begin.
   */
  public List<PowerSpan> of(Session session, List<PowerSpan> runs) {
    FleetLimits limits =
        new FleetLimits(
            supply, mostPeriods, isHard || needsOnlyRounding(session, runs), endsOff(session));
    List<PowerSpan> sent = new ArrayList<>(runs);
    while (true) {
      try {
        return limits.limitsOf(session, sent);
      } catch (InvalidInputException tooManyPeriods) {
        sent.remove(sent.size() - 1);
      }
    }
  }

  /**
   * Whether runs fit the charger once they are rounded. Such runs are rounded down even under a
   * soft limit, and a later plan makes up for the loss.
   */
  private boolean needsOnlyRounding(Session session, List<PowerSpan> runs) {
    ChargerLimits limits = supply.limits(session, Integer.MAX_VALUE);
    double leastKw = limits.drawnKw(limits.leastKw());
    return runs.stream().allMatch(run -> run.kw() >= leastKw - PowerSpan.ROUNDING_KW)
        && limits.keepingPower(runs).size() <= mostPeriods;
  }

  /** What a car draws under the limits for some runs. */
  public List<PowerSpan> drawn(Session session, List<PowerSpan> runs) {
    return supply.limits(session, mostPeriods).drawn(of(session, runs));
  }
}
