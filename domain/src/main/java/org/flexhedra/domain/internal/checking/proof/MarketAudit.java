package org.flexhedra.domain.internal.checking.proof;

import java.util.function.Supplier;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.cost.StepPosition;
import org.flexhedra.domain.internal.model.cost.StepReserve;
import org.flexhedra.domain.time.Times;

/**
 * The part of a stored plan's {@link Audit} that checks its reserve and its imbalance against its
 * schedules.
 */
final class MarketAudit {
  private MarketAudit() {}

  /** Checks the reserve, and returns the plan's objective with that reserve's income. */
  static double checkReserve(
      StatedFigures claims,
      StatedFigures.Reserve stated,
      StepGoal goal,
      StepEnergies energies,
      FileRounding rounding) {
    StepReserve asked = stated.asked();
    double[] heldKw = stated.heldKw();
    double[] callableKw = new CountedLoad(asked, energies).callableKw;
    double[] evenKw = asked.heldKw(heldKw);
    double decimalsKw = 2 * FileRounding.LAST_DECIMAL * (1 + Vectors.max(asked.soldKw));
    for (int step = 0; step < heldKw.length; step++) {
      int at = step;
      Supplier<String> place =
          () ->
              "The reserve from "
                  + Times.local(goal.horizon.startOf(at), goal.horizon.zone())
                  + " is stated as "
                  + Numbers.plain(heldKw[at])
                  + " kW, but ";
      AuditFailure.unless(
          heldKw[step]
              <= Math.max(0, callableKw[step])
                  + decimalsKw
                  + rounding.stepKwh[step] / asked.hoursOf(step),
          () ->
              place.get()
                  + "the cars that have time to catch up draw only "
                  + Numbers.plain(callableKw[at])
                  + " kW.");
      AuditFailure.unless(
          heldKw[step] <= evenKw[step] + decimalsKw,
          () ->
              place.get()
                  + "its block holds only "
                  + Numbers.plain(evenKw[at])
                  + " kW throughout.");
    }
    ClaimAudit.require(
        "reserve_short_kw", stated.shortKw(), asked.shortKw(heldKw), FileRounding.LAST_DECIMAL);
    AuditFailure.unless(
        stated.shortKw() == 0 || claims.isPartial(),
        () -> "Less reserve is held than was sold, and the status does not say so.");
    ClaimAudit.require(
        "reserve_income", stated.income(), asked.income(heldKw), roundingOfIncome(asked));
    return TwoWayValue.of(goal.withoutReserve(), energies) - asked.income(heldKw);
  }

  /** By how much the decimals of the held reserve can change its income. */
  static double roundingOfIncome(StepReserve asked) {
    return asked.income(
        Vectors.plus(asked.soldKw, Vectors.filled(asked.soldKw.length, FileRounding.LAST_DECIMAL)));
  }

  static void checkImbalance(
      StatedFigures.Imbalance stated,
      StepPosition position,
      double[] loadKwh,
      FileRounding rounding) {
    ClaimAudit.require(
        "imbalance_kwh",
        stated.energyKwh(),
        position.imbalanceKwh(loadKwh),
        Vectors.sum(rounding.stepKwh));
    ClaimAudit.require(
        "imbalance_cost",
        stated.cost(),
        position.imbalanceCost(loadKwh),
        Vectors.sum(rounding.stepKwh)
            * Math.max(
                Vectors.maxAbs(position.buyPrices()), Vectors.maxAbs(position.sellPrices())));
  }
}
