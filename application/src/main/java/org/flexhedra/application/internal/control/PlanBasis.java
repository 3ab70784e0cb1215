package org.flexhedra.application.internal.control;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.flexhedra.domain.internal.control.Meter;

/**
 * Tells whether a live site has changed enough to need a new plan, so that routine meter readings
 * do not each cost one. It compares the chargers' states and the metered loads with those at the
 * last plan, and adds up how far each car's energy has drifted from that plan. It is not stored: a
 * site that was just read from the store is planned in any case.
 */
final class PlanBasis {
  /** A car that is nearer than this to its plan is not worth a new one before the next step. */
  static final double NOTICEABLE_KWH = 0.25;

  /** When the last plan must be made again in any case. */
  long dueSecond;

  /** The last plan's alerts about sold reserve. They stand until the next plan. */
  List<Alert> reserveAlerts = List.of();

  private boolean isAskedFor = true;
  private Map<String, List<?>> chargers = Map.of();
  private Map<String, Double> loadsKw = Map.of();
  private final Map<String, Double> driftKwh = new HashMap<>();

  void askForPlan() {
    isAskedFor = true;
  }

  /** Notes that a car has this much more than was thought. */
  void drift(String id, double kwh) {
    if (kwh != 0 && Math.abs(driftKwh.merge(id, kwh, Double::sum)) > NOTICEABLE_KWH) {
      askForPlan();
    }
  }

  boolean hasOtherChargers(SiteConditions conditions) {
    return !conditions.oddChargers.equals(chargers);
  }

  /** Whether a car's charger does not simply do as it is told, or did not at the last plan. */
  boolean isOrWasOdd(String id, SiteConditions conditions) {
    return chargers.containsKey(id) || conditions.oddChargers.containsKey(id);
  }

  /** Whether the last plan no longer fits the site. */
  boolean isOutdatedBy(SiteConditions conditions) {
    Map<String, Double> loadsNow = conditions.meteredLoadsKw();
    return isAskedFor
        || hasOtherChargers(conditions)
        || !loadsNow.keySet().equals(loadsKw.keySet())
        || loadsNow.entrySet().stream()
            .anyMatch(
                load ->
                    Math.abs(load.getValue() - loadsKw.getOrDefault(load.getKey(), 0.0))
                        > Meter.NOTICEABLE_KW);
  }

  void notePlan(SiteConditions conditions, long nextDueSecond) {
    isAskedFor = false;
    chargers = conditions.oddChargers;
    loadsKw = conditions.meteredLoadsKw();
    driftKwh.clear();
    dueSecond = nextDueSecond;
  }
}
