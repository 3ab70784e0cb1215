package org.flexhedra.domain.internal.checking.proof;

import java.util.Objects;
import java.util.stream.IntStream;
import org.flexhedra.domain.goal.Circuits;
import org.flexhedra.domain.internal.Numbers;
import org.flexhedra.domain.internal.Vectors;
import org.flexhedra.domain.internal.methods.twoway.TwoWayValue;
import org.flexhedra.domain.internal.model.cars.DischargeTotals;
import org.flexhedra.domain.internal.model.cars.StepEnergies;
import org.flexhedra.domain.internal.model.cost.StepGoal;
import org.flexhedra.domain.internal.model.site.CircuitLoads;
import org.flexhedra.domain.internal.model.site.SiteLimits;
import org.flexhedra.domain.time.Times;

/**
 * The part of a stored plan's {@link Audit} that recomputes the figures in the plan's files, such
 * as its cost and peak, from its charging schedules, and fails if they differ.
 */
final class ClaimAudit {
  private ClaimAudit() {}

  static void check(
      StatedFigures claims,
      Proof proof,
      StepEnergies energies,
      double shortfallKwh,
      FileRounding rounding) {
    StepGoal goal = proof.problem.goal();
    double[] loadKwh = energies.loadKwh();
    double[] offKw = goal.powerKw(rounding.stepKwh);
    CircuitLoads.Sink loads =
        (circuit, kwh, from, to) -> {
          double[] stated = claims.powerKw().get(circuit);
          double[] kw =
              circuit == Circuits.CONNECTION
                  ? goal.powerKw(kwh)
                  : Vectors.plus(goal.powerKw(kwh), goal.circuits.baseKw(circuit));
          for (int step = 0; stated != null && step < kw.length; step++) {
            requireInStep(
                "power_kw",
                goal,
                circuit,
                step,
                stated[step],
                kw[step],
                offKw[step] + FileRounding.LAST_DECIMAL);
          }
        };
    loads.load(Circuits.CONNECTION, loadKwh, 0, loadKwh.length - 1);
    CircuitLoads.forEach(goal.circuits.tree, energies, loads);
    checkLines(claims, goal, energies, offKw);
    claims
        .marginalPrices()
        .forEach(
            (circuit, stated) -> {
              double[] prices = proof.prices(circuit);
              double slack =
                  1e-12
                      * Math.max(
                          Vectors.maxAbs(proof.pricesBySlot(circuit)),
                          Vectors.maxAbs(proof.marginalPricesBySlot(circuit)));
              IntStream.range(0, prices.length)
                  .forEach(
                      step ->
                          requireInStep(
                              "marginal_price",
                              goal,
                              circuit,
                              step,
                              stated[step],
                              prices[step],
                              slack));
            });
    double[] powerKw = goal.powerKw(loadKwh);
    require("energy_kwh", claims.energyKwh(), Vectors.sum(loadKwh), Vectors.sum(rounding.stepKwh));
    require("shortfall_kwh", claims.shortfallKwh(), shortfallKwh, rounding.allKwh);
    checkPeak(claims, goal, powerKw, Vectors.max(offKw));
    claims
        .cost()
        .ifPresent(
            cost ->
                require(
                    "cost",
                    cost,
                    goal.cost(powerKw) + Vectors.sum(DischargeTotals.of(energies).wearCost),
                    rounding.ofCost(goal, energies.cars, loadKwh)));
    claims
        .imbalance()
        .ifPresent(
            stated ->
                MarketAudit.checkImbalance(
                    stated, Objects.requireNonNull(goal.position), loadKwh, rounding));
    require(
        "objective_value",
        claims.objectiveValue(),
        claims
            .reserve()
            .map(stated -> MarketAudit.checkReserve(claims, stated, goal, energies, rounding))
            .orElseGet(() -> TwoWayValue.of(goal, energies)),
        rounding.ofValue(goal, energies.cars, loadKwh));
  }

  private static void checkLines(
      StatedFigures claims, StepGoal goal, StepEnergies energies, double[] offKw) {
    SiteLimits site = goal.circuits.site;
    claims
        .siteKw()
        .ifPresent(
            stated -> {
              double[] kw = Vectors.plus(goal.powerKw(energies.loadKwh()), goal.baseKw);
              IntStream.range(0, kw.length)
                  .forEach(
                      step ->
                          requireInStep(
                              "power_kw",
                              goal,
                              Circuits.CONNECTION,
                              step,
                              stated[step],
                              kw[step],
                              offKw[step] + FileRounding.LAST_DECIMAL));
            });
    CircuitLoads.byLine(site, energies, false)
        .forEach(
            (line, kwh) -> {
              double[] stated = claims.amperes().get(line);
              double[] amperes = goal.amperesOn(line, kwh);
              for (int step = 0; stated != null && step < amperes.length; step++) {
                requireInStep(
                    "current",
                    goal,
                    line,
                    step,
                    stated[step],
                    amperes[step],
                    offKw[step] / site.kwPerAmp() + FileRounding.LAST_DECIMAL);
              }
            });
  }

  /**
   * Earlier releases stated a peak below 0 for a site that only exports. That is a true figure of
   * the load, but they also paid the demand charge out on it.
   */
  private static void checkPeak(
      StatedFigures claims, StepGoal goal, double[] powerKw, double slackKw) {
    double statedKw = claims.peakKw();
    require(
        "peak_kw",
        statedKw,
        statedKw < 0 ? goal.greatestLoadKw(powerKw) : goal.peakKw(powerKw),
        slackKw);
    double credit = goal.goal.peakSoFarKw().isPresent() ? 0 : -statedKw * goal.goal.demandCharge();
    AuditFailure.unless(
        credit <= FileRounding.LAST_DECIMAL,
        () ->
            "The schedules keep their stays and limits, but the summary's cost is "
                + Numbers.plain(credit)
                + " too low, and a cheaper plan may exist. The release that wrote this folder paid"
                + " the demand charge out on a peak of "
                + Numbers.plain(statedKw)
                + " kW, but a site that only exports has a peak of 0. Plan it again.");
  }

  static void require(String key, double stated, double found, double slack) {
    AuditFailure.unless(
        Math.abs(stated - found) <= slack + FileRounding.LAST_DECIMAL + 1e-12 * Math.abs(found),
        () ->
            "The summary's "
                + key
                + " is "
                + Numbers.plain(stated)
                + ", but the runs and the proof's terms give "
                + Numbers.plain(found)
                + ".");
  }

  private static void requireInStep(
      String column,
      StepGoal goal,
      int limit,
      int step,
      double stated,
      double found,
      double slack) {
    if (!(Math.abs(stated - found) <= slack)) {
      throw new AuditFailure(
          "The "
              + column
              + " of "
              + Audit.nameOf(goal, limit)
              + " from "
              + Times.local(goal.horizon.startOf(step), goal.horizon.zone())
              + " is stated as "
              + Numbers.plain(stated)
              + ", but comes to "
              + Numbers.plain(found)
              + ".");
    }
  }
}
