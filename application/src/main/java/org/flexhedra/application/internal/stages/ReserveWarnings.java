package org.flexhedra.application.internal.stages;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.model.cars.Cars;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.internal.options.Warning;
import org.flexhedra.domain.time.Horizon;
import org.flexhedra.domain.time.Times;

/** Makes a plan's warnings about its reserve: what is not held, and why. */
final class ReserveWarnings {
  private ReserveWarnings() {}

  /**
   * {@code promisedKw} is what the cars that count could hold if the limits left room to catch up.
   */
  static List<Warning> of(StepReserve asked, Cars cars, double[] promisedKw, double[] heldKw) {
    List<Warning> warnings = new ArrayList<>();
    Horizon horizon = cars.horizon;
    if (asked.shortKw(heldKw) > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.SHORTFALL,
              "Drivers come first, so the fleet holds up to "
                  + Numbers.quantity(asked.shortKw(heldKw), "kW")
                  + " less reserve than is sold, in the steps from "
                  + Times.mention(
                      horizon.intervalsWhere(step -> heldKw[step] < asked.soldKw[step]),
                      horizon.zone())
                  + ". Buy that reserve back, or hold it elsewhere."));
    }
    double loweredKw = Vectors.max(Vectors.minus(promisedKw, heldKw));
    if (loweredKw > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "The limits leave too little room to catch up after a call, so the reserve is up to "
                  + Numbers.quantity(loweredKw, "kW")
                  + " lower than the cars could pause. The gap is against plans that need no such"
                  + " room."));
    }
    int excused = Objects.requireNonNull(cars.rules.calls()).excused().size();
    if (excused > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "Under the limits, "
                  + Numbers.count(excused)
                  + " of the cars cannot be done "
                  + Times.format(Duration.ofSeconds(cars.rules.calls().seconds()))
                  + " before they leave. Those do not count toward the reserve, and the gap is"
                  + " against plans that leave out the same cars."));
    }
    if (cars.bands != null && Vectors.max(asked.prices) > 0) {
      warnings.add(
          new Warning(
              Warning.Kind.ASSUMPTION,
              "Batteries and cars that discharge count toward the reserve with their net load. The"
                  + " gap is against plans that do not feed in during the blocks that earn from"
                  + " reserve."));
    }
    return warnings;
  }
}
