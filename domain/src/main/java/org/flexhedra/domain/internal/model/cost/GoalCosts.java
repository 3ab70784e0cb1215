package org.flexhedra.domain.internal.model.cost;

import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.flexhedra.domain.internal.Vectors;

/**
 * Translates what the user asked for (the lowest bill, the flattest load, or following a power
 * profile) and the user's tariff into the formula that the optimiser minimises. The request comes
 * as a {@link StepGoal}, and the formula is a {@link CostTerms}. A new kind of cost is added here.
 */
final class GoalCosts {
  private GoalCosts() {}

  /** The money that the fleet's energy costs, whatever the objective is. */
  static CostTerms bill(StepGoal goal) {
    int steps = goal.horizon.steps();
    double alreadyDue =
        goal.peaks.stream()
            .filter(peak -> !peak.hasSteps())
            .mapToDouble(peak -> peak.pricePerKw() * peak.soFarKw())
            .sum();
    return new CostTerms(
        IntStream.range(0, steps).mapToObj(step -> energyCost(goal, step)).toList(),
        demandCharges(goal, BilledPeak::soFarKw),
        null,
        goal.goal.energyValue(),
        alreadyDue + IntStream.range(0, steps).mapToDouble(step -> ofPosition(goal, step)).sum(),
        true);
  }

  private static List<PeakCharge> demandCharges(
      StepGoal goal, ToDoubleFunction<BilledPeak> leastKw) {
    double hours = goal.horizon.stepHours();
    double[] baseKwh = Vectors.scaled(goal.baseKw, hours);
    return goal.peaks.stream()
        .filter(BilledPeak::hasSteps)
        .map(
            peak ->
                new PeakCharge(
                    peak.steps(),
                    peak.pricePerKw() / hours,
                    leastKw.applyAsDouble(peak) * hours,
                    baseKwh))
        .toList();
  }

  private static StepCost energyCost(StepGoal goal, int step) {
    double slope = goal.priceSlope[step];
    StepPosition position = goal.position;
    if (position != null) {
      return StepCost.linear(position.buyPrices()[step])
          .plus(slope * goal.baseKw[step], slope / goal.horizon.stepHours())
          .cheaperBelow(
              position.kwh()[step], position.buyPrices()[step] - position.sellPrices()[step]);
    }
    // While the site feeds in, a kWh for the fleet costs only the export price that it forgoes.
    return StepCost.linear(goal.prices[step])
        .plus(slope * goal.baseKw[step], slope / goal.horizon.stepHours())
        .cheaperBelow(-goal.baseKwh(step), goal.prices[step] - goal.exportPrices[step]);
  }

  /** What a step's position costs if the fleet takes nothing: its price, and its imbalance. */
  static double ofPosition(StepGoal goal, int step) {
    StepPosition position = goal.position;
    return position == null
        ? 0
        : goal.prices[step] * position.kwh()[step] + position.imbalanceCost(step, 0);
  }

  /** What is minimised. */
  static CostTerms objective(StepGoal goal, CostTerms bill) {
    double hours = goal.horizon.stepHours();
    return switch (goal.objective()) {
      case COST ->
          goal.isRolling
              ? rolling(goal, bill)
              : goal.reserve == null
                  ? bill
                  : goal.reserve.addedTo(bill, steepestPrice(goal, goal.reserve, bill));
      case FLATTEN ->
          new CostTerms(
              Arrays.stream(goal.baseKw)
                  .mapToObj(kw -> StepCost.squaredDistanceTo(-kw * hours, 1 / (hours * hours)))
                  .toList(),
              List.of(),
              null,
              0,
              0,
              false);
      case TRACK ->
          CostTerms.of(new Tracking(Vectors.scaled(goal.signalKw, hours), goal.goal.norm(), hours));
    };
  }

  /**
   * A live site's bill, with the peaks that it expects, and the weights by which it follows its
   * position and holds its reserve.
   */
  private static CostTerms rolling(StepGoal goal, CostTerms bill) {
    CostTerms expected =
        bill.withPeaks(demandCharges(goal, peak -> Math.max(peak.soFarKw(), peak.expectedKw())));
    CostTerms terms = goal.position == null ? expected : goal.position.addedToRolling(expected);
    return goal.reserve == null
        ? terms
        : goal.reserve.addedToRolling(
            terms, steepestPrice(goal, goal.reserve, terms), goal.roomKwh, goal.limitKw);
  }

  /** The most that a kWh costs or earns in a bill, at loads up to the floor of the reserve. */
  private static double steepestPrice(StepGoal goal, StepReserve reserve, CostTerms bill) {
    double kwh =
        Vectors.max(reserve.soldKw) * goal.horizon.stepHours()
            + Vectors.maxAbs(reserve.uncountedKwh());
    return bill.peakPrice()
        + Math.abs(bill.energyValue())
        + bill.steps().stream().mapToDouble(cost -> cost.mostChange(kwh, 1)).max().orElse(0);
  }

  /** A rise of the price from step to step that is too small to reorder any two distinct prices. */
  static double tieBreakingRise(StepGoal goal) {
    double[] rising = Arrays.stream(goal.prices).sorted().toArray();
    double size =
        Vectors.maxAbs(rising) > 0
            ? Vectors.maxAbs(rising)
            : goal.terms.peakPrice() + Vectors.maxAbs(goal.priceSlope);
    double leastDifference =
        IntStream.range(1, rising.length)
            .mapToDouble(at -> rising[at] - rising[at - 1])
            .filter(difference -> difference > 1e-9 * size)
            .min()
            .orElse(size);
    return Math.min(1e-6 * size, leastDifference / (2 * rising.length));
  }
}
