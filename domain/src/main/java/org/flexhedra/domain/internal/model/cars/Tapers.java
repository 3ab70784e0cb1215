package org.flexhedra.domain.internal.model.cars;

import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.flexhedra.domain.fleet.Battery;
import org.flexhedra.domain.fleet.ChargingCurve;
import org.jspecify.annotations.Nullable;

/**
 * Makes the {@link Taper} of each car that has a charging curve. Cars of one model that pass like
 * states of charge share the work.
 */
final class Tapers {
  private final Map<ConcaveCurve.Range, ConcaveCurve> known = new HashMap<>();

  /**
   * The states that a car may pass, in kWh at the charger from its present state of charge.
   *
   * @param mayStopAtNeed whether the plan loses nothing if the car gets no more than it needs
   */
  record States(
      double soc, double lowestKwh, double neededKwh, double highestKwh, boolean mayStopAtNeed) {}

  /** Null if the battery has no curve, or its curve never slows the charger. */
  @Nullable Taper of(Battery battery, double chargerKw, States states) {
    ChargingCurve curve = battery.chargingCurve().orElse(null);
    double perPercent = battery.kwhPerPercent();
    double lowest = states.soc + states.lowestKwh / perPercent;
    double highest = states.soc + states.highestKwh / perPercent;
    if (curve == null || curve.leastKw(lowest, highest) >= chargerKw) {
      return null;
    }
    double from = Math.floor(lowest + 1e-6);
    double end = Math.max(from + 1, Math.ceil(highest - 1e-6));
    // No car gets past a state at which it takes no power.
    double to =
        Arrays.stream(curve.cornersBetween(from, end, chargerKw))
            .filter(soc -> soc > from && curve.kwAt(soc) == 0)
            .findFirst()
            .orElse(end);
    double needed =
        Math.min(
            to, Math.max(from + 1, Math.ceil(states.soc + states.neededKwh / perPercent - 1e-6)));
    ConcaveCurve.Range range = new ConcaveCurve.Range(curve, chargerKw, from, needed, to);
    boolean isExact = under(range).isExact();
    if (!isExact && states.mayStopAtNeed) {
      range = new ConcaveCurve.Range(curve, chargerKw, from, needed, needed);
    }
    return new Taper(range, under(range), states.soc, perPercent, !isExact);
  }

  private ConcaveCurve under(ConcaveCurve.Range range) {
    return known.computeIfAbsent(range, ConcaveCurve::under);
  }
}
